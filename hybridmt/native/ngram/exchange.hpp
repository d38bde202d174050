// Word classes by the exchange algorithm (Kneser and Ney 1993): move each word to the class that
// most raises the likelihood of a class bigram model. One pass is O(words * classes * neighbours).
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

namespace hybridmt {

// `text` holds word ids below `words`, most frequent first; id 0 is the sentence boundary, which
// keeps class 0 to itself. Returns each word's class, from 1 to `classes`.
inline std::vector<uint32_t> exchange(const std::vector<uint32_t> &text, uint32_t words, uint32_t classes,
                                      int passes) {
  const uint32_t size = classes + 1;
  std::vector<uint32_t> of(words), count(words), total(size), forward(size * size), backward(size * size);
  std::vector<std::vector<uint32_t>> before(words), after(words);
  for (uint32_t word = 1; word < words; ++word) of[word] = std::min(word, classes);
  for (size_t i = 1; i < text.size(); ++i) {
    const uint32_t left = text[i - 1], right = text[i];
    ++count[right], ++total[of[right]];
    ++forward[of[left] * size + of[right]], ++backward[of[right] * size + of[left]];
    after[left].push_back(right), before[right].push_back(left);
  }
  std::vector<double> xlogx(2 * text.size() + 2), gain(size);
  for (size_t n = 2; n < xlogx.size(); ++n) xlogx[n] = n * std::log(double(n));

  std::vector<uint32_t> left(size), right(size);
  for (int pass = 0; pass < passes; ++pass)
    for (uint32_t word = 1; word < words; ++word) {
      uint32_t self = 0;
      std::fill(left.begin(), left.end(), 0), std::fill(right.begin(), right.end(), 0);
      for (uint32_t other : before[word]) other == word ? ++self : ++left[of[other]];
      for (uint32_t other : after[word]) right[of[other]] += other != word;
      const auto move = [&](uint32_t c, int sign) {
        for (uint32_t d = 0; d < size; ++d) {
          if (right[d]) forward[c * size + d] += sign * right[d], backward[d * size + c] += sign * right[d];
          if (left[d]) forward[d * size + c] += sign * left[d], backward[c * size + d] += sign * left[d];
        }
        forward[c * size + c] += sign * self, backward[c * size + c] += sign * self;
        total[c] += sign * count[word];
      };
      move(of[word], -1);
      for (uint32_t c = 1; c < size; ++c) {
        const uint32_t own = forward[c * size + c];
        gain[c] = 2 * (xlogx[total[c]] - xlogx[total[c] + count[word]]) + xlogx[own + left[c] + right[c] + self] -
                  xlogx[own + left[c]] - xlogx[own + right[c]] + xlogx[own];
      }
      const auto add = [&](const uint32_t *row, uint32_t added) {
        if (added)
          for (uint32_t c = 1; c < size; ++c) gain[c] += xlogx[row[c] + added] - xlogx[row[c]];
      };
      for (uint32_t d = 0; d < size; ++d) add(&forward[d * size], left[d]), add(&backward[d * size], right[d]);
      of[word] = std::max_element(gain.begin() + 1, gain.end()) - gain.begin();
      move(of[word], 1);
    }
  return of;
}

}  // namespace hybridmt
