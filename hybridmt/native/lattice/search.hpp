// Beam search through a word lattice with n-gram models. O(edges * beam * words on an edge).
#pragma once

#include <algorithm>
#include <unordered_map>

#include "lattice/kbest.hpp"
#include "ngram/model.hpp"

namespace hybridmt {

// Edge e runs from starts[e] to a later node ends[e], over the words offsets[e] to offsets[e + 1].
// `words` tells words apart; `ids[m]` gives the same words in model m's vocabulary.
// The last `label_models` models read labels in place of words, and `label_offsets` divides those.
struct Lattice {
  std::vector<uint32_t> starts, ends, offsets, words;
  std::vector<float> scores;
  std::vector<std::vector<WordId>> ids;
  std::vector<uint32_t> label_offsets;
  size_t label_models;
};

struct LatticePath {
  std::vector<uint32_t> edges;
  std::vector<float> model_scores;  // natural logs
};

class LatticeSearch {
 public:
  LatticeSearch(const Lattice &lattice, const std::vector<const NgramModel *> &models, const std::vector<float> &weights)
      : lattice_(lattice), models_(models), weights_(weights), scratch_(models.size()) {}

  // The best distinct paths from node 0 to node `last`. Call once.
  std::vector<LatticePath> run(uint32_t last, size_t beam, size_t nbest) {
    std::vector<std::vector<uint32_t>> entering(last + 1), kept(last + 1);
    for (uint32_t edge = 0; edge < lattice_.ends.size(); ++edge)
      if (lattice_.ends[edge] <= last) entering[lattice_.ends[edge]].push_back(edge);
    for (const NgramModel *model : models_) histories_.push_back(model->begin_state());
    kept[0] = {0};
    for (uint32_t node = 1; node <= last; ++node) kept[node] = fill(entering[node], kept, beam);

    const uint32_t goal = graph_.add_state();
    for (uint32_t state : kept[last]) graph_.add_arc(state, goal, kNone, extend(state, kNone));
    const auto prepend = [&](uint64_t hash, uint32_t edge) {
      if (edge != kNone)
        for (uint32_t i = lattice_.offsets[edge + 1]; i-- > lattice_.offsets[edge];)
          hash = mix(hash + lattice_.words[i] + 1);
      return hash;
    };
    std::vector<LatticePath> paths;
    for (std::vector<uint32_t> &edges : k_best(graph_, goal, nbest, prepend)) {
      std::vector<float> scores(models_.size());
      for (size_t m = 0; m < models_.size(); ++m) {
        LmState history = models_[m]->begin_state();
        for (uint32_t edge : edges) scores[m] += score(m, history, edge);
      }
      edges.pop_back();
      paths.push_back({std::move(edges), std::move(scores)});
    }
    return paths;
  }

 private:
  // The edge kNone ends the sentence.
  float score(size_t m, LmState &history, uint32_t edge) const {
    if (edge == kNone) return kLn10 * models_[m]->score(history, models_[m]->end_word());
    float total = 0;
    const auto &offsets = m + lattice_.label_models < models_.size() ? lattice_.offsets : lattice_.label_offsets;
    for (uint32_t i = offsets[edge]; i < offsets[edge + 1]; ++i)
      total += models_[m]->score(history, lattice_.ids[m][i]);
    return kLn10 * total;
  }

  // The score after following `edge` from `state`; leaves the new histories in scratch_.
  float extend(uint32_t state, uint32_t edge) {
    float total = graph_.states[state].best + (edge == kNone ? 0 : lattice_.scores[edge]);
    for (size_t m = 0; m < models_.size(); ++m) {
      scratch_[m] = histories_[state * models_.size() + m];
      total += weights_[m] * score(m, scratch_[m], edge);
    }
    return total;
  }

  // Follows every edge into one node, merges equal histories and returns the best states.
  std::vector<uint32_t> fill(const std::vector<uint32_t> &edges, const std::vector<std::vector<uint32_t>> &kept,
                             size_t beam) {
    std::unordered_map<uint64_t, uint32_t> by_history;
    std::vector<uint32_t> states;
    for (uint32_t edge : edges)
      for (uint32_t from : kept[lattice_.starts[edge]]) {
        const float total = extend(from, edge);
        uint64_t key = 0;
        for (LmState history : scratch_) key = mix(key + history + 1);
        const auto [found, added] = by_history.try_emplace(key, graph_.states.size());
        if (added) {
          states.push_back(graph_.add_state());
          histories_.insert(histories_.end(), scratch_.begin(), scratch_.end());
        }
        graph_.add_arc(from, found->second, edge, total);
      }
    const size_t size = std::min(beam, states.size());
    std::partial_sort(states.begin(), states.begin() + size, states.end(), [&](uint32_t a, uint32_t b) {
      return graph_.states[a].best != graph_.states[b].best ? graph_.states[a].best > graph_.states[b].best : a < b;
    });
    states.resize(size);
    return states;
  }

  const Lattice &lattice_;
  const std::vector<const NgramModel *> &models_;
  const std::vector<float> &weights_;
  SearchGraph graph_;
  std::vector<LmState> histories_, scratch_;  // one history for each state and model
};

}  // namespace hybridmt
