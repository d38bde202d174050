// The confusion network of one backbone.
#pragma once

#include "combine/align.hpp"

namespace hybridmt {

constexpr uint32_t kNoWord = UINT32_MAX;

class Network {
 public:
  // `confidence` is relative to the slot's best arc, so that networks of different sizes compare.
  // An arc that can clash has a `bit`; `clashes` has the bits of the earlier arcs that it clashes
  // with, and `slot_bits` those of its own slot, since bits are used again further on.
  struct Arc {
    uint32_t word, slot;
    float confidence;
    bool edit;
    uint64_t bit = 0, clashes = 0, slot_bits = 0;
  };
  Grid grid;
  std::vector<Arc> arcs;             // those that a path may take, slot by slot
  std::vector<uint32_t> offsets{0};  // slot s has the arcs offsets[s] to offsets[s + 1]

  // `order` starts with the backbone. A path keeps the backbone's anchors and gains no others.
  Network(const std::vector<Words> &hypotheses, Vocabulary &vocabulary, const Words &order,
          const std::vector<float> &weights) {
    Aligner aligner(hypotheses, vocabulary);
    float total = 1e-9f;
    for (uint32_t hypothesis : order) total += weights.at(hypothesis), aligner.add(hypothesis);
    grid = aligner.grid();
    const auto anchored = [&](uint32_t word) { return word != kNoWord && vocabulary.is_anchor(word); };
    std::vector<Voters> backers, empty(grid.size());
    for (uint32_t slot = 0; slot < grid.size(); ++slot) {
      const auto word_of = [&](uint32_t h) { return grid[slot][h] < 0 ? kNoWord : hypotheses[h][grid[slot][h]]; };
      const uint32_t own = word_of(order.at(0));
      for (size_t rank = 0; rank < order.size(); ++rank) {
        const uint32_t word = word_of(order[rank]);
        if (word != own && (anchored(own) || anchored(word))) continue;
        size_t arc = offsets.back();
        while (arc < arcs.size() && arcs[arc].word != word) ++arc;
        if (arc == arcs.size()) arcs.push_back({word, slot, 0, word != own}), backers.emplace_back();
        arcs[arc].confidence += weights[order[rank]] / total;
        if (rank < Voters().size()) (word == kNoWord ? empty[slot] : backers[arc]).set(rank);
      }
      float top = 0;
      for (size_t arc = offsets.back(); arc < arcs.size(); ++arc) top = std::max(top, arcs[arc].confidence);
      for (size_t arc = offsets.back(); arc < arcs.size(); ++arc) arcs[arc].confidence -= top;
      offsets.push_back(arcs.size());
    }
    find_clashes(vocabulary, backers, empty);
  }

 private:
  using Voters = std::bitset<64>;
  static constexpr size_t kBits = 64, kReach = 20, kShortest = 4;

  // Two words clash if no hypothesis has both, and most who have one leave the other's slot empty.
  // They are then likely to say the same thing in two places.
  void find_clashes(const Vocabulary &vocabulary, const std::vector<Voters> &backers, const std::vector<Voters> &empty) {
    const auto omits = [&](uint32_t a, uint32_t b) { return 2 * (backers[a] & empty[arcs[b].slot]).count() > backers[a].count(); };
    Words optional;
    for (uint32_t a = 0; a < arcs.size(); ++a) {
      Arc &arc = arcs[a];
      if (backers[a].none() || empty[arc.slot].none() || vocabulary.length(arc.word) < kShortest) continue;
      arc.bit = uint64_t(1) << optional.size() % kBits;
      for (size_t back = 1; back < kBits && back <= optional.size(); ++back) {
        const uint32_t b = optional[optional.size() - back];
        if (arcs[b].slot + kReach < arc.slot) break;
        if ((backers[a] & backers[b]).none() && omits(a, b) && omits(b, a)) arc.clashes |= arcs[b].bit;
      }
      for (uint32_t other = offsets[arc.slot]; other < offsets[arc.slot + 1]; ++other) arcs[other].slot_bits |= arc.bit;
      optional.push_back(a);
    }
  }
};

}  // namespace hybridmt
