// Target strings with their n-gram scores, so that joining two rescores only the seam.
#pragma once

#include "chart/rules.hpp"

namespace hybridmt {

using Histories = std::array<LmState, kMaxModels>;

// One translation of a span. The nodes are its derivations, each with a label of its own.
struct Text {
  uint32_t first, size;     // its words in `Texts`
  float fluency;            // the weighted language models and length
  float best = -1e30f;      // the best node's score
  uint32_t best_node = 0;
  uint64_t categories = 0;  // a bit for each node's category, modulo 64
  std::vector<uint32_t> nodes;

  float score() const { return fluency + best; }
};

class Texts {
 public:
  Texts(const Models &models, const Weights &weights) : models_(models), weights_(weights) {}

  Text &operator[](uint32_t text) { return texts_[text]; }
  const Text &operator[](uint32_t text) const { return texts_[text]; }
  const Symbol &word(const Text &text, uint32_t i) const { return *words_[text.first + i].symbol; }

  uint32_t add(const std::vector<const Symbol *> &symbols) {
    Text text{uint32_t(words_.size()), uint32_t(symbols.size()), 0};
    Histories histories{};
    for (const Symbol *symbol : symbols) {
      for (size_t m = 0; m < models_.size(); ++m) score_[m] = models_[m]->score(histories[m], symbol->ids[m]);
      words_.push_back({symbol, histories, score_});
      text.fluency += weights_.length;
      for (size_t m = 0; m < models_.size(); ++m) text.fluency += kLn10 * weights_.models[m] * score_[m];
    }
    texts_.push_back(std::move(text));
    return texts_.size() - 1;
  }

  // The fluency of one word after `histories`, which advance.
  float follow(Histories &histories, const Symbol &symbol) const {
    float total = 0;
    for (size_t m = 0; m < models_.size(); ++m) total += weights_.models[m] * models_[m]->score(histories[m], symbol.ids[m]);
    return kLn10 * total + weights_.length;
  }

  // The same for a text. Once a history is what it was without context, the rest scores as it did.
  float follow(Histories &histories, const Text &text) const {
    if (!text.size) return 0;
    const Word *words = &words_[text.first];
    float change = 0;
    for (size_t m = 0; m < models_.size(); ++m) {
      LmState state = histories[m], alone = 0;
      uint32_t i = 0;
      for (; i < text.size && state != alone; alone = words[i++].after[m])
        change += weights_.models[m] * (models_[m]->score(state, words[i].symbol->ids[m]) - words[i].score[m]);
      histories[m] = i < text.size ? words[text.size - 1].after[m] : state;
    }
    return text.fluency + kLn10 * change;
  }

 private:
  struct Word {
    const Symbol *symbol;
    Histories after;
    std::array<float, kMaxModels> score;
  };
  const Models &models_;
  const Weights &weights_;
  std::array<float, kMaxModels> score_{};
  std::vector<Word> words_;
  std::vector<Text> texts_;
};

}  // namespace hybridmt
