// A phrase table in Moses's text format, compiled with its reordering scores into an image.
#pragma once

#include <unordered_map>

#include "phrases/search.hpp"

namespace hybridmt {

struct TableEntry { uint32_t first_word, word_count, first_link, link_count; };
struct TableShape { uint32_t scores, reordering_scores, longest_source; };
constexpr std::string_view kTableMagic = "hybridmt phrase-table 1";

// Bad text throws std::invalid_argument; `line()` is then its line in the file being read.
class TableCompiler {
 public:
  // The reordering table is keyed by the factors at these places of each source and target word, or
  // by the source alone if there are none for the target. With `plain`, escapes are undone.
  TableCompiler(uint32_t scores, uint32_t reordering_scores, std::vector<uint32_t> source_places,
                std::vector<uint32_t> target_places, uint32_t target_factors, bool plain);

  // Whole lines. All reordering lines come first.
  void feed(std::string_view lines, bool reordering);
  size_t line() const { return line_; }
  std::vector<std::string> finish() const;

 private:
  struct Numbering {
    std::unordered_map<std::string, uint32_t> ids;
    std::vector<std::string> strings;
    uint32_t operator()(std::string text);
  };
  void read_reordering(const std::vector<std::string_view> &fields);
  void read_entry(const std::vector<std::string_view> &fields);

  TableShape shape_;
  std::vector<uint32_t> source_places_, target_places_;
  uint32_t target_factors_;
  bool plain_, in_reordering_ = true;
  size_t line_ = 0;
  FlatMap<uint32_t> reordering_rows_;
  Numbering sources_, vocabulary_;
  std::vector<uint32_t> source_of_, words_;
  std::vector<TableEntry> entries_;
  std::vector<float> reordering_, scores_;
  std::vector<Link> links_;
};

class PhraseTable {
 public:
  // Where the table's scores go among an option's features; `counter`, unless negative, is set to 1.
  // With a `backoff`, it offers nothing for a span that has options, or that has 2 to `backoff` words.
  struct Use { uint32_t first_feature; int counter; uint32_t limit, backoff, max_length; };

  explicit PhraseTable(Span<char> image);

  // `ids` has, for each word of the vocabulary, its id in each language model. A `limit` needs `search`.
  void collect(Chart &chart, const std::vector<std::string> &words, Span<WordId> ids, Use use, Search *search) const;
  // The words and the reordering scores of each translation of a phrase.
  std::vector<std::pair<std::vector<std::string_view>, std::vector<float>>> lookup(std::string_view phrase) const;
  const Strings &vocabulary() const { return vocabulary_; }

 private:
  const float *scores(uint32_t entry) const { return scores_.data + size_t(entry) * (shape_.scores + shape_.reordering_scores); }
  Span<uint32_t> shortlist(uint32_t source, Span<WordId> ids, Use use, Search &search) const;
  void add_option(Chart &chart, uint32_t start, uint32_t stop, uint32_t entry, Span<WordId> ids, Use use) const;

  TableShape shape_;
  Strings sources_, vocabulary_;
  Span<uint32_t> first_entries_, words_;
  Span<TableEntry> entries_;
  Span<float> scores_;
  Span<Link> links_;
};

}  // namespace hybridmt
