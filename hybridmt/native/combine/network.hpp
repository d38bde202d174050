// One confusion network for each backbone, joined side by side in a lattice.
#pragma once

#include "combine/align.hpp"

namespace hybridmt {

constexpr uint32_t kNoWord = UINT32_MAX;

struct Network {
  struct Arc { uint32_t word, slot; float confidence; bool edit; };
  uint32_t backbone;
  Grid grid;
  std::vector<Arc> arcs;          // those that a path may take, slot by slot
  std::vector<uint32_t> offsets;  // slot s has the arcs offsets[s] to offsets[s + 1]

  // `order` starts with the backbone. A path keeps the backbone's anchors and gains no others.
  Network(const std::vector<Words> &hypotheses, Vocabulary &vocabulary, const Words &order,
          const std::vector<float> &weights)
      : backbone(order.at(0)), offsets{0} {
    Aligner aligner(hypotheses, vocabulary);
    float total = 1e-9f;
    for (uint32_t hypothesis : order) total += weights.at(hypothesis), aligner.add(hypothesis);
    grid = aligner.grid();
    const auto anchored = [&](uint32_t word) { return word != kNoWord && vocabulary.is_anchor(word); };
    for (uint32_t slot = 0; slot < grid.size(); ++slot) {
      const auto word_of = [&](uint32_t h) { return grid[slot][h] < 0 ? kNoWord : hypotheses[h][grid[slot][h]]; };
      const uint32_t own = word_of(backbone);
      for (uint32_t hypothesis : order) {
        const uint32_t word = word_of(hypothesis);
        if (word != own && (anchored(own) || anchored(word))) continue;
        size_t arc = offsets.back();
        while (arc < arcs.size() && arcs[arc].word != word) ++arc;
        if (arc == arcs.size()) arcs.push_back({word, slot, 0, word != own});
        arcs[arc].confidence += weights[hypothesis] / total;
      }
      float top = 0;
      for (size_t arc = offsets.back(); arc < arcs.size(); ++arc) top = std::max(top, arcs[arc].confidence);
      // Relative to the slot's best arc, so that networks of different sizes compare.
      for (size_t arc = offsets.back(); arc < arcs.size(); ++arc) arcs[arc].confidence -= top;
      offsets.push_back(arcs.size());
    }
  }
};

}  // namespace hybridmt
