// The rules of a chart search, grouped by the words that they write.
#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "ngram/model.hpp"

namespace hybridmt {

constexpr size_t kMaxModels = 4, kMaxSlots = 7;
using Models = std::vector<const NgramModel *>;

// `features` has a bit for each value that is still possible. A slot of category 0 takes any.
struct Label {
  uint32_t category;
  uint64_t features;
};

// A slot that `shares` unifies its features with the root's.
struct Slot {
  Label label;
  bool shares;
};

// A word, or with `slot` >= 0 the place of that slot's words.
struct Symbol {
  int slot;
  std::string text;
  uint64_t hash;
  std::array<WordId, kMaxModels> ids;
};

// A strict rule does not apply where another would count a clash.
struct Rule {
  uint32_t index;  // the caller's
  Label root;
  std::vector<Slot> slots;
  std::vector<std::pair<uint32_t, float>> values;
  bool strict;
};

// Rules that differ only in their labels and values, and so need the language models only once.
struct Body {
  std::vector<Symbol> symbols;
  std::vector<Rule> rules;
  std::array<float, kMaxModels> estimate{};  // log10 probability of the words, without context
  uint32_t words = 0;

  void prepare(const Models &models) {
    for (const Symbol &symbol : symbols) words += symbol.slot < 0;
    for (size_t m = 0; m < models.size(); ++m) {
      LmState state = 0;
      for (const Symbol &symbol : symbols)
        if (symbol.slot < 0) estimate[m] += models[m]->score(state, symbol.ids[m]);
        else state = 0;
    }
  }
};

// All rules with one input, which has `arity` slots.
struct RuleSet {
  std::vector<Body> bodies;
  size_t arity = 0;
};

// A rule set whose input covers [start, stop). `gaps` has the start and stop of each slot.
struct Match {
  const RuleSet *rules;
  uint32_t row;  // the caller's
  uint32_t start, stop;
  const uint32_t *gaps;
};

struct Weights {
  std::vector<float> values, models;
  float piece, category_clash, feature_clash, length;
};

inline uint64_t category_bit(uint32_t category) { return 1ull << (category & 63); }

// A rule under one choice of weights. `needs` has the categories that its first and last slots
// insist on, so that most parsing rules are turned down without a look at them.
struct RankedRule {
  const Rule *rule;
  float score;
  std::array<uint64_t, 2> needs;
};

// A body with its best rule first. A rule set has its most promising body first.
struct RankedBody {
  const Body *body;
  std::vector<RankedRule> rules;
  float estimate;
};

inline std::vector<RankedBody> rank(const RuleSet &rules, const Weights &weights) {
  std::vector<RankedBody> ranked;
  for (const Body &body : rules.bodies) {
    RankedBody entry{&body, {}, 0};
    entry.rules.reserve(body.rules.size());
    for (const Rule &rule : body.rules) {
      float score = 0;
      for (const auto &[feature, value] : rule.values) score += weights.values[feature] * value;
      const auto needs = [&](const Slot &slot) { return rule.strict && slot.label.category ? category_bit(slot.label.category) : 0; };
      entry.rules.push_back({&rule, score, {}});
      if (rules.arity) entry.rules.back().needs = {needs(rule.slots.front()), needs(rule.slots.back())};
    }
    std::sort(entry.rules.begin(), entry.rules.end(), [](auto &a, auto &b) { return a.score != b.score ? a.score > b.score : a.rule < b.rule; });
    entry.estimate = entry.rules[0].score + weights.length * body.words;
    for (size_t m = 0; m < weights.models.size(); ++m) entry.estimate += kLn10 * weights.models[m] * body.estimate[m];
    ranked.push_back(std::move(entry));
  }
  std::stable_sort(ranked.begin(), ranked.end(), [](auto &a, auto &b) { return a.estimate > b.estimate; });
  return ranked;
}

}  // namespace hybridmt
