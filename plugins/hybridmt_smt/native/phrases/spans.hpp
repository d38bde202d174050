// A chart under one set of weights: the best options of each span, and the future cost of a gap.
#pragma once

#include <cmath>
#include <numeric>
#include <tuple>

#include "phrases/model.hpp"

namespace hybridmt {

constexpr float kImpossible = -1e30f;

// All words before `gap` are translated; bit k of `bits` stands for the word at `gap + k`.
struct Coverage {
  uint32_t gap = 0;
  uint64_t bits = 0;

  Coverage with(uint32_t start, uint32_t stop) const {
    if (start != gap) return {gap, bits | ((1ull << (stop - start)) - 1) << (start - gap)};
    const uint64_t rest = stop - gap < 64 ? bits >> (stop - gap) : 0;
    const int run = __builtin_ctzll(~rest);
    return {stop + run, rest >> run};
  }
  bool operator==(const Coverage &other) const { return gap == other.gap && bits == other.bits; }
};

class Spans {
 public:
  struct Choice {
    uint32_t option, start, stop;
    float score, estimate;  // without the language models, and with what they say out of context
    float arriving[kOrientations], leaving[kOrientations];
    uint64_t state;  // what the next phrase's reordering score depends on
  };
  struct Range { uint32_t stop, first, count; };  // of choices, best first

  std::vector<Choice> choices;  // The first stands before the sentence.

  void prepare(const Model &model, const Chart &chart, uint32_t option_limit, uint32_t window) {
    weigh_echo(model, chart.echo);
    ranked_.clear();
    for (uint32_t option = 0; option < chart.options.size(); ++option) ranked_.push_back(weigh(model, chart, option));
    order_.resize(ranked_.size());
    std::iota(order_.begin(), order_.end(), 0);
    std::sort(order_.begin(), order_.end(), [&](uint32_t i, uint32_t j) {
      const Choice &a = ranked_[i], &b = ranked_[j];
      return std::tie(a.start, a.stop, b.estimate, i) < std::tie(b.start, b.stop, a.estimate, j);
    });
    choices.assign(1, Choice{});
    starting_.assign(chart.length, {});
    for (uint32_t index : order_) {
      const Choice &choice = ranked_[index];
      std::vector<Range> &ranges = starting_[choice.start];
      if (ranges.empty() || ranges.back().stop != choice.stop) ranges.push_back({choice.stop, uint32_t(choices.size()), 0});
      if (ranges.back().count == option_limit) continue;
      ++ranges.back().count;
      choices.push_back(choice);
    }
    estimate_gaps(chart.length, window);
  }

  const std::vector<Range> &starting_at(uint32_t start) const { return starting_[start]; }
  float echo(uint32_t node) const { return echo_[node]; }

  float future(Coverage coverage) const {
    float total = 0;
    uint32_t position = coverage.gap;
    for (uint64_t bits = coverage.bits; bits;) {
      const int open = __builtin_ctzll(bits), closed = __builtin_ctzll(~(bits >> open));
      total += gaps_[position * stride_ + open];
      position += open + closed;
      bits = bits >> open >> closed;
    }
    return total + tails_[position];
  }

 private:
  void weigh_echo(const Model &model, const Echo &echo) {
    echo_.assign(1, 0);
    for (size_t id = 1; id < echo.nodes.size(); ++id) {
      const Echo::Node &node = echo.nodes[id];
      echo_.push_back(echo_[node.shorter] + node.gain * model.weights[model.first_echo + node.order - 1]);
    }
  }

  Choice weigh(const Model &model, const Chart &chart, uint32_t index) {
    const Option &option = chart.options[index];
    const float *features = chart.features.data() + size_t(index) * chart.width;
    const float counts = model.weights[model.words] * option.word_count + model.weights[model.phrases];
    Choice choice{index, option.start, option.stop, std::inner_product(features, features + chart.width, model.weights.data(), counts)};
    states_.assign(chart.model_count, 0);
    choice.estimate = choice.score + model.language(states_.data(), chart.ids.data() + option.first_word * chart.model_count, option.word_count);
    for (uint32_t w = 0, node = 0; w < option.word_count; ++w)
      choice.estimate += echo_[node = chart.echo.advance(node, chart.words[option.first_word + w].hash)];
    choice.state = combine(option.stop, model.first_model > model.width ? option.start : 0);
    for (int turn = 0; turn < kOrientations; ++turn) {
      const auto weighted = [&](int slot) { return slot < 0 ? 0 : model.weights[model.width + slot] * option.reordering[slot]; };
      choice.arriving[turn] = weighted(model.slots[turn]);
      choice.leaving[turn] = weighted(model.slots[kOrientations + turn]);
      uint32_t pattern;
      std::memcpy(&pattern, &choice.leaving[turn], sizeof pattern);
      choice.state = combine(choice.state, pattern);
    }
    return choice;
  }

  // An inner gap is never wider than the reordering window, so this is linear in the length.
  void estimate_gaps(uint32_t length, uint32_t window) {
    stride_ = window + 1;
    gaps_.assign(size_t(length + 1) * stride_, kImpossible);
    tails_.assign(length + 1, kImpossible);
    tails_[length] = gaps_[size_t(length) * stride_] = 0;
    for (uint32_t start = length; start--;) {
      float *row = &gaps_[size_t(start) * stride_];
      row[0] = 0;
      for (const Range &range : starting_[start]) {
        const float best = choices[range.first].estimate;
        tails_[start] = std::max(tails_[start], best + tails_[range.stop]);
        for (uint32_t size = range.stop - start, width = size; width <= window; ++width)
          row[width] = std::max(row[width], best + gaps_[size_t(range.stop) * stride_ + width - size]);
      }
    }
  }

  std::vector<Choice> ranked_;
  std::vector<uint32_t> order_;
  std::vector<LmState> states_;
  std::vector<std::vector<Range>> starting_;
  std::vector<float> echo_, gaps_, tails_;
  size_t stride_ = 0;
};

}  // namespace hybridmt
