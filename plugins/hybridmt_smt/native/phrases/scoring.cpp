#include "phrases/scoring.hpp"

#include <cmath>
#include <tuple>

namespace hybridmt {
namespace {

constexpr float kUsualTurns[3] = {0.7f, 0.1f, 0.2f};

float smoothed(float count, float total, float prior, float strength) { return (count + strength * prior) / (total + strength); }
float safe_log(float value) { return std::log(std::max(value, 1e-20f)); }

}  // namespace

PhraseScorer::PhraseScorer(const Corpus &corpus, const Sampling &sampling, std::vector<std::vector<uint32_t>> words,
                           const std::vector<std::string> *forms, const Neighbours *neighbours)
    : corpus_(corpus), sampling_(sampling), words_(std::move(words)), forms_(forms), neighbours_(neighbours) {}

const std::vector<Candidate> &PhraseScorer::score(uint32_t start, uint32_t length, const Matches *matches) {
  start_ = start, length_ = length;
  candidates_.clear(), by_words_.clear();
  std::fill_n(totals_, kChannels, 0), std::fill_n(tried_, kChannels, 0), std::fill_n(scales_, kChannels, 1);
  std::fill_n(turns_[0], 3, 0), std::fill_n(turns_[1], 3, 0);
  const uint32_t views = words_.size();
  for (uint32_t v = 0; v < views; ++v) {
    const bool enough = v && (matches[v].size() == matches[v - 1].size() || matches[v - 1].size() >= sampling_.sample);
    channel_of_[v] = enough ? channel_of_[v - 1] : v;
    if (!enough) sample(v, corpus_.views[v], matches[v], 0, sampling_.sample);
  }
  if (forms_) {
    const View &view = corpus_.views[sampling_.context_view];
    const uint32_t *words = &words_[sampling_.context_view][start];
    sample(kSameLeft, view, view.find(words - 1, length + 1), 1, sampling_.context_sample);
    sample(kSameRight, view, view.narrow(matches[sampling_.context_view], length, words[length]), 0, sampling_.context_sample);
    if (neighbours_) sample_similar(matches[views - 1]);
  }
  for (Candidate &candidate : candidates_) estimate_forward(candidate);
  estimate_stems();
  if (candidates_.size() > sampling_.candidates) {
    std::stable_sort(candidates_.begin(), candidates_.end(), [](const Candidate &a, const Candidate &b) { return a.promise > b.promise; });
    candidates_.resize(sampling_.candidates);
  }
  for (Candidate &candidate : candidates_) estimate_rest(candidate);
  return candidates_;
}

// Even steps through the suffix array spread the sample over the words that follow.
void PhraseScorer::sample(uint32_t channel, const View &view, Matches matches, uint32_t shift, uint32_t size) {
  size = std::min(size, matches.size());
  if (size) scales_[channel] = float(matches.size()) / size;
  for (uint64_t i = 0; i < size; ++i)
    count(channel, view.suffixes[matches.first + (2 * i + 1) * matches.size() / (2 * size)] + shift, 1, 0);
}

void PhraseScorer::sample_similar(Matches matches) {
  for (const auto &[similarity, suffix] : neighbours_->nearest_matches(matches, sampling_.similar_sample)) {
    const uint32_t position = corpus_.views.back().suffixes[suffix];
    const float trust = std::pow(sampling_.inexact, mismatches(position));
    count(kSimilarSentences, position, trust * std::expm1(sampling_.sharpness * similarity), similarity);
  }
}

uint32_t PhraseScorer::mismatches(uint32_t position) const {
  const uint32_t view = std::min<uint32_t>(sampling_.context_view, words_.size() - 1);
  uint32_t different = 0;
  for (uint32_t i = 0; i < length_; ++i) different += corpus_.views[view].text[position + i] != words_[view][start_ + i];
  return different;
}

void PhraseScorer::count(uint32_t channel, uint32_t position, float weight, float similarity) {
  const uint32_t inexact = mismatches(position);
  bool usable = false;
  corpus_.extract(position, length_, sampling_.slack, [&](Occurrence pair) {
    Candidate &candidate = candidate_of(pair, inexact);
    candidate.counts[channel] += weight;
    candidate.nearest = std::max(candidate.nearest, similarity);
    for (int side = 0; side < 2 && channel < kMaxViews; ++side) {
      const int turn = pair.target_length ? corpus_.orientation(pair, 2 * side - 1) : 0;
      candidate.turns[side][turn] += 1;
      turns_[side][turn] += !usable;
    }
    usable = true;
  });
  tried_[channel] += weight;
  totals_[channel] += usable * weight;
}

Candidate &PhraseScorer::candidate_of(Occurrence pair, uint32_t inexact) {
  uint64_t words = 0, stems = 0;
  float lexical = 0;
  for (uint32_t j = pair.target; j < pair.target + pair.target_length; ++j) {
    const Token &token = corpus_.target[j];
    const uint64_t slot = token.kind == kPlain ? 0 : uint64_t(token.kind) << 48 | uint64_t(token.first - pair.source) << 32;
    words = combine(words, slot ? slot : corpus_.target_words.text[j]);
    stems = combine(stems, slot ? slot : token.stem);
    lexical += token.scores[0];
  }
  const auto [index, fresh] = by_words_.insert(words, candidates_.size());
  if (fresh) candidates_.push_back({pair, stems, inexact, lexical});
  Candidate &candidate = candidates_[index];
  if (std::tie(inexact, candidate.lexical) < std::tie(candidate.inexact, lexical))
    candidate.example = pair, candidate.inexact = inexact, candidate.lexical = lexical;
  return candidate;
}

void PhraseScorer::estimate_forward(Candidate &candidate) const {
  float *features = candidate.features;
  float probability = candidate.example.target_length ? std::exp(candidate.lexical) : 0.01f;
  for (uint32_t v = words_.size(); v--;) {
    if (channel_of_[v] == v) probability = smoothed(candidate.counts[v], totals_[v], probability, sampling_.smoothing);
    else if (v + 1 == words_.size())
      probability = smoothed(candidate.counts[channel_of_[v]], totals_[channel_of_[v]], probability, sampling_.smoothing);
    features[kForward + v] = probability;
  }
  // A pair that only the context's samples found occurs at least once.
  const float floor = candidate.inexact ? 0 : 0.5f / (totals_[0] * scales_[0] + 100);
  for (uint32_t v = 0; v < words_.size(); ++v) features[kForward + v] = safe_log(std::max(features[kForward + v], floor));
  probability = std::max(probability, floor);
  const auto given = [&](Channel channel, float strength) { return smoothed(candidate.counts[channel], totals_[channel], probability, strength); };
  const float left = given(kSameLeft, sampling_.context_smoothing), right = given(kSameRight, sampling_.context_smoothing);
  const float similar = given(kSimilarSentences, sampling_.similar_smoothing);
  features[kLeft] = safe_log(left) - features[kForward];
  features[kRight] = safe_log(right) - features[kForward];
  features[kSimilar] = safe_log(similar) - features[kForward];
  candidate.promise = (probability + similar + (left + right) / 2) * std::exp(candidate.lexical / 4);
}

// Pools the inflections of a translation, which says how good its choice of words is.
void PhraseScorer::estimate_stems() {
  const uint32_t coarsest = channel_of_[words_.size() - 1];
  by_stems_.clear();
  for (const Candidate &candidate : candidates_) {
    std::array<float, 2> &counts = by_stems_.insert(candidate.stems, {}).first;
    counts[0] += candidate.counts[coarsest], counts[1] += candidate.counts[kSimilarSentences];
  }
  for (Candidate &candidate : candidates_) {
    const std::array<float, 2> &counts = *by_stems_.find(candidate.stems);
    const float own = std::exp(candidate.features[kForward + words_.size() - 1]);
    const float pooled = smoothed(counts[0], totals_[coarsest], own, sampling_.smoothing);
    candidate.features[kStemForward] = safe_log(pooled);
    candidate.features[kSimilarStem] =
        safe_log(smoothed(counts[1], totals_[kSimilarSentences], pooled, sampling_.similar_smoothing)) - safe_log(pooled);
  }
}

void PhraseScorer::estimate_rest(Candidate &candidate) const {
  const Occurrence pair = candidate.example;
  float *features = candidate.features;
  for (uint32_t k = 0; k < kWordScores; ++k) {
    for (uint32_t i = 0; i < pair.length; ++i) features[kSourceScores + k] += corpus_.source[pair.source + i].scores[k];
    for (uint32_t j = 0; j < pair.target_length; ++j) features[kTargetScores + k] += corpus_.target[pair.target + j].scores[k];
  }
  uint32_t view = std::min<uint32_t>(sampling_.context_view, words_.size() - 1);
  while (candidate.inexact && view + 1 < words_.size() && !candidate.counts[channel_of_[view]]) ++view;
  const uint32_t channel = channel_of_[view];
  const float joint = std::max(1.0f, candidate.counts[channel] * scales_[channel]);
  const float targets = corpus_.target_words.find(&corpus_.target_words.text[pair.target], pair.target_length).size();
  const float backward = smoothed(joint, std::max(joint, targets), std::exp(features[kSourceScores]), sampling_.smoothing);
  features[kBackward] = pair.target_length ? safe_log(backward) : features[kSourceScores];
  features[kNearest] = candidate.nearest * candidate.nearest * pair.length;
  features[kRarePair] = 1 / joint;
  features[kRareSource] = 1 / std::max(1.0f, tried_[channel] * scales_[channel]);
  features[kCoherence] = safe_log((totals_[channel] + 1) / (tried_[channel] + 1));
  features[kInexact] = candidate.inexact;
  features[kDropped] = !pair.target_length;
  for (int side = 0; side < 2; ++side) {
    const float *own = candidate.turns[side], *all = turns_[side];
    for (int turn = 0; turn < 3; ++turn) {
      const float usual = smoothed(all[turn], all[0] + all[1] + all[2], kUsualTurns[turn], 3);
      candidate.reordering[3 * side + turn] = std::log(smoothed(own[turn], own[0] + own[1] + own[2], usual, 3));
    }
  }
}

std::string PhraseScorer::word(Occurrence pair, uint32_t position) const {
  const Token &token = corpus_.target[position];
  if (token.kind == kPlain || !forms_) return std::string(corpus_.target_words.vocabulary[corpus_.target_words.text[position]]);
  std::string text = (*forms_)[start_ - 1 + token.first - pair.source];
  if (token.kind == kRepunctuated)
    for (char &c : text) c = c == '.' ? ',' : c == ',' ? '.' : c;
  return text;
}

}  // namespace hybridmt
