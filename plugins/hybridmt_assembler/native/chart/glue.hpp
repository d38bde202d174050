// Joins a chart's texts from left to right. O(length * (widest span + beam) * log).
#pragma once

#include "chart/chart.hpp"
#include "lattice/kbest.hpp"

namespace hybridmt {

class Glue {
 public:
  Glue(const Chart &chart, const Models &models, const Weights &weights) : chart_(chart), models_(models), weights_(weights) {}

  // The texts along each of the best paths with distinct words. Call once.
  std::vector<std::vector<uint32_t>> run(uint32_t length, size_t beam, size_t nbest) {
    histories_.emplace_back();
    for (size_t m = 0; m < models_.size(); ++m) histories_[0][m] = models_[m]->begin_state();
    kept_.resize(length + 1);
    kept_[0] = {0};
    for (uint32_t stop = 1; stop <= length; ++stop) fill(stop, beam);
    const uint32_t goal = graph_.add_state();
    for (uint32_t state : kept_[length]) {
      float score = graph_.states[state].best;
      for (size_t m = 0; m < models_.size(); ++m)
        score += kLn10 * weights_.models[m] * models_[m]->score(histories_[state][m], models_[m]->end_word());
      graph_.add_arc(state, goal, kNone, score);
    }
    auto paths = k_best(graph_, goal, nbest, [&](uint64_t hash, uint32_t text) {
      if (text != kNone)
        for (uint32_t i = chart_.texts[text].size; i-- > 0;) hash = mix(hash + chart_.texts.word(chart_.texts[text], i).hash);
      return hash;
    });
    for (std::vector<uint32_t> &path : paths) path.pop_back();
    return paths;
  }

 private:
  struct Corner {
    float score;
    uint32_t start, state, text;  // `state` and `text` are ranks
    Histories after;
    bool operator<(const Corner &other) const { return score < other.score; }
  };

  void fill(uint32_t stop, size_t beam) {
    std::priority_queue<Corner> queue;
    const auto push = [&](uint32_t start, uint32_t state, uint32_t text) {
      if (state >= kept_[start].size() || text >= chart_.cell(start, stop).size()) return;
      const uint32_t from = kept_[start][state];
      const Text &piece = chart_.texts[chart_.cell(start, stop)[text]];
      Corner corner{graph_.states[from].best + piece.best + weights_.piece, start, state, text, histories_[from]};
      corner.score += chart_.texts.follow(corner.after, piece);
      queue.push(corner);
    };
    for (uint32_t start = stop - std::min(stop, chart_.widest()); start < stop; ++start) push(start, 0, 0);
    std::unordered_map<uint64_t, uint32_t> by_history;
    std::vector<uint32_t> &states = kept_[stop];
    for (size_t taken = 0; taken < beam && !queue.empty(); ++taken) {
      const Corner corner = queue.top();
      queue.pop();
      uint64_t key = 0;
      for (LmState history : corner.after) key = mix(key + history + 1);
      const auto [found, added] = by_history.try_emplace(key, graph_.states.size());
      if (added) states.push_back(graph_.add_state()), histories_.push_back(corner.after);
      graph_.add_arc(kept_[corner.start][corner.state], found->second, chart_.cell(corner.start, stop)[corner.text], corner.score);
      push(corner.start, corner.state, corner.text + 1);
      if (!corner.text) push(corner.start, corner.state + 1, 0);
    }
    std::stable_sort(states.begin(), states.end(), [&](uint32_t a, uint32_t b) { return graph_.states[a].best > graph_.states[b].best; });
  }

  const Chart &chart_;
  const Models &models_;
  const Weights &weights_;
  SearchGraph graph_;
  std::vector<Histories> histories_;          // of each state
  std::vector<std::vector<uint32_t>> kept_;  // the states at each position, best first
};

}  // namespace hybridmt
