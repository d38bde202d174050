// The n-grams of one segment's hypotheses, as a trie with suffix links.
// An item is the k-th occurrence of an n-gram, so a sum over a path's items clips as BLEU does.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "common/hash.hpp"

namespace hybridmt {

using Words = std::vector<uint32_t>;
constexpr uint32_t kBegin = 0, kEnd = 1, kOrders = 4;  // words are numbered from 2

class Ngrams {
 public:
  // Node 0 is the empty n-gram. A node's items are `first` to `first + most`.
  struct Node { uint32_t prefix, suffix, word, order, first, most; };
  std::vector<Node> nodes{{}};
  std::vector<Words> hypotheses;
  uint32_t items = 0;

  explicit Ngrams(std::vector<Words> sentences) : hypotheses(std::move(sentences)) {
    size_t tokens = 0, size = 16;
    for (const Words &words : hypotheses) tokens += words.size() + 2;
    while (size < 2 * kOrders * tokens) size *= 2;
    table_.resize(size);
    for (const Words &words : hypotheses) {
      uint32_t node = add(0, kBegin);
      for (uint32_t word : words) node = add(history(node), word);
      add(history(node), kEnd);
    }
    for (const Words &words : hypotheses)
      visit(words, [&](uint32_t node, uint32_t k) { nodes[node].most = std::max(nodes[node].most, k + 1); });
    for (Node &node : nodes) node.first = items, items += node.most;
  }

  uint32_t history(uint32_t node) const { return nodes[node].order < kOrders ? node : nodes[node].suffix; }

  // The longest n-gram that `word` ends after the history `state`; 0 for an unknown word.
  uint32_t extend(uint32_t state, uint32_t word) const {
    for (;; state = nodes[state].suffix)
      if (const uint32_t node = table_[slot(state, word)]; node || !state) return node;
  }

  // Calls `each(node, k)` for the k-th occurrence of every known n-gram of a sentence.
  template <class Each>
  void visit(const Words &words, Each each) const {
    std::vector<uint32_t> seen(nodes.size());
    uint32_t last = 0;
    for (size_t i = 0; i < words.size() + 2; ++i) {
      last = extend(history(last), i == 0 ? kBegin : i > words.size() ? kEnd : words[i - 1]);
      for (uint32_t node = last; node; node = nodes[node].suffix) each(node, seen[node]++);
    }
  }

 private:
  size_t slot(uint32_t prefix, uint32_t word) const {
    size_t i = slot_of(mix(uint64_t(prefix) << 32 | word), table_.size());
    while (table_[i] && (nodes[table_[i]].prefix != prefix || nodes[table_[i]].word != word))
      i = (i + 1) & (table_.size() - 1);
    return i;
  }

  uint32_t add(uint32_t prefix, uint32_t word) {
    if (const uint32_t known = table_[slot(prefix, word)]) return known;
    const uint32_t suffix = prefix ? add(nodes[prefix].suffix, word) : 0;
    table_[slot(prefix, word)] = nodes.size();
    nodes.push_back({prefix, suffix, word, nodes[prefix].order + 1, 0, 0});
    return nodes.size() - 1;
  }

  std::vector<uint32_t> table_;
};

// An interpolated language model of the weighted hypotheses themselves, in natural logs.
class HypothesisModel {
 public:
  HypothesisModel(const Ngrams &ngrams, const std::vector<float> &weights) : ngrams_(ngrams) {
    std::vector<float> counts(ngrams.nodes.size(), 1e-6f);
    for (size_t h = 0; h < weights.size(); ++h) {
      ngrams.visit(ngrams.hypotheses[h], [&](uint32_t node, uint32_t) { counts[node] += weights[h]; });
      counts[0] += weights[h] * (ngrams.hypotheses[h].size() + 1);
    }
    scores_.resize(counts.size());
    for (size_t i = 1; i < counts.size(); ++i) {
      const Ngrams::Node &node = ngrams.nodes[i];
      const float own = counts[i] / counts[node.prefix];
      scores_[i] = node.order == 1 ? own : (own + scores_[node.suffix]) / 2;
    }
    for (float &score : scores_) score = std::log(score + 1e-6f);
  }

  // `node` is what `Ngrams::extend` gave for `state`. Each order that it lost halves the probability.
  float score(uint32_t state, uint32_t node) const {
    return scores_[node] - 0.693147f * (ngrams_.nodes[state].order + 1 - ngrams_.nodes[node].order);
  }

 private:
  const Ngrams &ngrams_;
  std::vector<float> scores_;
};

}  // namespace hybridmt
