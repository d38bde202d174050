// The two uses of the scorer: the options of one sentence, and the whole table.
#include <cmath>
#include <optional>

#include "phrases/scoring.hpp"

namespace hybridmt {
namespace {

void check(const Corpus &corpus, const Sampling &sampling) {
  if (corpus.views.empty() || corpus.views.size() > kMaxViews || sampling.context_view >= corpus.views.size() ||
      sampling.max_length >= kMaxPhrase || sampling.slack > 4)
    throw std::invalid_argument("a sampling setting is out of range");
}

// Each neighbour's share falls off with its distance from the nearest.
void add_echo(const Corpus &corpus, const Sampling &sampling, const Neighbours &neighbours, Echo &echo) {
  const Neighbours::Ranked nearest = neighbours.nearest_sentences(sampling.neighbours);
  float total = 0;
  for (const auto &item : nearest) total += std::exp(sampling.echo_sharpness * item.first);
  const View &target = corpus.target_words;
  for (const auto &[similarity, sentence] : nearest) {
    std::vector<uint64_t> words;
    for (uint32_t j = corpus.target_starts[sentence]; j <= corpus.target_starts[sentence + 1]; ++j)
      words.push_back(target.text[j] ? hash_text(target.vocabulary[target.text[j]]) : Echo::kBoundary);
    echo.add_sentence(words, similarity * std::sqrt(std::exp(sampling.echo_sharpness * similarity) / total));
  }
}

// Scores a pair by the predictions for the input's words, of which the first is at `predicted`.
void add_predictions(const Corpus &corpus, const Network::Prediction *predicted, Occurrence pair, float *features) {
  for (uint32_t i = 0; i < pair.length; ++i) {
    const Token &token = corpus.source[pair.source + i];
    const auto &logs = predicted[i];
    features[kContextInsertion] += logs[Network::kInsertion + (token.linked() && token.first > pair.target ? corpus.target[token.first - 1].insertion : 0)];
    if (!token.linked()) {
      features[kContextEnding] += logs[0];
      continue;
    }
    for (uint32_t j : {token.first, token.last}) features[kContextEnding] += logs[corpus.target[j].ending] / 2;
  }
  if (!pair.target_length) return;
  // An unlinked word at the end is inserted before the next word, whose own phrase will count on none.
  const float *next = &predicted[pair.length][Network::kInsertion];
  features[kContextInsertion] += next[corpus.target[pair.target + pair.target_length - 1].insertion] - next[0];
}

// Averages the counted reordering scores with those predicted for an outer word that stays outermost.
void add_predicted_turns(const Corpus &corpus, const Network::Prediction *predicted, Occurrence pair, float share, float *reordering) {
  uint32_t opening = kNone, closing = 0, first = kNone, last = 0;
  for (uint32_t i = 0; i < pair.length; ++i)
    if (const Token &token = corpus.source[pair.source + i]; token.linked())
      opening = std::min(opening, i), closing = i, first = std::min(first, token.first), last = std::max(last, token.last);
  if (opening == kNone) return;
  for (int turn = 0; turn < 3; ++turn) {
    if (corpus.source[pair.source + opening].first == first)
      reordering[turn] += share * (predicted[opening][Network::kArrival + turn] - reordering[turn]);
    if (corpus.source[pair.source + closing].last == last)
      reordering[3 + turn] += share * (predicted[closing][Network::kDeparture + turn] - reordering[3 + turn]);
  }
}

}  // namespace

void collect(const Corpus &corpus, const Network *network, const Sampling &sampling, Chart &chart, const std::vector<std::string> &forms,
             const std::vector<std::vector<std::string>> &views, Span<WordId> ids, uint32_t first_feature) {
  check(corpus, sampling);
  const size_t count = views.size(), width = kForward + count;
  if (count != corpus.views.size() || forms.size() != chart.length || first_feature + width > chart.width ||
      ids.size != corpus.target.size * chart.model_count)
    throw std::invalid_argument("the index does not fit the chart");
  std::vector<std::vector<uint32_t>> words(count, std::vector<uint32_t>(chart.length + 2));
  for (size_t v = 0; v < count; ++v)
    for (uint32_t i = 0; i < chart.length; ++i) {
      const uint32_t word = corpus.views[v].vocabulary.find(views[v].at(i));
      words[v][i + 1] = word ? word : kNone;
    }
  std::optional<Neighbours> neighbours;
  if (sampling.neighbours) add_echo(corpus, sampling, neighbours.emplace(corpus, words.back(), sampling.pair_share), chart.echo);
  PhraseScorer scorer(corpus, sampling, words, &forms, neighbours ? &*neighbours : nullptr);

  std::vector<Network::Prediction> predictions;
  if (network) predictions = network->predict(views[sampling.context_view]);
  const View &target = corpus.target_words;
  for (uint32_t start = 0; start < chart.length; ++start) {
    Matches matches[kMaxViews];
    for (uint32_t stop = start + 1; stop <= chart.length && stop - start <= sampling.max_length && !chart.blocked(stop - 1); ++stop) {
      bool found = false;
      for (size_t v = 0; v < count; ++v) found |= (matches[v] = corpus.views[v].narrow(matches[v], stop - start - 1, words[v][stop])).size() > 0;
      if (!found) break;
      for (const Candidate &candidate : scorer.score(start + 1, stop - start, matches)) {
        const Occurrence pair = candidate.example;
        float *features = chart.add_option(start, stop) + first_feature, *reordering = chart.options.back().reordering.data();
        std::copy_n(candidate.features, width, features);
        std::copy_n(candidate.reordering, 6, reordering);
        if (network) {
          add_predictions(corpus, &predictions[start + 1], pair, features);
          add_predicted_turns(corpus, &predictions[start + 1], pair, sampling.predicted_turns, reordering);
        }
        for (uint32_t j = pair.target; j < pair.target + pair.target_length; ++j)
          chart.add_word(corpus.target[j].kind == kPlain ? target.vocabulary[target.text[j]] : chart.keep(scorer.word(pair, j)),
                         ids.data + size_t(j) * chart.model_count);
        corpus.links(pair, [&](Link link) { chart.add_link(link); });
      }
    }
  }
}

std::vector<ScoredPair> pairs_from(const Corpus &corpus, const Sampling &sampling, uint32_t word) {
  check(corpus, sampling);
  const View &view = corpus.views[0];
  if (!word || word >= view.vocabulary.size()) throw std::out_of_range("not a word of the index");
  std::vector<ScoredPair> pairs;
  std::vector<std::pair<Matches, uint32_t>> phrases{{view.narrow({}, 0, word), 1}};
  while (!phrases.empty()) {
    const auto [matches, length] = phrases.back();
    phrases.pop_back();
    const uint32_t *words = &view.text[view.suffixes[matches.first]];
    PhraseScorer scorer(corpus, sampling, {{words, words + length}}, nullptr, nullptr);
    for (const Candidate &candidate : scorer.score(0, length, &matches)) {
      const Occurrence example = candidate.example;
      ScoredPair &pair = pairs.emplace_back();
      for (uint32_t i = 0; i < length; ++i) pair.source.emplace_back(view.vocabulary[words[i]]);
      for (uint32_t j = example.target; j < example.target + example.target_length; ++j) {
        pair.target.push_back(scorer.word(example, j));
        pair.positions.push_back(j);
      }
      corpus.links(example, [&](Link link) { pair.links.push_back(link); });
      pair.features.assign(candidate.features, candidate.features + kForward + 1);
      pair.reordering.assign(candidate.reordering, candidate.reordering + 6);
    }
    for (uint32_t suffix = matches.first; suffix < matches.last && length < sampling.max_length;) {
      const uint32_t next = view.text[view.suffixes[suffix] + length];
      const Matches longer = view.narrow({suffix, matches.last}, length, next);
      if (next) phrases.emplace_back(longer, length + 1);
      suffix = longer.last;
    }
  }
  return pairs;
}

}  // namespace hybridmt
