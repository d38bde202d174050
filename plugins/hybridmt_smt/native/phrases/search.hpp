// Beam search by number of translated words (Koehn 2004), with cube pruning (Huang and Chiang 2007).
// Time is linear in the sentence's length for given limits.
#pragma once

#include "lattice/kbest.hpp"
#include "phrases/contexts.hpp"
#include "phrases/heap.hpp"

namespace hybridmt {

struct Limits {
  uint32_t distortion;  // at most kMaxDistortion
  uint32_t pops, stack, options;
  // Both are in nats of the language models, whose weights scale them. A hypothesis that trails its
  // stack's best by more than `beam` is dropped. A step is not scored until it would be next if its
  // context raised it by `optimism`.
  float beam, optimism;
};
constexpr uint32_t kMaxDistortion = 63;

// One thread's decoder. It keeps its memory from one sentence to the next.
class Search {
 public:
  Search(Model model, Limits limits);

  // Best first; none if the options do not cover the sentence.
  std::vector<Derivation> run(const Chart &chart, size_t nbest, bool distinct);

  const Model model;
  // For a table's source phrase, the entries that this model likes best.
  FlatMap<uint32_t> shortlist_of;
  std::vector<uint32_t> shortlists;

 private:
  struct Hypothesis {
    Coverage coverage;
    float score, total;  // without and with the future cost
    uint32_t context, choice, node;
  };
  // The hypotheses of one coverage, crossed with the choices of one span.
  struct Cube {
    Coverage coverage;  // after the step
    float future;
    uint32_t first_hypothesis, last_hypothesis, best_hypothesis, first_choice, columns;
    uint32_t first_row = kNone, rows = 0, first_seen = 0;  // set when its corner is first taken
  };
  struct Cell {
    uint32_t cube, row, column, hypothesis;
    uint32_t context = kNone;  // until the language models have scored it
    float score = 0, priority = 0;
  };
  struct Row { float score; uint32_t hypothesis; };

  void fill_stack(std::vector<Cube> &cubes, bool last);
  void add_cell(const Cube &cube, Cell cell);
  void offer(Cube &cube, uint32_t index, uint32_t row, uint32_t column);
  void order_rows(Cube &cube);
  void admit(const Cube &cube, const Cell &cell, bool last);
  void extend_stack(const Chart &chart, uint32_t covered);
  void add_cubes(const Chart &chart, uint32_t covered, uint32_t first, uint32_t last);
  float reach(const Hypothesis &hypothesis, uint32_t start) const;

  Limits limits_;
  Spans spans_;
  Contexts contexts_;
  SearchGraph graph_;
  std::vector<Hypothesis> hypotheses_, stack_;
  std::vector<std::vector<Cube>> cubes_;  // by the number of words that they cover
  std::vector<Cell> cells_;
  Heap queue_;
  std::vector<Row> rows_;
  std::vector<uint8_t> seen_;
  FlatMap<uint32_t> recombined_;
};

}  // namespace hybridmt
