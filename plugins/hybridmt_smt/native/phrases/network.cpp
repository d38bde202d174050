#include "phrases/network.hpp"

#include <cmath>

namespace hybridmt {
namespace {

using Vector = Network::Vector;
constexpr uint32_t kHeads[] = {Network::kEnding, Network::kInsertion, Network::kArrival, Network::kDeparture, Network::kOutputs};
constexpr uint32_t kRare = 2;      // A word seen no more often is known by its ending and beginning.
constexpr uint64_t kRareWord = 2;
constexpr uint32_t kDropout = 10;  // One word in so many is taken for a rare one.
constexpr float kOutputRate = 0.2f;  // Output rows are met far more often than embeddings.
constexpr float kNegligible = 0.004f;  // an error that is not worth a pass over its row

float dot(const Vector &a, const Vector &b) {
  using Lanes = float __attribute__((vector_size(16), aligned(4)));
  Lanes sum{};
  for (size_t i = 0; i < a.size(); i += 4) sum += *reinterpret_cast<const Lanes *>(&a[i]) * *reinterpret_cast<const Lanes *>(&b[i]);
  return sum[0] + sum[1] + sum[2] + sum[3];
}

void add(Vector &__restrict to, const Vector &__restrict from, float factor) {
  for (size_t i = 0; i < to.size(); ++i) to[i] += factor * from[i];
}

// (1 + x/256)^256, which is near enough for a softmax and can be vectorised.
float rough_exp(float x) {
  x = 1 + std::max(x, -30.0f) / 256;
  for (int i = 0; i < 8; ++i) x *= x;
  return x;
}

uint64_t draw(uint64_t &random) { return mix(random += 0x9E3779B97F4A7C15ull); }

}  // namespace

Network::Network(const Corpus &corpus, uint32_t view, Span<Vector> rows) : corpus_(corpus), view_(corpus.views.at(view)), rows_(rows) {
  if (rows.size <= kOutputs) throw std::invalid_argument("its network is cut short");
}

Network::Keys Network::keys(std::string_view word) const {
  const auto inside_letter = [&](size_t i) { return i < word.size() && (word[i] & 0xC0) == 0x80; };
  size_t ending = word.size(), beginning = 0;
  for (int letters = 0; letters < 2 && ending; letters += !inside_letter(ending)) --ending;
  for (int letters = 0; letters < 5 && beginning < word.size(); letters += !inside_letter(beginning)) ++beginning;
  const bool common = view_.narrow({}, 0, view_.vocabulary.find(word)).size() > kRare;
  return {common ? hash_text(word) : kRareWord, hash_text(word.substr(ending)), hash_text(word.substr(0, beginning))};
}

Network::Inputs Network::inputs(const Keys *sentence, int length, int position) const {
  const auto at = [&](int offset) { return position + offset < 0 || position + offset >= length ? Keys{} : sentence[position + offset]; };
  Inputs found;
  uint32_t count = 0;
  const auto take = [&](uint64_t key) { found[count] = row(key, count), ++count; };
  for (int offset = -3; offset <= 3; ++offset) take(at(offset).word);
  for (int offset = -2; offset <= 2; ++offset) take(at(offset).ending);
  take(at(0).beginning);
  take(sentence[0].word);
  take(sentence[length - 1].ending);
  take(std::min(position, 4) * 8 + std::min(length - 1 - position, 4));
  return found;
}

Network::Prediction Network::probabilities(const Inputs &inputs, Vector &hidden) const {
  Prediction prediction;
  hidden = {};
  for (uint32_t input : inputs) add(hidden, rows_[input], 1);
  for (float &unit : hidden) unit = std::max(unit, 0.1f * unit);
  hidden[0] = 1;  // the outputs' bias
  for (uint32_t output = 0; output < kOutputs; ++output) prediction[output] = dot(hidden, rows_[output]);
  for (int head = 0; head < 4; ++head) {
    float *first = &prediction[kHeads[head]], *last = first + (kHeads[head + 1] - kHeads[head]);
    const float top = *std::max_element(first, last);
    for (float *value = first; value < last; ++value) *value = rough_exp(*value - top);
    const float share = 1 / std::accumulate(first, last, 0.0f);
    for (float *value = first; value < last; ++value) *value *= share;
  }
  return prediction;
}

std::vector<Network::Prediction> Network::predict(const std::vector<std::string> &words) const {
  std::vector<Keys> sentence;
  for (const std::string &word : words) sentence.push_back(keys(word));
  std::vector<Prediction> predictions(words.size() + 2);
  for (size_t i = 0; i < words.size(); ++i) {
    Vector hidden;
    predictions[i + 1] = probabilities(inputs(sentence.data(), words.size(), i), hidden);
    for (float &value : predictions[i + 1]) value = std::log(value + 1e-3f);
  }
  return predictions;
}

void Network::learn(Vector *rows, const Inputs &inputs, uint32_t position, float rate, uint64_t &random) const {
  Vector hidden, slope{};
  Prediction errors = probabilities(inputs, hidden);
  const auto classify = [&](int head, uint32_t label) {
    errors[kHeads[head] + label] -= 1;
    for (uint32_t output = kHeads[head]; output < kHeads[head + 1]; ++output)
      if (std::abs(errors[output]) > kNegligible) {
        add(slope, rows[output], errors[output]);
        add(rows[output], hidden, -rate * kOutputRate * errors[output]);
      }
  };
  const Token &token = corpus_.source[position];
  classify(0, token.linked() ? corpus_.target[draw(random) >> 63 ? token.first : token.last].ending : 0);
  classify(1, token.linked() ? corpus_.target[token.first - 1].insertion : 0);
  if (token.linked()) {
    const Occurrence pair{position, 1, token.first, token.last - token.first + 1};
    classify(2, corpus_.orientation(pair, -1));
    classify(3, corpus_.orientation(pair, 1));
  }
  for (uint32_t unit = 0; unit < kHidden; ++unit) slope[unit] = std::clamp(slope[unit], -2.0f, 2.0f) * (hidden[unit] > 0 ? 1 : 0.1f);
  slope[0] = 0;
  for (uint32_t input : inputs) add(rows[input], slope, -rate);
}

std::vector<Vector> Network::train(const Corpus &corpus, uint32_t view, uint64_t steps, float rate) {
  std::vector<Vector> rows(kOutputs + std::clamp<size_t>(corpus.source.size / 4, 1 << 10, 1 << 18));
  uint64_t random = 0;
  for (size_t index = 0; index < rows.size(); ++index)
    for (float &value : rows[index]) value = (slot_of(draw(random), 2001) - 1000.0f) * (index < kOutputs ? 2e-4f : 2e-5f);
  const Network network(corpus, view, {rows.data(), rows.size()});
  const View &text = network.view_;
  std::vector<Keys> vocabulary, sentence;
  for (uint32_t word = 0; word < text.vocabulary.size(); ++word) vocabulary.push_back(network.keys(text.vocabulary[word]));
  std::vector<uint32_t> starts;
  for (uint32_t position = 1; position < text.text.size; ++position)
    if (text.text[position] && !text.text[position - 1]) starts.push_back(position);
  std::vector<Inputs> inputs;
  for (uint64_t step = 0; step < steps && !starts.empty();) {
    for (size_t i = starts.size(); i > 1; --i) std::swap(starts[i - 1], starts[slot_of(draw(random), i)]);
    for (size_t next = 0; next < starts.size() && step < steps; ++next) {
      sentence.clear(), inputs.clear();
      for (uint32_t position = starts[next]; text.text[position]; ++position) sentence.push_back(vocabulary[text.text[position]]);
      for (size_t i = 0; i < sentence.size(); ++i) {
        Inputs &seen = inputs.emplace_back(network.inputs(sentence.data(), sentence.size(), i));
        for (uint32_t role = 0; role < kWindow; ++role)
          if (!slot_of(draw(random), kDropout)) seen[role] = network.row(kRareWord, role);
        for (uint32_t input : seen) __builtin_prefetch(&rows[input]), __builtin_prefetch(&rows[input][kHidden / 2]);
      }
      const float remaining = 1 - float(step) / steps;
      for (size_t i = 0; i < sentence.size(); ++i, ++step) network.learn(rows.data(), inputs[i], starts[next] + i, rate * remaining, random);
    }
  }
  return rows;
}

}  // namespace hybridmt
