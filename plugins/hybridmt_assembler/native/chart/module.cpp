#include "chart/bindings.hpp"
#include "chart/glue.hpp"
#include "chart/index.hpp"

using namespace hybridmt;

namespace {

using LabelRow = std::tuple<uint32_t, uint64_t, bool>;
using RuleRow = std::tuple<std::string_view, nb::handle, nb::dict, nb::handle, bool>;  // body, labels, values, origin, strict
using MatchRow = std::pair<const RuleSet *, std::vector<uint32_t>>;
using Steps = std::vector<std::tuple<int, uint32_t, uint32_t, uint32_t>>;
using Path = std::tuple<std::string, std::vector<double>, Steps>;

// The root's label, and then each slot's.
struct Labels {
  Label root;
  std::vector<Slot> slots;
};

Labels read_labels(const std::vector<LabelRow> &rows) {
  require(rows.size() - 1 <= kMaxSlots, "a rule has a root and at most 7 slots");
  std::vector<Slot> all;
  for (const auto &[category, features, shares] : rows) all.push_back({{category, features}, shares});
  return {all[0].label, {all.begin() + 1, all.end()}};
}

Body read_body(std::string_view text, size_t arity, nb::handle symbol_of, const Models &models) {
  Body body;
  body.symbols.reserve(std::count(text.begin(), text.end(), ' ') + 1);
  each_symbol(text, [&](std::string_view symbol) { body.symbols.push_back(nb::cast<const Symbol &>(symbol_of(symbol))); });
  for (const Symbol &symbol : body.symbols) require(symbol.slot < int(arity), "a body names a slot that its rule lacks");
  body.prepare(models);
  return body;
}

RuleSet compile(const std::vector<RuleRow> &rows, nb::callable symbol_of, nb::callable labels_of, nb::dict features, const Models &models) {
  RuleSet set;
  std::vector<std::string_view> texts;  // of the bodies
  for (uint32_t index = 0; index < rows.size(); ++index) {
    const auto &[text, label_text, values, origin, strict] = rows[index];
    Labels labels = nb::cast<const Labels &>(labels_of(label_text));
    if (!index) set.arity = labels.slots.size();
    require(labels.slots.size() == set.arity, "the rules of a set have the same number of slots");
    Rule rule{index, labels.root, std::move(labels.slots), {}, strict};
    rule.values.reserve(values.size());
    for (const auto [name, value] : values) rule.values.emplace_back(nb::cast<uint32_t>(features[name]), nb::cast<double>(value));
    const size_t place = std::find(texts.begin(), texts.end(), text) - texts.begin();
    if (place == texts.size()) texts.push_back(text), set.bodies.push_back(read_body(text, set.arity, symbol_of, models));
    set.bodies[place].rules.push_back(std::move(rule));
  }
  return set;
}

// The matches point into `rows`.
std::vector<Match> read_matches(const std::vector<MatchRow> &rows, uint32_t length) {
  std::vector<Match> matches;
  for (uint32_t row = 0; row < rows.size(); ++row) {
    const auto &[rules, places] = rows[row];
    require(rules, "a match needs rules");
    if (rules->bodies.empty()) continue;
    const size_t stride = 2 + 2 * rules->arity;
    require(places.size() % stride == 0, "a match needs one gap for each slot");
    for (size_t at = 0; at < places.size(); at += stride) {
      const uint32_t start = places[at], stop = places[at + 1], *gaps = places.data() + at + 2;
      require(start < stop && stop <= length, "a match must lie within the input");
      for (size_t g = 0; g < 2 * rules->arity; g += 2)
        require(start <= gaps[g] && gaps[g] < gaps[g + 1] && gaps[g + 1] <= stop && gaps[g + 1] - gaps[g] < stop - start,
                "a gap must be a proper part of its match");
      matches.push_back({rules, row, start, stop, gaps});
    }
  }
  return matches;
}

// Adds a derivation's values to `totals`, and its rules in preorder to `steps`.
void walk(const Chart &chart, uint32_t id, size_t values, std::vector<double> &totals, Steps *steps) {
  const Node &node = chart.nodes[id];
  for (const auto &[feature, value] : node.rule->values) totals[feature] += value;
  totals[values + 1] += node.category_clashes, totals[values + 2] += node.feature_clashes;
  if (steps && node.match < 0) steps->emplace_back(-1, node.rule->index, 0, 0);
  else if (steps) {
    const Match &match = chart.match(node.match);
    steps->emplace_back(match.row, node.rule->index, match.start, match.stop);
  }
  for (size_t s = 0; s < node.rule->slots.size(); ++s) walk(chart, node.children[s], values, totals, steps);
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
    walk(chart, text.best_node, values, totals, derive ? &steps : nullptr);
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

std::vector<Path> search(uint32_t length, const std::vector<MatchRow> &rows, const RuleSet &unary, const Models &models,
                         const std::vector<float> &vector, const std::vector<uint64_t> &fields, size_t beam, size_t glue_beam,
                         size_t nbest, size_t derived) {
  require(unary.bodies.empty() || unary.arity == 1, "a unary rule has one slot");
  const std::vector<Match> matches = read_matches(rows, length);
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
  bind_index(m);
  nb::class_<Symbol>(m, "Symbol").def("__init__", [](Symbol *self, int slot, std::string text, const std::vector<WordId> &ids) {
    require(ids.size() <= kMaxModels, "a chart search takes at most 4 language models");
    const uint64_t hash = hash_text(text);
    new (self) Symbol{slot, std::move(text), hash, {}};
    std::copy(ids.begin(), ids.end(), self->ids.begin());
  });
  nb::class_<Labels>(m, "Labels").def("__init__", [](Labels *self, const std::vector<LabelRow> &rows) { new (self) Labels(read_labels(rows)); });
  nb::class_<RuleSet>(m, "RuleSet");
  m.def("compile", &compile);
  m.def("search", &search, nb::call_guard<nb::gil_scoped_release>());
}
