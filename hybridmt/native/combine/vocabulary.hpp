// A segment's words, and what it costs to align one with another.
#pragma once

#include <bitset>
#include <string>

#include "combine/ngrams.hpp"
#include "common/text.hpp"

namespace hybridmt {

enum Kind : uint8_t { kWord, kPunctuation, kAnchor };
constexpr int kCaseCost = 10, kStemCost = 40, kSpellingCost = 65, kSubstitutionCost = 100, kKindCost = 200;

class Vocabulary {
 public:
  // `folded` has each word in lower case, as UTF-8.
  Vocabulary(const std::vector<std::string> &folded, const std::vector<uint8_t> &kinds)
      : entries_(folded.size()), costs_(folded.size()) {
    for (size_t word = 0; word < folded.size(); ++word) {
      Entry &entry = entries_[word];
      entry.kind = kinds.at(word);
      entry.letters = letters_of(folded[word]);
      uint64_t previous = 0;
      for (uint32_t letter : entry.letters) entry.pairs.set(mix(previous << 32 | letter) >> 57), previous = letter;
      entry.pair_count = entry.pairs.count();
    }
  }

  size_t size() const { return entries_.size(); }
  bool is_anchor(uint32_t word) const { return entries_[word].kind == kAnchor; }
  size_t length(uint32_t word) const { return entries_[word].letters.size(); }

  // The cost of aligning each word with `word`.
  const std::vector<uint8_t> &costs(uint32_t word) {
    std::vector<uint8_t> &row = costs_[word];
    if (row.empty()) {
      row.resize(size());
      for (size_t other = 0; other < size(); ++other)
        if (other != word) row[other] = costs_[other].empty() ? cost(entries_[word], entries_[other]) : costs_[other][word];
    }
    return row;
  }

 private:
  struct Entry {
    std::vector<uint32_t> letters;
    std::bitset<128> pairs;  // hashed letter bigrams
    size_t pair_count;
    uint8_t kind;
  };

  static int cost(const Entry &a, const Entry &b) {
    if (a.kind != b.kind) return kKindCost;
    const size_t shorter = std::min(a.letters.size(), b.letters.size());
    const size_t longer = std::max(a.letters.size(), b.letters.size());
    size_t common = 0;
    while (common < shorter && a.letters[common] == b.letters[common]) ++common;
    if (common == longer) return kCaseCost;
    if (a.kind != kWord || shorter < 3) return kSubstitutionCost;
    if (common >= 3 && 5 * common >= 3 * longer) return kStemCost;
    return 4 * (a.pairs & b.pairs).count() >= a.pair_count + b.pair_count ? kSpellingCost : kSubstitutionCost;
  }

  std::vector<Entry> entries_;
  std::vector<std::vector<uint8_t>> costs_;
};

}  // namespace hybridmt
