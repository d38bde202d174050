// How like the input each training sentence is: Dice's coefficient over words and word pairs,
// each weighted by its rarity.
#pragma once

#include "phrases/corpus.hpp"

namespace hybridmt {

class Neighbours {
 public:
  // `words` are ids of the coarsest view, between two sentence boundaries.
  Neighbours(const Corpus &corpus, const std::vector<uint32_t> &words, float pair_share)
      : corpus_(corpus), similarity_(corpus.sentence_weights.size) {
    const View &view = corpus.views.back();
    const auto rarity = [&](uint32_t word) { return word == kNone ? corpus.rarity[0] : word ? corpus.rarity[word] : 0; };
    std::vector<uint32_t> last_term(similarity_.size(), kNone);
    FlatMap<bool> counted;
    uint32_t term = 0;
    const auto credit = [&](uint64_t key, Matches matches, float weight) {
      if (!counted.insert(key, true).second || matches.size() > kCommon) return;
      for (uint32_t suffix = matches.first; suffix < matches.last; ++suffix) {
        const uint32_t sentence = corpus.sentence_of_suffix[suffix];
        similarity_[sentence] += last_term[sentence] == term ? 0 : weight;
        last_term[sentence] = term;
      }
      ++term;
    };
    float total = 1e-6f;
    for (size_t i = 1; i < words.size(); ++i) {
      total += rarity(words[i]);
      if (words[i]) credit(words[i], view.find(&words[i], 1), rarity(words[i]) * (1 - pair_share));
      credit(combine(words[i - 1], uint64_t(words[i]) << 32), view.find(&words[i - 1], 2),
             (rarity(words[i - 1]) + rarity(words[i])) / 2 * pair_share);
    }
    for (size_t sentence = 0; sentence < similarity_.size(); ++sentence)
      similarity_[sentence] *= 2 / (total + corpus.sentence_weights[sentence]);
  }

  using Ranked = std::vector<std::pair<float, uint32_t>>;

  // Similarities with their sentences.
  Ranked nearest_sentences(size_t count) const {
    return best(0, similarity_.size(), count, [&](uint32_t sentence) { return similarity_[sentence]; });
  }

  // Similarities with their suffixes of the coarsest view.
  Ranked nearest_matches(Matches matches, size_t count) const {
    return best(matches.first, matches.last, count, [&](uint32_t suffix) { return similarity_[corpus_.sentence_of_suffix[suffix]]; });
  }

 private:
  static constexpr uint32_t kCommon = 100000;  // A term that occurs more often says too little for its cost.

  template <class Value>
  static Ranked best(uint32_t first, uint32_t last, size_t count, Value value) {
    Ranked kept;
    float floor = 0;
    const auto trim = [&] {
      std::sort(kept.begin(), kept.end(), std::greater<>());
      if (kept.size() > count) floor = kept[count].first, kept.resize(count);
    };
    for (uint32_t item = first; item < last && count; ++item) {
      if (const float similarity = value(item); similarity > floor) kept.emplace_back(similarity, item);
      if (kept.size() >= 2 * count) trim();
    }
    trim();
    return kept;
  }

  const Corpus &corpus_;
  std::vector<float> similarity_;
};

}  // namespace hybridmt
