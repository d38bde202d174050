// The k best distinct strings of a search graph, by A* from the goal back to the start.
// The Viterbi score of each state is an exact heuristic, so paths come out in order.
#pragma once

#include <cstdint>
#include <queue>
#include <unordered_set>
#include <vector>

#include "common/hash.hpp"

namespace hybridmt {

// States and the arcs that enter them. State 0 is the start.
struct SearchGraph {
  struct State { float best; uint32_t last_arc; };
  // `score` is that of the best path from the start through this arc; `label` is the caller's.
  struct Arc { uint32_t from, label, previous_arc; float score; };
  std::vector<State> states{{0, kNone}};
  std::vector<Arc> arcs;

  uint32_t add_state() {
    states.push_back({-1e30f, kNone});
    return states.size() - 1;
  }
  void add_arc(uint32_t from, uint32_t to, uint32_t label, float score) {
    arcs.push_back({from, label, states[to].last_arc, score});
    states[to].last_arc = arcs.size() - 1;
    if (score > states[to].best) states[to].best = score;
  }
};

// Returns each path's labels in order. `prepend(hash, label)` gives the hash of a string after the
// label's words are put before it; paths with equal hashes count as one.
template <class Prepend>
std::vector<std::vector<uint32_t>> k_best(const SearchGraph &graph, uint32_t goal, size_t k, Prepend prepend) {
  struct Suffix { uint32_t state, label, rest; uint64_t hash; };
  struct Entry {
    float loss;  // against the best path
    uint32_t arc, rest;
    // Of equal losses the newest goes first, which finishes a path before starting another.
    bool operator<(const Entry &other) const {
      return loss != other.loss ? loss > other.loss : rest != other.rest ? rest < other.rest : arc > other.arc;
    }
  };
  std::vector<Suffix> suffixes{{goal, kNone, kNone, 0}};
  std::priority_queue<Entry> queue;
  std::unordered_set<uint64_t> seen;
  std::vector<std::vector<uint32_t>> paths;
  const auto expand = [&](float loss) {
    const uint32_t newest = suffixes.size() - 1;
    const SearchGraph::State &state = graph.states[suffixes[newest].state];
    for (uint32_t arc = state.last_arc; arc != kNone; arc = graph.arcs[arc].previous_arc)
      if (k > 1 || graph.arcs[arc].score == state.best)
        queue.push({loss + (state.best - graph.arcs[arc].score), arc, newest});
  };
  expand(0);
  while (!queue.empty() && paths.size() < k) {
    const Entry entry = queue.top();
    queue.pop();
    const SearchGraph::Arc &arc = graph.arcs[entry.arc];
    const uint64_t hash = prepend(suffixes[entry.rest].hash, arc.label);
    // The key is not symmetric in its parts: the hash of one word may be that of a state's number.
    if (!seen.insert(mix(hash + 1) + arc.from).second) continue;
    suffixes.push_back({arc.from, arc.label, entry.rest, hash});
    if (arc.from) {
      expand(entry.loss);
      continue;
    }
    paths.emplace_back();
    for (uint32_t i = suffixes.size() - 1; i; i = suffixes[i].rest) paths.back().push_back(suffixes[i].label);
  }
  return paths;
}

}  // namespace hybridmt
