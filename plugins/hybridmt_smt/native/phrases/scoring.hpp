// Scores the translations of a source phrase from samples of its occurrences.
// Each estimate is smoothed toward a coarser one, and the coarsest toward the lexical weight.
#pragma once

#include "phrases/neighbours.hpp"
#include "phrases/network.hpp"

namespace hybridmt {

struct Sampling {
  uint32_t max_length, sample, context_sample, similar_sample, candidates, slack, neighbours;
  uint32_t context_view;  // the view in which the words beside a phrase must match
  float smoothing, context_smoothing, similar_smoothing, sharpness, echo_sharpness, pair_share, inexact, predicted_turns;
};

constexpr uint32_t kMaxViews = 5;
// After these come each view's probability of the target given the source.
enum Feature {
  kBackward, kStemForward, kSimilar, kSimilarStem, kLeft, kRight, kNearest, kRarePair, kRareSource, kCoherence,
  kInexact, kDropped, kContextEnding, kContextInsertion,
  kSourceScores, kTargetScores = kSourceScores + kWordScores, kForward = kTargetScores + kWordScores
};
// The samples: one for each view, then those chosen by the input's context.
enum Channel { kSimilarSentences = kMaxViews, kSameLeft, kSameRight, kChannels };

struct Candidate {
  Occurrence example;  // the most exact occurrence with the best lexical weight
  uint64_t stems;
  uint32_t inexact;  // how many words of the example differ from the input's
  float lexical, nearest;
  float counts[kChannels], turns[2][3];
  float features[kForward + kMaxViews], reordering[6], promise;
};

// Works on one input sentence, given as the ids of each view between two sentence boundaries.
class PhraseScorer {
 public:
  // `forms` are the words to copy. Without them only the samples of the views are drawn.
  PhraseScorer(const Corpus &corpus, const Sampling &sampling, std::vector<std::vector<uint32_t>> words,
               const std::vector<std::string> *forms, const Neighbours *neighbours);

  // The best translations of `length` words from `start`, counted with the boundary, given each view's matches.
  const std::vector<Candidate> &score(uint32_t start, uint32_t length, const Matches *matches);
  // The text of a target word of an occurrence of the phrase last scored.
  std::string word(Occurrence pair, uint32_t position) const;

 private:
  void sample(uint32_t channel, const View &view, Matches matches, uint32_t shift, uint32_t size);
  void sample_similar(Matches matches);
  void count(uint32_t channel, uint32_t position, float weight, float similarity);
  uint32_t mismatches(uint32_t position) const;
  Candidate &candidate_of(Occurrence pair, uint32_t inexact);
  void estimate_forward(Candidate &candidate) const;
  void estimate_stems();
  void estimate_rest(Candidate &candidate) const;

  const Corpus &corpus_;
  const Sampling &sampling_;
  const std::vector<std::vector<uint32_t>> words_;
  const std::vector<std::string> *forms_;
  const Neighbours *neighbours_;
  uint32_t start_ = 0, length_ = 0;
  // For each channel: the weight of the occurrences that gave a pair, those tried, and how many each stands for.
  float totals_[kChannels], tried_[kChannels], scales_[kChannels], turns_[2][3];
  uint32_t channel_of_[kMaxViews];  // A view that would add little borrows the sample of a finer one.
  std::vector<Candidate> candidates_;
  FlatMap<uint32_t> by_words_;
  FlatMap<std::array<float, 2>> by_stems_;
};

// Adds an option for each translation; `network` may be null. `ids` has, for each target position, its id in each language model.
void collect(const Corpus &corpus, const Network *network, const Sampling &sampling, Chart &chart, const std::vector<std::string> &forms,
             const std::vector<std::vector<std::string>> &views, Span<WordId> ids, uint32_t first_feature);

struct ScoredPair {
  std::vector<std::string> source, target;
  std::vector<Link> links;
  std::vector<float> features, reordering;
  std::vector<uint32_t> positions;  // of the target words in the corpus
};

// The pairs of all phrases of the finest view that start with the word numbered `word`.
std::vector<ScoredPair> pairs_from(const Corpus &corpus, const Sampling &sampling, uint32_t word);

}  // namespace hybridmt
