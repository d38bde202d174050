// The translation options of one sentence. Nothing in a chart depends on the weights.
#pragma once

#include <array>
#include <deque>

#include "ngram/model.hpp"
#include "phrases/echo.hpp"

namespace hybridmt {

using Link = std::pair<uint16_t, uint16_t>;  // source and target, counted within a phrase pair
constexpr uint32_t kMaxReordering = 8;

struct Option {
  uint32_t start, stop;                    // of source words
  uint32_t first_word, word_count;         // in Chart::words
  uint32_t first_link, link_count;         // in Chart::links
  std::array<float, kMaxReordering> reordering;
};

class Chart {
 public:
  struct Word { std::string_view text; uint64_t hash; };

  // A `factored` word is known by what stands before its first bar.
  Chart(uint32_t length, uint32_t width, uint32_t model_count, bool factored)
      : length(length), width(width), model_count(model_count), walls(length), blocked_(length), lengths_(length),
        factored_(factored) {}

  // Starts an option and returns its features, all 0. Add its words and links next.
  float *add_option(uint32_t start, uint32_t stop) {
    options.push_back({start, stop, uint32_t(words.size()), 0, uint32_t(links.size()), 0, {}});
    if (stop - start < 64) lengths_[start] |= 1ull << (stop - start);
    features.resize(features.size() + width);
    return features.data() + features.size() - width;
  }

  // `text` must outlive the chart: see `keep`. `model_ids` has one id for each language model.
  void add_word(std::string_view text, const WordId *model_ids) {
    words.push_back({text, hash_text(factored_ ? text.substr(0, text.find('|')) : text)});
    ids.insert(ids.end(), model_ids, model_ids + model_count);
    ++options.back().word_count;
  }

  void add_link(Link link) {
    links.push_back(link);
    ++options.back().link_count;
  }

  std::string_view keep(std::string text) { return kept_.emplace_back(std::move(text)); }

  // Tables offer nothing for a span that holds a blocked word.
  void block(uint32_t position) { blocked_.at(position) = true; }
  bool blocked(uint32_t position) const { return blocked_[position]; }
  bool has(uint32_t start, uint32_t stop) const { return stop - start < 64 && lengths_[start] >> (stop - start) & 1; }

  const uint32_t length, width, model_count;
  std::vector<Option> options;
  std::vector<float> features;  // `width` for each option
  std::vector<Word> words;
  std::vector<WordId> ids;      // `model_count` for each word
  std::vector<Link> links;
  std::vector<bool> walls;      // Reordering does not cross the end of such a word.
  Echo echo;

 private:
  std::vector<bool> blocked_;
  std::vector<uint64_t> lengths_;
  std::deque<std::string> kept_;
  bool factored_;
};

}  // namespace hybridmt
