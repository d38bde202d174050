#include <cstdlib>

#include "common/text.hpp"
#include "phrases/table.hpp"

namespace hybridmt {
namespace {

using Pieces = std::vector<std::string_view>;
constexpr float kLowestScore = -100;
constexpr size_t kLongestPhrase = 1000;

Pieces split(std::string_view text, std::string_view separator) {
  Pieces pieces;
  for (size_t end; (end = text.find(separator)) != text.npos; text.remove_prefix(end + separator.size()))
    pieces.push_back(text.substr(0, end));
  pieces.push_back(text);
  return pieces;
}

Pieces words_of(std::string_view text) {
  Pieces words;
  for (std::string_view word; !(word = next_field(text)).empty();) words.push_back(word);
  return words;
}

std::string unescaped(std::string_view word) {
  static constexpr std::pair<std::string_view, char> kEscapes[] = {
      {"&amp;", '&'}, {"&#124;", '|'}, {"&lt;", '<'}, {"&gt;", '>'}, {"&apos;", '\''}, {"&quot;", '"'}, {"&#91;", '['}, {"&#93;", ']'}};
  std::string text;
  while (!word.empty()) {
    std::pair<std::string_view, char> found{word.substr(0, 1), word[0]};
    for (const auto &escape : kEscapes)
      if (word[0] == '&' && word.substr(0, escape.first.size()) == escape.first) found = escape;
    text += found.second;
    word.remove_prefix(found.first.size());
  }
  return text;
}

void read_scores(std::string_view field, size_t count, std::vector<float> &into) {
  const Pieces texts = words_of(field);
  if (texts.size() != count)
    throw std::invalid_argument("it has " + std::to_string(texts.size()) + " scores, not " + std::to_string(count));
  for (std::string_view text : texts) {
    const float value = to_float(text);
    if (!(value >= 0) || std::isinf(value))
      throw std::invalid_argument("'" + std::string(text) + "' is not a probability");
    into.push_back(std::max(kLowestScore, std::log(value)));
  }
}

Link read_link(std::string_view text, size_t sources, size_t targets) {
  const Pieces ends = split(text, "-");
  const auto number = [&](std::string_view digits, size_t limit) {
    const size_t value = std::strtoul(digits.data(), nullptr, 10);
    if (ends.size() != 2 || digits.empty() || digits.find_first_not_of("0123456789") != digits.npos || value >= limit)
      throw std::invalid_argument("'" + std::string(text) + "' is not a link within the phrase pair");
    return uint16_t(value);
  };
  return {number(ends.front(), sources), number(ends.back(), targets)};
}

// Of the factors at `places`, or of all factors for a null pointer.
uint64_t hash_phrase(uint64_t hash, const Pieces &words, const std::vector<uint32_t> *places) {
  for (std::string_view word : words) {
    const Pieces factors = split(word, "|");
    for (size_t i = 0; i < (places ? places->size() : factors.size()); ++i)
      if (const size_t place = places ? (*places)[i] : i; place < factors.size()) hash = combine(hash, hash_text(factors[place]));
  }
  return combine(hash, 0);
}

}  // namespace

uint32_t TableCompiler::Numbering::operator()(std::string text) {
  const auto [found, fresh] = ids.try_emplace(text, strings.size());
  if (fresh) strings.push_back(std::move(text));
  return found->second;
}

TableCompiler::TableCompiler(uint32_t scores, uint32_t reordering_scores, std::vector<uint32_t> source_places,
                             std::vector<uint32_t> target_places, uint32_t target_factors, bool plain)
    : shape_{scores, reordering_scores, 0}, source_places_(std::move(source_places)),
      target_places_(std::move(target_places)), target_factors_(target_factors), plain_(plain) {
  if (reordering_scores > kMaxReordering) throw std::invalid_argument("there are too many reordering scores");
}

void TableCompiler::feed(std::string_view lines, bool reordering) {
  if (reordering != in_reordering_) line_ = 0, in_reordering_ = reordering;
  for (size_t end; (end = lines.find('\n')) != lines.npos; lines.remove_prefix(end + 1)) {
    ++line_;
    const std::string_view text = lines.substr(0, end);
    if (text.find_first_not_of(" \t") == text.npos) continue;
    reordering ? read_reordering(split(text, "|||")) : read_entry(split(text, "|||"));
  }
}

void TableCompiler::read_reordering(const Pieces &fields) {
  const bool paired = !target_places_.empty();
  if (fields.size() < 2u + paired) throw std::invalid_argument("it has too few fields between |||");
  const uint64_t key = hash_phrase(hash_phrase(0, words_of(fields[0]), nullptr), paired ? words_of(fields[1]) : Pieces(), nullptr);
  reordering_rows_.insert(key, 0).first = reordering_.size();
  read_scores(fields[1 + paired], shape_.reordering_scores, reordering_);
}

void TableCompiler::read_entry(const Pieces &fields) {
  if (fields.size() < 3) throw std::invalid_argument("it has too few fields between |||");
  const Pieces source = words_of(fields[0]), target = words_of(fields[1]);
  if (source.empty()) return;
  if (std::max(source.size(), target.size()) > kLongestPhrase) throw std::invalid_argument("a phrase has over 1,000 words");
  read_scores(fields[2], shape_.scores, scores_);
  const uint32_t *row = reordering_rows_.find(hash_phrase(hash_phrase(0, source, &source_places_), target, &target_places_));
  for (uint32_t i = 0; i < shape_.reordering_scores; ++i) scores_.push_back(row ? reordering_[*row + i] : 0);

  const Pieces links = fields.size() > 3 ? words_of(fields[3]) : Pieces();
  entries_.push_back({uint32_t(words_.size()), uint32_t(target.size()), uint32_t(links_.size()), uint32_t(links.size())});
  for (std::string_view link : links) links_.push_back(read_link(link, source.size(), target.size()));
  for (std::string_view word : target) {
    if (size_t(std::count(word.begin(), word.end(), '|')) + 1 < target_factors_)
      throw std::invalid_argument("'" + std::string(word) + "' has too few factors");
    words_.push_back(vocabulary_(plain_ ? unescaped(word.substr(0, word.find('|', 1))) : std::string(word)));
  }
  std::string phrase;
  for (std::string_view word : source) phrase.append(!phrase.empty(), ' ').append(plain_ ? unescaped(word) : std::string(word));
  source_of_.push_back(sources_(phrase));
  shape_.longest_source = std::max<uint32_t>(shape_.longest_source, source.size());
}

std::vector<std::string> TableCompiler::finish() const {
  std::vector<uint32_t> first_entries(sources_.strings.size() + 1);
  for (uint32_t source : source_of_) ++first_entries[source + 1];
  std::partial_sum(first_entries.begin(), first_entries.end(), first_entries.begin());
  const size_t width = shape_.scores + shape_.reordering_scores;
  std::vector<uint32_t> next = first_entries;
  std::vector<TableEntry> entries(entries_.size());
  std::vector<float> scores(scores_.size());
  for (size_t index = 0; index < entries_.size(); ++index) {
    const size_t place = next[source_of_[index]]++;
    entries[place] = entries_[index];
    std::copy_n(scores_.data() + index * width, width, scores.data() + place * width);
  }
  std::vector<std::string> sections{std::string(kTableMagic), bytes_of(std::vector{shape_})};
  for (const Numbering *numbering : {&sources_, &vocabulary_})
    for (std::string &section : Strings::pack(numbering->strings)) sections.push_back(std::move(section));
  sections.push_back(bytes_of(first_entries));
  sections.push_back(bytes_of(entries));
  sections.push_back(bytes_of(scores));
  sections.push_back(bytes_of(words_));
  sections.push_back(bytes_of(links_));
  return sections;
}

}  // namespace hybridmt
