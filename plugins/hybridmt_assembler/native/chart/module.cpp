#include <nanobind/nanobind.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "chart/glue.hpp"

namespace nb = nanobind;
using namespace hybridmt;

namespace {

using Values = std::vector<std::pair<uint32_t, float>>;
using SlotRow = std::tuple<uint32_t, uint64_t, bool>;
using RuleRow = std::tuple<uint32_t, std::vector<SlotRow>, Values, bool>;  // the root is the first "slot"
using BodyRow = std::pair<std::vector<Symbol>, std::vector<RuleRow>>;
using MatchRow = std::tuple<const RuleSet *, uint32_t, uint32_t, std::vector<uint32_t>>;
using Steps = std::vector<std::pair<int, uint32_t>>;
using Path = std::tuple<std::string, std::vector<double>, Steps>;

void require(bool condition, const char *problem) {
  if (!condition) throw std::invalid_argument(problem);
}

RuleSet compile(std::vector<BodyRow> rows, const Models &models) {
  RuleSet set;
  for (auto &[symbols, rules] : rows) {
    require(!rules.empty(), "a body needs a rule");
    Body body{std::move(symbols)};
    for (auto &[index, labels, values, strict] : rules) {
      require(labels.size() - 1 <= kMaxSlots, "a rule has at most 7 slots");
      if (set.bodies.empty() && body.rules.empty()) set.arity = labels.size() - 1;
      require(labels.size() - 1 == set.arity, "the rules of a set have the same number of slots");
      std::vector<Slot> slots;
      for (const auto &[category, features, shares] : labels) slots.push_back({{category, features}, shares});
      body.rules.push_back({index, slots[0].label, {slots.begin() + 1, slots.end()}, std::move(values), strict});
    }
    for (const Symbol &symbol : body.symbols) require(symbol.slot < int(set.arity), "a body names a slot that its rule lacks");
    body.prepare(models);
    set.bodies.push_back(std::move(body));
  }
  return set;
}

// Adds a derivation's values to `totals`, and its rules in preorder to `steps`.
void walk(const Nodes &nodes, uint32_t id, size_t values, std::vector<double> &totals, Steps *steps) {
  const Node &node = nodes[id];
  for (const auto &[feature, value] : node.rule->values) totals[feature] += value;
  totals[values + 1] += node.category_clashes, totals[values + 2] += node.feature_clashes;
  if (steps) steps->emplace_back(node.match, node.rule->index);
  for (size_t s = 0; s < node.rule->slots.size(); ++s) walk(nodes, node.children[s], values, totals, steps);
}

Path describe(const Chart &chart, const std::vector<uint32_t> &pieces, const Models &models, size_t values, bool derive) {
  Path path;
  auto &[words, totals, steps] = path;
  totals.resize(values + 4 + models.size());
  totals[values] = pieces.size();
  Histories histories{};
  for (size_t m = 0; m < models.size(); ++m) histories[m] = models[m]->begin_state();
  for (uint32_t piece : pieces) {
    const Text &text = chart.texts[piece];
    walk(chart.nodes, text.best_node, values, totals, derive ? &steps : nullptr);
    totals[values + 3] += text.size;
    for (uint32_t i = 0; i < text.size; ++i) {
      const Symbol &word = chart.texts.word(text, i);
      words.append(word.text).push_back(' ');
      for (size_t m = 0; m < models.size(); ++m) totals[values + 4 + m] += kLn10 * models[m]->score(histories[m], word.ids[m]);
    }
  }
  for (size_t m = 0; m < models.size(); ++m) totals[values + 4 + m] += kLn10 * models[m]->score(histories[m], models[m]->end_word());
  return path;
}

std::vector<Path> search(uint32_t length, std::vector<MatchRow> rows, const RuleSet &unary, const Models &models,
                         const std::vector<float> &vector, const std::vector<uint64_t> &fields, size_t beam, size_t glue_beam,
                         size_t nbest, size_t derived) {
  require(unary.bodies.empty() || unary.arity == 1, "a unary rule has one slot");
  std::vector<Match> matches;
  matches.reserve(rows.size());
  for (auto &[rules, start, stop, gaps] : rows) {
    require(rules && start < stop && stop <= length, "a match must lie within the input");
    require(rules->bodies.empty() || gaps.size() == 2 * rules->arity, "a match needs one gap for each slot");
    for (size_t g = 0; g + 1 < gaps.size(); g += 2)
      require(start <= gaps[g] && gaps[g] < gaps[g + 1] && gaps[g + 1] <= stop && gaps[g + 1] - gaps[g] < stop - start,
              "a gap must be a proper part of its match");
    matches.push_back({rules, start, stop, std::move(gaps)});
  }
  const size_t values = vector.size() - 4 - models.size();
  const float *own = vector.data() + values;
  const Weights weights{{vector.data(), own}, {own + 4, own + 4 + models.size()}, own[0], own[1], own[2], own[3]};
  Chart chart(models, weights, fields, beam);
  chart.fill(length, matches, unary);
  std::vector<Path> paths;
  for (const auto &pieces : Glue(chart, models, weights).run(length, glue_beam, nbest))
    paths.push_back(describe(chart, pieces, models, values, paths.size() < derived));
  return paths;
}

}  // namespace

NB_MODULE(_chart, m) {
  nb::class_<Symbol>(m, "Symbol").def("__init__", [](Symbol *self, int slot, std::string text, const std::vector<WordId> &ids) {
    require(ids.size() <= kMaxModels, "a chart search takes at most 4 language models");
    const uint64_t hash = hash_text(text);
    new (self) Symbol{slot, std::move(text), hash, {}};
    std::copy(ids.begin(), ids.end(), self->ids.begin());
  });
  nb::class_<RuleSet>(m, "RuleSet");
  m.def("compile", &compile);
  m.def("search", &search, nb::call_guard<nb::gil_scoped_release>());
}
