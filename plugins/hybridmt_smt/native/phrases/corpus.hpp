// A word-aligned corpus with suffix arrays, from which phrase pairs are extracted on demand
// (Callison-Burch et al. 2005; Lopez 2007). Word 0 stands between sentences, linked to its twin.
#pragma once

#include <numeric>

#include "phrases/model.hpp"

namespace hybridmt {

constexpr uint32_t kWordScores = 4;
constexpr uint32_t kMaxPhrase = 24;  // Suffixes are sorted no deeper than a phrase and its neighbour.
constexpr std::string_view kCorpusMagic = "hybridmt phrase-index 1";

// Plain, a mask or number that is copied (or copied with its point and comma exchanged), or a mask
// or number with no twin, which no phrase pair may hold.
enum Kind : uint16_t { kPlain, kCopied, kRepunctuated, kStray };

struct Token {
  uint32_t first, last;  // the outermost positions that it links to; `first` is kNone if none
  uint32_t stem;
  Kind kind;
  uint8_t ending, insertion;  // a target word's labels for the network
  float scores[kWordScores];  // Summed over a phrase. The first is the lexical weight.
  bool linked() const { return first != kNone; }
};

// The positions of a text, in the order of the words that follow them.
inline std::vector<uint32_t> sort_suffixes(Span<uint32_t> text) {
  std::vector<std::pair<uint64_t, uint32_t>> keyed;
  for (uint32_t i = 0; i + 1 < text.size; ++i) keyed.emplace_back(uint64_t(text[i]) << 32 | text[i + 1], i);
  std::sort(keyed.begin(), keyed.end(), [&](const auto &a, const auto &b) {
    if (a.first != b.first) return a.first < b.first;
    for (uint32_t k = 2; k <= kMaxPhrase && text[a.second + k - 1]; ++k)
      if (text[a.second + k] != text[b.second + k]) return text[a.second + k] < text[b.second + k];
    return a.second < b.second;
  });
  std::vector<uint32_t> suffixes;
  for (const auto &item : keyed) suffixes.push_back(item.second);
  return suffixes;
}

// A run of a suffix array: the occurrences of one phrase.
struct Matches {
  uint32_t first = 0, last = 0;
  uint32_t size() const { return last - first; }
};

// One side of the corpus, with each word replaced by a key such as its lower case or its stem.
struct View {
  View() = default;
  explicit View(ImageReader &image)
      : vocabulary(image), text(image.next<uint32_t>()), suffixes(image.next<uint32_t>()), first_suffix(image.next<uint32_t>()) {}

  // Those of `matches`, which share `depth` words, that go on with `word`.
  Matches narrow(Matches matches, uint32_t depth, uint32_t word) const {
    if (word == kNone) return {};
    if (!depth) return {first_suffix[word], first_suffix[word + 1]};
    const uint32_t *end = suffixes.data + matches.last;
    const uint32_t *first = std::partition_point(suffixes.data + matches.first, end, [&](uint32_t p) { return text[p + depth] < word; });
    const uint32_t *last = std::partition_point(first, end, [&](uint32_t p) { return text[p + depth] == word; });
    return {uint32_t(first - suffixes.data), uint32_t(last - suffixes.data)};
  }

  Matches find(const uint32_t *words, uint32_t length) const {
    Matches matches;
    for (uint32_t depth = 0; depth < length; ++depth) matches = narrow(matches, depth, words[depth]);
    return matches;
  }

  Strings vocabulary;
  Span<uint32_t> text, suffixes, first_suffix;
};

// An occurrence of a phrase pair. A source word that has no link gives an empty target.
struct Occurrence { uint32_t source, length, target, target_length; };

struct Corpus {
  explicit Corpus(Span<char> bytes) {
    ImageReader image(bytes, kCorpusMagic);
    source = image.next<Token>();
    target = image.next<Token>();
    target_words = View(image);
    sentence_of_suffix = image.next<uint32_t>();
    target_starts = image.next<uint32_t>();
    rarity = image.next<float>();
    sentence_weights = image.next<float>();
    while (!image.done()) views.emplace_back(image);
  }

  // Calls `found` with each target that is consistent with the alignment (Och and Ney 2004): the
  // tight one, and those with up to `slack` unlinked words more on each side.
  template <class Found>
  void extract(uint32_t start, uint32_t length, uint32_t slack, Found found) const {
    uint32_t first = kNone, last = 0;
    for (uint32_t i = start; i < start + length; ++i) {
      if (source[i].kind == kStray) return;
      if (source[i].linked()) first = std::min(first, source[i].first), last = std::max(last, source[i].last);
    }
    if (first == kNone) {
      if (length == 1) found(Occurrence{start, 1, 0, 0});
      return;
    }
    if (last - first > std::min(2 * length + 3, kMaxPhrase - 2 * slack - 1)) return;
    for (uint32_t j = first; j <= last; ++j)
      if (target[j].kind == kStray || (target[j].linked() && (target[j].first < start || target[j].last >= start + length))) return;
    const auto free = [&](uint32_t j) { return !target[j].linked() && target[j].kind == kPlain; };
    for (uint32_t left = 0; left <= slack && (!left || free(first - left)); ++left)
      for (uint32_t right = 0; right <= slack && (!right || free(last + right)); ++right)
        found(Occurrence{start, length, first - left, last + right - first + left + 1});
  }

  // Monotone, swap or discontinuous (Tillmann 2004), toward the nearest linked target word before
  // (`step` -1) or after (+1) a pair with a target. Unlinked words part nothing.
  int orientation(Occurrence pair, int step) const {
    uint32_t j = step < 0 ? pair.target - 1 : pair.target + pair.target_length;
    while (!target[j].linked()) j += step;
    uint32_t before = pair.source - 1, after = pair.source + pair.length;
    while (!source[before].linked()) --before;
    while (!source[after].linked()) ++after;
    const auto touches = [&](uint32_t i) { return target[j].first <= i && i <= target[j].last; };
    return touches(step < 0 ? before : after) ? 0 : touches(step < 0 ? after : before) ? 1 : 2;
  }

  template <class Found>
  void links(Occurrence pair, Found found) const {
    for (uint32_t i = pair.source; i < pair.source + pair.length; ++i)
      for (uint32_t j = source[i].first; source[i].linked() && j <= source[i].last; ++j)
        if (target[j].first <= i && i <= target[j].last) found(Link(i - pair.source, j - pair.target));
  }

  Span<Token> source, target;
  View target_words;
  std::vector<View> views;  // of the source, from the finest to the coarsest
  // For the coarsest view: each suffix's sentence, each word's weight, and their sum in each sentence.
  Span<uint32_t> sentence_of_suffix, target_starts;
  Span<float> rarity, sentence_weights;
};

}  // namespace hybridmt
