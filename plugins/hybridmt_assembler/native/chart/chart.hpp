// Fills a chart bottom-up by cube pruning (Chiang 2007). O(matches + spans * beam * log).
#pragma once

#include <queue>
#include <unordered_map>

#include "chart/nodes.hpp"

namespace hybridmt {

class Chart {
 public:
  Chart(const Models &models, const Weights &weights, const std::vector<uint64_t> &fields, size_t beam)
      : texts(models, weights), nodes(texts, weights, fields, std::max<size_t>(4, beam / 2)), weights_(weights), beam_(beam) {}

  Texts texts;
  Nodes nodes;

  uint32_t widest() const { return widest_; }
  const Match &match(uint32_t index) const { return (*matches_)[index]; }
  // The texts of a span no wider than `widest()`, best first.
  const std::vector<uint32_t> &cell(uint32_t start, uint32_t stop) const { return cells_[index(start, stop)]; }

  // The caller keeps `matches` alive. Each gap is narrower than its match.
  void fill(uint32_t length, const std::vector<Match> &matches, const RuleSet &unary) {
    matches_ = &matches;
    for (const Match &match : matches) widest_ = std::max(widest_, match.stop - match.start);
    cells_.resize(size_t(length) * widest_);
    std::vector<std::vector<uint32_t>> by_cell(cells_.size());
    for (uint32_t m = 0; m < matches.size(); ++m) {
      by_cell[index(matches[m].start, matches[m].stop)].push_back(m);
      const auto [found, added] = ranked_.try_emplace(matches[m].rules);
      if (added) found->second = rank(*matches[m].rules, weights_);
      bodies_.push_back(&found->second);
    }
    const std::vector<RankedBody> closure = rank(unary, weights_);
    for (uint32_t width = 1; width <= widest_; ++width)
      for (uint32_t start = 0; start + width <= length; ++start) {
        std::vector<uint32_t> &found = cells_[index(start, start + width)];
        fill_cell(by_cell[index(start, start + width)], found);
        for (const RankedBody &body : closure)
          for (uint32_t text : found) nodes.close(texts[text], body);
        std::stable_sort(found.begin(), found.end(), [&](uint32_t a, uint32_t b) { return texts[a].score() > texts[b].score(); });
      }
  }

 private:
  // A corner of a match's cube: the rank of the body, then of each slot's text.
  struct Corner {
    float score;
    uint32_t match;
    std::array<uint16_t, kMaxSlots + 1> ranks;
    uint8_t moved;  // Only this axis and later ones may advance, so no corner is reached twice.
    bool applies;
    bool operator<(const Corner &other) const { return score < other.score; }
  };

  size_t index(uint32_t start, uint32_t stop) const { return size_t(start) * widest_ + (stop - start - 1); }

  void fill_cell(const std::vector<uint32_t> &matches, std::vector<uint32_t> &found) {
    std::priority_queue<Corner> queue;
    hashes_.clear();
    for (uint32_t match : matches) push(queue, {0, match, {}, 0, false});
    for (size_t taken = 0, failed = 0; !queue.empty() && found.size() < beam_ && taken < 3 * beam_;) {
      const Corner corner = queue.top();
      queue.pop();
      if (corner.applies) ++taken, take(corner, found);
      else if (++failed > 3 * beam_) continue;
      for (uint8_t axis = corner.moved; axis <= (*matches_)[corner.match].rules->arity; ++axis) {
        Corner next = corner;
        ++next.ranks[axis], next.moved = axis;
        push(queue, next);
      }
    }
  }

  bool fillers_of(const Corner &corner, Fillers &fillers) const {
    const Match &match = (*matches_)[corner.match];
    for (size_t s = 0; s < match.rules->arity; ++s) {
      const std::vector<uint32_t> &below = cell(match.gaps[2 * s], match.gaps[2 * s + 1]);
      if (corner.ranks[s + 1] >= below.size()) return false;
      fillers[s] = below[corner.ranks[s + 1]];
    }
    return true;
  }

  // A corner where no rule applies stays in the queue with an estimate, to lead to its neighbours.
  void push(std::priority_queue<Corner> &queue, Corner corner) const {
    Fillers fillers;
    if (corner.ranks[0] >= bodies_[corner.match]->size() || !fillers_of(corner, fillers)) return;
    const RankedBody &ranked = (*bodies_[corner.match])[corner.ranks[0]];
    corner.applies = false, corner.score = -1e30f;
    const size_t arity = (*matches_)[corner.match].rules->arity;
    nodes.apply(ranked, arity, fillers, [&](const Node &node) {
      corner.applies = true;
      return corner.score = std::max(corner.score, node.score);
    });
    if (corner.applies) {
      Histories histories{};
      for (const Symbol &symbol : ranked.body->symbols)
        corner.score += symbol.slot < 0 ? texts.follow(histories, symbol) : texts.follow(histories, texts[fillers[symbol.slot]]);
    } else {
      corner.score = ranked.estimate;
      for (size_t s = 0; s < arity; ++s) corner.score += texts[fillers[s]].score();
    }
    queue.push(corner);
  }

  void take(const Corner &corner, std::vector<uint32_t> &found) {
    Fillers fillers;
    fillers_of(corner, fillers);
    const RankedBody &ranked = (*bodies_[corner.match])[corner.ranks[0]];
    words_.clear();
    for (const Symbol &symbol : ranked.body->symbols) {
      if (symbol.slot < 0) words_.push_back(&symbol);
      else
        for (uint32_t i = 0; i < texts[fillers[symbol.slot]].size; ++i) words_.push_back(&texts.word(texts[fillers[symbol.slot]], i));
    }
    uint64_t hash = 0;
    for (const Symbol *word : words_) hash = mix(hash + word->hash);
    const size_t place = std::find(hashes_.begin(), hashes_.end(), hash) - hashes_.begin();
    if (place == hashes_.size()) hashes_.push_back(hash), found.push_back(texts.add(words_));
    Text &text = texts[found[place]];
    nodes.apply(ranked, (*matches_)[corner.match].rules->arity, fillers, [&](Node &node) {
      node.match = corner.match, nodes.offer(text, node);
      return nodes.bar(text);
    });
  }

  const Weights &weights_;
  const size_t beam_;
  uint32_t widest_ = 1;
  const std::vector<Match> *matches_ = nullptr;
  std::unordered_map<const RuleSet *, std::vector<RankedBody>> ranked_;
  std::vector<const std::vector<RankedBody> *> bodies_;  // of each match
  std::vector<std::vector<uint32_t>> cells_;
  std::vector<uint64_t> hashes_;  // of the texts in the cell being filled
  std::vector<const Symbol *> words_;
};

}  // namespace hybridmt
