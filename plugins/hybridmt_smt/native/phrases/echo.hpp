// The n-grams of the translations of similar sentences, as an automaton that rewards a match.
#pragma once

#include "phrases/image.hpp"

namespace hybridmt {

class Echo {
 public:
  static constexpr uint32_t kOrder = 4;
  static constexpr uint64_t kBoundary = 0;  // the word before and after a sentence
  // A state is the longest n-gram that ends the text so far; `shorter` lacks its first word.
  struct Node { uint32_t shorter, order; float gain; uint32_t last_sentence; };
  std::vector<Node> nodes{{0, 0, 0, 0}};

  // Each distinct n-gram of `words` gains `gain`.
  void add_sentence(const std::vector<uint64_t> &words, float gain) {
    ++sentences_;
    uint32_t ending[kOrder + 1] = {};  // by order, the n-grams that end at the word before
    for (size_t i = 0; i < words.size(); ++i) {
      uint32_t next[kOrder + 1] = {};
      for (uint32_t order = 1; order <= std::min<size_t>(kOrder, i + 1); ++order) {
        const auto [id, fresh] = children_.insert(combine(words[i], ending[order - 1]), nodes.size());
        if (fresh) nodes.push_back({next[order - 1], order, 0, 0});
        Node &node = nodes[next[order] = id];
        if (node.last_sentence != sentences_) node.gain += gain;
        node.last_sentence = sentences_;
      }
      std::copy(next, next + kOrder + 1, ending);
    }
  }

  uint32_t advance(uint32_t state, uint64_t word) const {
    if (!sentences_) return 0;
    for (;; state = nodes[state].shorter) {
      if (nodes[state].order == kOrder) continue;
      if (const uint32_t *child = children_.find(combine(word, state))) return *child;
      if (!state) return 0;
    }
  }

 private:
  FlatMap<uint32_t> children_;
  uint32_t sentences_ = 0;
};

}  // namespace hybridmt
