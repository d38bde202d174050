// A small feed-forward network that reads the words around a source word, and predicts how that word
// is translated: with which ending (Chahuneau et al. 2013), after which inserted word, and in which
// orientation. Training is linear in the number of steps.
#pragma once

#include "phrases/corpus.hpp"

namespace hybridmt {

// A token's labels are below these counts. Ending 0 is for an unlinked word, insertion 0 for none.
constexpr uint32_t kEndings = 100, kInsertions = 18;

class Network {
 public:
  static constexpr uint32_t kHidden = 64;
  // Where each softmax starts among the outputs.
  enum Head : uint32_t { kEnding = 0, kInsertion = kEndings, kArrival = kInsertion + kInsertions, kDeparture = kArrival + 3, kOutputs = kDeparture + 3 };
  using Vector = std::array<float, kHidden>;
  using Prediction = std::array<float, kOutputs>;

  // Stochastic gradient descent over about `steps` source words, in a fixed order.
  static std::vector<Vector> train(const Corpus &corpus, uint32_t view, uint64_t steps, float rate);

  // `rows` are one for each output, and then the hashed embeddings.
  Network(const Corpus &corpus, uint32_t view, Span<Vector> rows);

  // Log probabilities for each word, and zeros for the boundary on either side. `words` are keys of the network's view.
  std::vector<Prediction> predict(const std::vector<std::string> &words) const;

 private:
  static constexpr uint32_t kInputs = 16, kWindow = 7;  // The first inputs are the window's words.
  struct Keys { uint64_t word, ending, beginning; };
  using Inputs = std::array<uint32_t, kInputs>;

  Keys keys(std::string_view word) const;
  uint32_t row(uint64_t key, uint32_t role) const { return kOutputs + slot_of(combine(key, role), rows_.size - kOutputs); }
  Inputs inputs(const Keys *sentence, int length, int position) const;
  Prediction probabilities(const Inputs &inputs, Vector &hidden) const;
  void learn(Vector *rows, const Inputs &inputs, uint32_t position, float rate, uint64_t &random) const;

  const Corpus &corpus_;
  const View &view_;
  Span<Vector> rows_;
};

}  // namespace hybridmt
