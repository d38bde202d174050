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
    std::fill(steps_.begin(), steps_.end(), Cached{});
    numbers_.clear(), states_.clear(), scratch_.clear(), end_ids_.clear();
    for (const NgramModel *language : model.language_models) {
      scratch_.push_back(language->begin_state());
      end_ids_.push_back(language->end_word());
    }
    scratch_.push_back(chart.echo.advance(0, Echo::kBoundary));
    number();
  }

  Step advance(uint32_t context, uint32_t option_index) {
    Cached &cached = steps_[place(context, option_index)];
    if (cached.context == context && cached.option == option_index) return cached.step;
    Step &step = (cached = {context, option_index}).step;
    const Option &option = chart_->options[option_index];
    load(context);
    step.score = model_->language(scratch_.data(), chart_->ids.data() + option.first_word * chart_->model_count, option.word_count);
    for (uint32_t w = 0; w < option.word_count; ++w) step.score += hear(chart_->words[option.first_word + w].hash);
    step.next = number();
    return step;
  }

  float finish(uint32_t context) {
    load(context);
    return model_->language(scratch_.data(), end_ids_.data(), 1) + hear(Echo::kBoundary);
  }

  // The search waits mostly for memory, so it asks early for what a step will read.
  void prefetch(uint32_t context, uint32_t option_index) const {
    const Cached &cached = steps_[place(context, option_index)];
    const Option &option = chart_->options[option_index];
    if ((cached.context == context && cached.option == option_index) || !option.word_count) return;
    for (size_t m = 0; m < chart_->model_count; ++m)
      model_->language_models[m]->prefetch(states_[context * scratch_.size() + m], chart_->ids[option.first_word * chart_->model_count + m]);
  }

 private:
  struct Cached { uint32_t context = kNone, option; Step step; };
  static constexpr int kCacheBits = 13;  // small enough to stay near the processor

  static size_t place(uint32_t context, uint32_t option) { return (context * 0x9E3779B1u + option * 0x85EBCA77u) >> (32 - kCacheBits); }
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
  std::vector<Cached> steps_ = std::vector<Cached>(1 << kCacheBits);
  FlatMap<uint32_t> numbers_;
  std::vector<LmState> states_, scratch_;  // each model's state, then the echo's
  std::vector<WordId> end_ids_;
};

}  // namespace hybridmt
