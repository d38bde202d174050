// What all models remember of the words so far, as one number, with a cache of the steps taken.
// Hypotheses that differ only in their coverage take the same steps, so most are found here.
#pragma once

#include "phrases/spans.hpp"

namespace hybridmt {

class Contexts {
 public:
  struct Step { float score; uint32_t next; };

  // Context 0 is the start of the sentence.
  void reset(const Model &model, const Chart &chart, const Spans &spans) {
    model_ = &model, chart_ = &chart, spans_ = &spans;
    steps_.clear(), numbers_.clear(), states_.clear(), scratch_.clear(), end_ids_.clear();
    for (const NgramModel *language : model.language_models) {
      scratch_.push_back(language->begin_state());
      end_ids_.push_back(language->end_word());
    }
    scratch_.push_back(chart.echo.advance(0, Echo::kBoundary));
    number();
  }

  Step advance(uint32_t context, uint32_t option_index) {
    const auto [step, fresh] = steps_.insert(uint64_t(context) << 32 | option_index, {});
    if (!fresh) return step;
    const Option &option = chart_->options[option_index];
    load(context);
    step.score = model_->language(scratch_.data(), chart_->ids.data() + option.first_word * chart_->model_count, option.word_count);
    for (uint32_t w = 0; w < option.word_count; ++w) step.score += hear(chart_->words[option.first_word + w].hash);
    step.next = number();
    return step;
  }

  float finish(uint32_t context) {
    const auto [step, fresh] = steps_.insert(uint64_t(context) << 32 | kNone, {});
    if (fresh) {
      load(context);
      step.score = model_->language(scratch_.data(), end_ids_.data(), 1) + hear(Echo::kBoundary);
    }
    return step.score;
  }

 private:
  void load(uint32_t context) { std::copy_n(&states_[context * scratch_.size()], scratch_.size(), scratch_.begin()); }
  float hear(uint64_t word) { return spans_->echo(scratch_.back() = chart_->echo.advance(scratch_.back(), word)); }

  uint32_t number() {
    uint64_t hash = 0;
    for (LmState state : scratch_) hash = combine(hash, state);
    const auto [context, fresh] = numbers_.insert(hash, states_.size() / scratch_.size());
    if (fresh) states_.insert(states_.end(), scratch_.begin(), scratch_.end());
    return context;
  }

  const Model *model_;
  const Chart *chart_;
  const Spans *spans_;
  FlatMap<Step> steps_;
  FlatMap<uint32_t> numbers_;
  std::vector<LmState> states_, scratch_;  // each model's state, then the echo's
  std::vector<WordId> end_ids_;
};

}  // namespace hybridmt
