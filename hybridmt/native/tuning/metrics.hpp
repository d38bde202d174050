// Sufficient statistics of BLEU and chrF, and the corpus scores that sacreBLEU derives from them.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <string_view>
#include <vector>

#include "common/hash.hpp"
#include "common/text.hpp"

namespace hybridmt {

constexpr int kWordOrders = 4, kCharacterOrders = 6;
// For each order of words and then of characters: matches, hypothesis n-grams, reference n-grams.
constexpr int kStatistics = 3 * (kWordOrders + kCharacterOrders);
using Totals = std::array<double, kStatistics>;

// Clipped n-gram matches against one sequence of symbols.
class NgramMatcher {
 public:
  NgramMatcher(const std::vector<uint64_t> &reference, int orders) : orders_(orders), length_(reference.size()) {
    size_t size = 16;
    while (size < 3 * reference.size() * orders) size *= 2;
    table_.resize(size);
    for (size_t start = 0; start < reference.size(); ++start) {
      uint64_t hash = 0;
      for (size_t i = start; i < std::min(reference.size(), start + orders); ++i) {
        Entry &entry = find(hash = mix(hash + reference[i]) | 1);
        entry.hash = hash, ++entry.count;
      }
    }
  }

  // Writes three statistics for each order.
  void match(const std::vector<uint64_t> &symbols, float *out) {
    ++stamp_;
    for (int n = 0; n < orders_; ++n) {
      out[3 * n] = 0;
      out[3 * n + 1] = std::max(0, int(symbols.size()) - n);
      out[3 * n + 2] = std::max(0, length_ - n);
    }
    for (size_t start = 0; start < symbols.size(); ++start) {
      uint64_t hash = 0;
      for (size_t i = start; i < std::min(symbols.size(), start + orders_); ++i) {
        Entry &entry = find(hash = mix(hash + symbols[i]) | 1);
        if (!entry.hash) break;
        if (entry.stamp != stamp_) entry.stamp = stamp_, entry.used = 0;
        out[3 * (i - start)] += entry.used++ < entry.count;
      }
    }
  }

 private:
  struct Entry { uint64_t hash; uint32_t count, used, stamp; };
  Entry &find(uint64_t hash) {
    size_t i = slot_of(hash, table_.size());
    while (table_[i].hash && table_[i].hash != hash) i = (i + 1) & (table_.size() - 1);
    return table_[i];
  }
  int orders_, length_;
  uint32_t stamp_ = 0;
  std::vector<Entry> table_;
};

inline std::vector<uint64_t> words_of(std::string_view text) {
  std::vector<uint64_t> words;
  for (size_t start = 0, end; start < text.size(); start = end + 1) {
    end = std::min(text.find(' ', start), text.size());
    if (end > start) words.push_back(hash_text(text.substr(start, end - start)));
  }
  return words;
}

inline std::vector<uint64_t> characters_of(std::string_view utf8) {
  std::vector<uint64_t> characters;
  for (uint32_t letter : letters_of(utf8))
    if (letter != ' ') characters.push_back(letter + 1ull);
  return characters;
}

inline double bleu(const Totals &totals) {
  double log_precision = 0, smoothing = 1;
  for (int n = 0; n < kWordOrders; ++n) {
    if (totals[3 * n + 1] <= 0 || totals[0] <= 0) return 0;
    log_precision += std::log((totals[3 * n] > 0 ? totals[3 * n] : smoothing /= 2) / totals[3 * n + 1]);
  }
  return std::exp(log_precision / kWordOrders + std::min(0.0, 1 - totals[2] / totals[1]));
}

inline double chrf(const Totals &totals) {
  double precision = 0, recall = 0, orders = 0;
  for (int i = 3 * kWordOrders; i < kStatistics; i += 3)
    if (totals[i + 1] > 0 && totals[i + 2] > 0)
      precision += totals[i] / totals[i + 1], recall += totals[i] / totals[i + 2], ++orders;
  return precision > 0 ? 5 * precision * recall / (4 * precision + recall) / orders : 0;
}

// From 0 to 1. `chrf_share` is 0 for BLEU alone and 1 for chrF alone.
inline double objective(const Totals &totals, double chrf_share) {
  return (1 - chrf_share) * bleu(totals) + chrf_share * chrf(totals);
}

}  // namespace hybridmt
