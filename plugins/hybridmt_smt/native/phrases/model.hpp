// The log-linear model of a phrase-based translation (Koehn et al. 2003).
#pragma once

#include "phrases/chart.hpp"

namespace hybridmt {

enum Orientation { kMonotone, kSwap, kJumpLeft, kJumpRight, kOrientations };

inline Orientation orientation(uint32_t last_start, uint32_t last_stop, uint32_t start, uint32_t stop) {
  return start == last_stop ? kMonotone : stop == last_start ? kSwap : start > last_stop ? kJumpRight : kJumpLeft;
}

// A feature vector holds, in order: the options' own features, lexicalised reordering, the language
// models, the echo of each order, distortion, and the numbers of words and of phrases.
struct Model {
  // For the phrase after a step and then for the phrase before it, the reordering score that each
  // orientation takes; -1 for none.
  using Slots = std::array<int, 2 * kOrientations>;

  Model(uint32_t width, std::vector<const NgramModel *> models, Slots slots, std::vector<float> values)
      : width(width), language_models(std::move(models)), slots(slots), weights(std::move(values)),
        first_model(width + *std::max_element(slots.begin(), slots.end()) + 1),
        first_echo(first_model + language_models.size()), distortion(first_echo + Echo::kOrder),
        words(distortion + 1), phrases(words + 1) {
    if (first_model > width + kMaxReordering || weights.size() != phrases + 1)
      throw std::invalid_argument("the weights do not match the features");
  }

  // The weighted score of `count` words, given as one id for each model. It advances `states`.
  float language(LmState *states, const WordId *ids, uint32_t count) const {
    const size_t size = language_models.size();
    float total = 0;
    for (uint32_t word = 0; word < count; ++word)
      for (size_t m = 0; m < size; ++m) {
        total += weights[first_model + m] * language_models[m]->score(states[m], ids[word * size + m]);
        if (word + 1 < count) language_models[m]->prefetch(states[m], ids[(word + 1) * size + m]);
      }
    return total * kLn10;
  }

  const uint32_t width;
  const std::vector<const NgramModel *> language_models;
  const Slots slots;
  const std::vector<float> weights;
  const uint32_t first_model, first_echo, distortion, words, phrases;
};

// The options of a translation in target order, and its features.
struct Derivation {
  std::vector<uint32_t> options;
  std::vector<float> features;
  double score = 0;
};

inline Derivation derive(const Model &model, const Chart &chart, std::vector<uint32_t> options) {
  Derivation result{std::move(options), std::vector<float>(model.weights.size())};
  std::vector<float> &features = result.features;
  uint32_t echo = chart.echo.advance(0, Echo::kBoundary);
  const auto hear = [&](uint64_t word) {
    echo = chart.echo.advance(echo, word);
    for (uint32_t node = echo; node; node = chart.echo.nodes[node].shorter)
      features[model.first_echo + chart.echo.nodes[node].order - 1] += chart.echo.nodes[node].gain;
  };
  const Option opening{}, *last = &opening;
  for (uint32_t index : result.options) {
    const Option &option = chart.options[index];
    for (uint32_t f = 0; f < chart.width; ++f) features[f] += chart.features[size_t(index) * chart.width + f];
    const Orientation turn = orientation(last->start, last->stop, option.start, option.stop);
    if (const int slot = model.slots[turn]; slot >= 0) features[model.width + slot] += option.reordering[slot];
    if (const int slot = model.slots[kOrientations + turn]; slot >= 0) features[model.width + slot] += last->reordering[slot];
    features[model.distortion] -= std::abs(int(option.start) - int(last->stop));
    features[model.words] += option.word_count;
    features[model.phrases] += 1;
    for (uint32_t w = 0; w < option.word_count; ++w) hear(chart.words[option.first_word + w].hash);
    last = &option;
  }
  hear(Echo::kBoundary);
  for (size_t m = 0; m < chart.model_count; ++m) {
    const NgramModel &language = *model.language_models[m];
    LmState state = language.begin_state();
    double total = 0;
    for (uint32_t index : result.options)
      for (uint32_t w = 0; w < chart.options[index].word_count; ++w)
        total += language.score(state, chart.ids[(chart.options[index].first_word + w) * chart.model_count + m]);
    features[model.first_model + m] = (total + language.score(state, language.end_word())) * kLn10;
  }
  for (size_t f = 0; f < features.size(); ++f) result.score += double(features[f]) * model.weights[f];
  return result;
}

}  // namespace hybridmt
