#include "phrases/search.hpp"

namespace hybridmt {

Search::Search(Model weighted, Limits limits) : model(std::move(weighted)), limits_(limits) {
  if (limits.distortion > kMaxDistortion || !limits.pops || !limits.stack || !limits.options)
    throw std::invalid_argument("a search limit is out of range");
  float scale = 0;
  for (uint32_t f = model.first_model; f < model.first_echo; ++f) scale += std::abs(model.weights[f]);
  if (scale == 0) scale = 1;
  limits_.beam *= scale;
  limits_.optimism *= scale;
}

std::vector<Derivation> Search::run(const Chart &chart, size_t nbest, bool distinct) {
  if (chart.width != model.width || chart.model_count != model.language_models.size())
    throw std::invalid_argument("the chart was made for another model");
  if (!chart.length) return {Derivation{{}, std::vector<float>(model.weights.size())}};
  spans_.prepare(model, chart, limits_.options, limits_.distortion);
  contexts_.reset(model, chart, spans_);
  graph_.states.resize(1), graph_.arcs.clear(), hypotheses_.clear();
  if (cubes_.size() <= chart.length) cubes_.resize(chart.length + 1);
  stack_.assign(1, Hypothesis{});
  for (uint32_t covered = 0; covered < chart.length;) {
    extend_stack(chart, covered++);
    fill_stack(cubes_[covered], covered == chart.length);
  }
  if (stack_.empty()) return {};

  const auto prepend = [&](uint64_t hash, uint32_t label) {
    if (!distinct) return combine(hash, label);
    const Option &option = chart.options[label];
    for (uint32_t w = option.word_count; w--;) hash = combine(hash, chart.words[option.first_word + w].hash);
    return hash;
  };
  std::vector<Derivation> found;
  for (std::vector<uint32_t> &options : k_best(graph_, stack_[0].node, nbest, prepend))
    found.push_back(derive(model, chart, std::move(options)));
  return found;
}

// The hypothesis's score after a jump to `start`.
float Search::reach(const Hypothesis &hypothesis, uint32_t start) const {
  const uint32_t jump = std::abs(int(start) - int(spans_.choices[hypothesis.choice].stop));
  return jump > limits_.distortion ? kImpossible : hypothesis.score - model.weights[model.distortion] * jump;
}

// Prunes the stack, groups it by coverage, and hands each group's cubes to the later stacks.
void Search::extend_stack(const Chart &chart, uint32_t covered) {
  if (stack_.size() > limits_.stack) {
    std::nth_element(stack_.begin(), stack_.begin() + limits_.stack, stack_.end(),
                     [](const Hypothesis &a, const Hypothesis &b) { return std::tie(b.total, a.node) < std::tie(a.total, b.node); });
    stack_.resize(limits_.stack);
  }
  std::sort(stack_.begin(), stack_.end(), [](const Hypothesis &a, const Hypothesis &b) {
    return std::tie(a.coverage.gap, a.coverage.bits, a.node) < std::tie(b.coverage.gap, b.coverage.bits, b.node);
  });
  uint32_t first = hypotheses_.size();
  hypotheses_.insert(hypotheses_.end(), stack_.begin(), stack_.end());
  for (uint32_t last = first + 1; last <= hypotheses_.size(); ++last)
    if (last == hypotheses_.size() || !(hypotheses_[last].coverage == hypotheses_[first].coverage)) {
      add_cubes(chart, covered, first, last);
      first = last;
    }
}

// A phrase that leaves a gap behind must end near enough to jump back to it.
void Search::add_cubes(const Chart &chart, uint32_t covered, uint32_t first, uint32_t last) {
  const Coverage coverage = hypotheses_[first].coverage;
  uint32_t horizon = coverage.gap + 1;
  while (horizon < std::min(chart.length, coverage.gap + limits_.distortion) && !chart.walls[horizon - 1]) ++horizon;
  for (uint32_t start = coverage.gap; start < horizon; ++start) {
    const uint64_t ahead = coverage.bits >> (start - coverage.gap);
    if (ahead & 1) continue;
    uint32_t best = kNone, end = start == coverage.gap ? chart.length : horizon;
    if (ahead) end = start + __builtin_ctzll(ahead);
    float top = kImpossible;
    for (uint32_t h = first; h < last; ++h)
      if (const float score = reach(hypotheses_[h], start); score > top) top = score, best = h;
    if (best == kNone) continue;
    for (const Spans::Range &range : spans_.starting_at(start)) {
      if (range.stop > end) break;
      const Coverage next = coverage.with(start, range.stop);
      if (const float future = spans_.future(next); future > kImpossible / 2)
        cubes_[covered + range.stop - start].push_back({next, future, first, last, best, range.first, range.count});
    }
  }
}

void Search::add_cell(const Cube &cube, Cell cell) {
  const Hypothesis &from = hypotheses_[cell.hypothesis];
  const Spans::Choice &last = spans_.choices[from.choice], &choice = spans_.choices[cube.first_choice + cell.column];
  const Orientation turn = orientation(last.start, last.stop, choice.start, choice.stop);
  const float moved = reach(from, choice.start) + last.leaving[turn] + choice.arriving[turn];
  cell.score = moved + choice.score;
  cell.priority = moved + choice.estimate + cube.future + limits_.optimism;
  if (cell.row || cell.column) contexts_.prefetch(from.context, choice.option);
  queue_.push(cell.priority, cells_.size());
  cells_.push_back(cell);
}

void Search::fill_stack(std::vector<Cube> &cubes, bool last) {
  stack_.clear(), cells_.clear(), queue_.clear(), rows_.clear(), seen_.clear(), recombined_.clear();
  for (uint32_t index = 0; index < cubes.size(); ++index) add_cell(cubes[index], {index, 0, 0, cubes[index].best_hypothesis});
  float floor = kImpossible;
  for (uint32_t pops = 0; pops < limits_.pops && !queue_.empty() && cells_[queue_.top()].priority >= floor;) {
    Cell &cell = cells_[queue_.top()];
    Cube &cube = cubes[cell.cube];
    if (cell.context == kNone) {
      const Contexts::Step step =
          contexts_.advance(hypotheses_[cell.hypothesis].context, spans_.choices[cube.first_choice + cell.column].option);
      cell.score += step.score + (last ? contexts_.finish(step.next) : 0);
      cell.context = step.next;
      queue_.replace_top(cell.priority = cell.score + cube.future);
      continue;
    }
    if (!last) floor = std::max(floor, cell.priority - limits_.beam);
    queue_.pop();
    ++pops;
    const Cell taken = cell;
    if (cube.first_row == kNone) order_rows(cube);
    offer(cube, taken.cube, taken.row, taken.column + 1);
    offer(cube, taken.cube, taken.row + 1, taken.column);
    admit(cube, taken, last);
  }
  cubes.clear();
}

void Search::order_rows(Cube &cube) {
  const uint32_t start = spans_.choices[cube.first_choice].start;
  cube.first_row = rows_.size();
  for (uint32_t h = cube.first_hypothesis; h < cube.last_hypothesis; ++h)
    if (const float score = reach(hypotheses_[h], start); score > kImpossible) rows_.push_back({score, h});
  std::sort(rows_.begin() + cube.first_row, rows_.end(),
            [](Row a, Row b) { return std::tie(b.score, a.hypothesis) < std::tie(a.score, b.hypothesis); });
  cube.rows = rows_.size() - cube.first_row;
  cube.first_seen = seen_.size();
  seen_.resize(seen_.size() + size_t(cube.rows) * cube.columns);
}

void Search::offer(Cube &cube, uint32_t index, uint32_t row, uint32_t column) {
  if (row == cube.rows || column == cube.columns) return;
  uint8_t &seen = seen_[cube.first_seen + row * cube.columns + column];
  if (seen) return;
  seen = true;
  add_cell(cube, {index, row, column, rows_[cube.first_row + row].hypothesis});
}

// Hypotheses that no later step can tell apart share a node of the graph, and so do all finished ones.
void Search::admit(const Cube &cube, const Cell &cell, bool last) {
  const uint32_t choice = cube.first_choice + cell.column;
  const uint64_t place = combine(cube.coverage.bits, uint64_t(cube.coverage.gap) << 32 | cell.context);
  const auto [index, fresh] = recombined_.insert(last ? 0 : place ^ spans_.choices[choice].state, stack_.size());
  if (fresh) stack_.push_back({cube.coverage, kImpossible, 0, cell.context, choice, graph_.add_state()});
  Hypothesis &kept = stack_[index];
  if (cell.score > kept.score) kept.score = cell.score, kept.total = cell.score + cube.future;
  graph_.add_arc(hypotheses_[cell.hypothesis].node, kept.node, spans_.choices[choice].option, cell.score);
}

}  // namespace hybridmt
