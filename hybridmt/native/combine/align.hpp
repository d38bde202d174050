// Incremental hypothesis alignment with block shifts (Rosti et al. 2008).
// Each hypothesis is aligned with the network built so far, in O(words * slots).
#pragma once

#include <numeric>

#include "combine/vocabulary.hpp"

namespace hybridmt {

// For each slot, the position of each hypothesis's word in it.
using Grid = std::vector<std::vector<int>>;
constexpr int kEmpty = -1, kAbsent = -2;  // the empty arc; a hypothesis that was not aligned

class Aligner {
 public:
  Aligner(const std::vector<Words> &hypotheses, Vocabulary &vocabulary)
      : hypotheses_(hypotheses), vocabulary_(vocabulary), blank_(hypotheses.size(), kAbsent) {}

  // The first hypothesis added is the backbone.
  void add(uint32_t hypothesis) {
    const Words &words = hypotheses_[hypothesis];
    std::vector<int> order(words.size());
    std::iota(order.begin(), order.end(), 0);
    Alignment best = align(words, std::move(order));
    for (int pass = 0; pass < kShiftPasses; ++pass) {
      const int blocks = shift(words, best, order);
      if (!blocks) break;
      Alignment moved = align(words, order);
      if (moved.cost + blocks * kShiftCost >= best.cost) break;
      best = std::move(moved);
    }
    merge(hypothesis, best);
  }

  Grid grid() {
    Grid result;
    for (Slot &slot : slots_) result.push_back(std::move(slot.positions));
    return result;
  }

 private:
  static constexpr int kGapCost = 80, kShiftCost = 30, kShiftPasses = 2, kNear = 6, kFar = 40;
  struct Slot {
    std::vector<int> positions;
    std::vector<uint8_t> costs;  // of putting each word here
    int filled;
  };
  // The word at `order[i]` goes into slot `places[i] / 2` if that number is odd, else before it.
  struct Alignment { std::vector<int> order, places; int cost; };

  Alignment align(const Words &words, std::vector<int> order) {
    const size_t width = order.size() + 1;
    Words moved;
    for (int position : order) moved.push_back(words[position]);
    table_.resize(width * (slots_.size() + 1));
    for (size_t i = 0; i < width; ++i) table_[i] = i * kGapCost;
    for (size_t j = 0; j < slots_.size(); ++j) {
      const int skip = skip_cost(j), *above = &table_[j * width];
      const uint8_t *costs = slots_[j].costs.data();
      int *row = &table_[(j + 1) * width], left = row[0] = above[0] + skip;
      for (size_t i = 1; i < width; ++i)
        row[i] = left = std::min(std::min(above[i - 1] + costs[moved[i - 1]], above[i] + skip), left + kGapCost);
    }
    std::vector<int> places(order.size());
    for (size_t i = order.size(), j = slots_.size(); i;) {
      const int here = table_[j * width + i];
      if (j && here == table_[(j - 1) * width + i - 1] + slots_[j - 1].costs[moved[i - 1]])
        places[--i] = 2 * --j + 1;
      else if (j && here == table_[(j - 1) * width + i] + skip_cost(j - 1))
        --j;
      else
        places[--i] = 2 * j;
    }
    return {std::move(order), std::move(places), table_.back()};
  }

  // A slot that most hypotheses leave empty is cheap to leave empty again.
  int skip_cost(size_t slot) const { return kGapCost / 4 + 3 * kGapCost * slots_[slot].filled / (4 * added_); }

  // Moves each run of unmatched words to the longest run of unmatched slots that holds them.
  // Writes the new order and returns the number of blocks moved.
  int shift(const Words &words, const Alignment &from, std::vector<int> &order) const {
    const int size = words.size(), slots = slots_.size();
    const auto fits = [&](int i, int j) { return slots_[j].costs[words[from.order[i]]] <= kStemCost; };
    std::vector<int> places = from.places, run, best;
    std::vector<char> settled(size), taken(slots);
    for (int i = 0; i < size; ++i)
      if (places[i] % 2 && fits(i, places[i] / 2)) settled[i] = taken[places[i] / 2] = true;
    int blocks = 0;
    for (int i = 0; i < size; ++i) {
      if (settled[i]) continue;
      const int here = places[i] / 2;
      best.clear();
      for (int j = std::max(0, here - kFar); j < std::min(slots, here + kFar); ++j) {
        if (taken[j] || !fits(i, j)) continue;
        run.clear();
        for (int next = i, k = j; next < size && !settled[next] && k < slots && !taken[k]; ++k)
          if (fits(next, k)) run.push_back(k), ++next;
          else if (2 * slots_[k].filled > added_) break;
        const bool chance = run.size() == 1 && vocabulary_.length(words[from.order[i]]) < 4;
        if (chance && std::abs(j - here) > kNear) continue;
        if (run.size() > best.size() || (run.size() == best.size() && std::abs(j - here) < std::abs(best[0] - here)))
          best = run;
      }
      blocks += !best.empty();
      for (size_t k = 0; k < best.size(); ++k) places[i + k] = 2 * best[k] + 1, settled[i + k] = taken[best[k]] = true;
    }
    if (!blocks) return 0;
    order.resize(size);
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return places[a] < places[b]; });
    for (int &index : order) index = from.order[index];
    return blocks;
  }

  void merge(uint32_t hypothesis, const Alignment &alignment) {
    blank_[hypothesis] = kEmpty;
    for (Slot &slot : slots_) slot.positions[hypothesis] = kEmpty;
    for (size_t i = alignment.order.size(); i--;) {
      const int place = alignment.places[i], position = alignment.order[i];
      const uint32_t word = hypotheses_[hypothesis][position];
      const std::vector<uint8_t> &costs = vocabulary_.costs(word);
      if (place % 2 == 0) slots_.insert(slots_.begin() + place / 2, {blank_, costs, 0});
      Slot &slot = slots_[place / 2];
      slot.positions[hypothesis] = position, ++slot.filled;
      if (slot.costs[word])
        std::transform(costs.begin(), costs.end(), slot.costs.begin(), slot.costs.begin(),
                       [](uint8_t a, uint8_t b) { return std::min(a, b); });
    }
    ++added_;
  }

  const std::vector<Words> &hypotheses_;
  Vocabulary &vocabulary_;
  std::vector<Slot> slots_;
  std::vector<int> blank_, table_;
  int added_ = 0;
};

}  // namespace hybridmt
