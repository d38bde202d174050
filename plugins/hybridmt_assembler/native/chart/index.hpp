// Counted rules under a hashed tree of their inputs' prefixes, read in place in a mapped image.
#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <unordered_map>
#include <vector>

#include "ngram/model.hpp"

namespace hybridmt {

// Calls `use` with each of the symbols that single spaces separate.
template <class Use>
void each_symbol(std::string_view text, Use use) {
  for (size_t start = 0, stop; start < text.size(); start = stop + 1) {
    stop = std::min(text.find(' ', start), text.size());
    use(text.substr(start, stop - start));
  }
}

// A prefix is known by its hash; 0 is the empty prefix.
inline uint64_t extend_prefix(uint64_t prefix, uint64_t symbol_hash) { return mix(mix(prefix) + symbol_hash) | 1; }

class RuleIndex {
 public:
  // The image is a Header, the table of prefixes, the entries, and texts that end in newlines.
  struct Header { char magic[16]; uint64_t slots, entries, text_size; };
  struct Prefix { uint64_t hash; uint32_t first, size; };  // its rules, the commonest first
  struct Entry { uint32_t body, labels; float seen, forward, backward, body_seen; };
  static constexpr char kMagic[16] = "hmt-rules 1";

  // The caller keeps `image` alive and unchanged for as long as the index is used.
  RuleIndex(const char *image, size_t size) : header_(reinterpret_cast<const Header *>(image)) {
    if (size < sizeof(Header) || std::memcmp(header_->magic, kMagic, sizeof kMagic))
      throw std::invalid_argument("it is not a rule index of format 1");
    prefixes_ = reinterpret_cast<const Prefix *>(header_ + 1);
    entries_ = reinterpret_cast<const Entry *>(prefixes_ + header_->slots);
    const char *texts = reinterpret_cast<const char *>(entries_ + header_->entries);
    if (texts + header_->text_size != image + size) throw std::invalid_argument("its size does not match its header");
    texts_ = {texts, header_->text_size};
  }

  // Where a prefix is in a table, or else the empty slot where it belongs.
  static uint32_t place(const Prefix *table, uint32_t slots, uint64_t hash) {
    uint32_t i = slot_of(hash, slots);
    while (table[i].hash && table[i].hash != hash) i = i + 1 == slots ? 0 : i + 1;
    return i;
  }

  // Its `hash` is 0 if no rule's input starts so.
  const Prefix &find(uint64_t hash) const { return prefixes_[place(prefixes_, header_->slots, hash)]; }

  const Prefix &find(std::string_view symbols) const {
    uint64_t hash = 0;
    each_symbol(symbols, [&](std::string_view symbol) { hash = extend_prefix(hash, hash_text(symbol)); });
    return find(hash);
  }

  const Entry *entries(const Prefix &prefix) const { return entries_ + prefix.first; }
  std::string_view text(uint32_t offset) const { return texts_.substr(offset, texts_.find('\n', offset) - offset); }

 private:
  const Header *header_;
  const Prefix *prefixes_;
  const Entry *entries_;
  std::string_view texts_;
};

class IndexWriter {
 public:
  // Rules with the same input come one after another. Equally good ones keep their order.
  void add(std::string_view input, std::string_view body, std::string_view labels, double seen, float forward, float backward) {
    if (input.empty()) throw std::invalid_argument("a rule needs an input");
    if (input != input_) open(input);
    ++prefixes_.back().size;
    entries_.push_back({intern(body, seen), intern(labels, 0), float(seen), forward, backward, 0});
  }

  // Calls `write(data, size)` with each piece of the image. Call once.
  template <class Write>
  void finish(Write write) {
    decltype(ids_)().swap(ids_);
    std::vector<Prefix> table(prefixes_.size() * 3 / 2 + 1);
    for (const Prefix &prefix : prefixes_) {
      Prefix &slot = table[RuleIndex::place(table.data(), table.size(), prefix.hash)];
      if (!slot.size) slot = prefix;
      if (prefix.size > 1) std::stable_sort(entries_.begin() + prefix.first, entries_.begin() + prefix.first + prefix.size, better);
    }
    for (Entry &entry : entries_)
      entry.body_seen = texts_[entry.body].seen, entry.body = texts_[entry.body].offset, entry.labels = texts_[entry.labels].offset;
    RuleIndex::Header header{{}, table.size(), entries_.size(), text_.size()};
    std::memcpy(header.magic, RuleIndex::kMagic, sizeof header.magic);
    write(&header, sizeof header);
    write(table.data(), table.size() * sizeof(Prefix));
    write(entries_.data(), entries_.size() * sizeof(Entry));
    write(text_.data(), text_.size());
  }

 private:
  using Prefix = RuleIndex::Prefix;
  using Entry = RuleIndex::Entry;
  struct Text { uint32_t offset; double seen; };

  static bool better(const Entry &a, const Entry &b) {
    const auto lexical = [](const Entry &entry) { return std::llround(100.0 * (entry.forward + entry.backward)); };
    return a.seen != b.seen ? a.seen > b.seen : lexical(a) > lexical(b);
  }

  // Adds the input, and those of its prefixes that the input before it lacked.
  void open(std::string_view input) {
    uint64_t hash = 0;
    size_t depth = 0;
    each_symbol(input, [&](std::string_view symbol) {
      if (hash && (depth == path_.size() || path_[depth] != hash)) path_.resize(depth), path_.push_back(hash), prefixes_.push_back({hash, 0, 0});
      depth += hash != 0;
      hash = extend_prefix(hash, hash_text(symbol));
    });
    path_.resize(depth), path_.push_back(hash);
    prefixes_.push_back({hash, uint32_t(entries_.size()), 0});
    input_ = input;
  }

  uint32_t intern(std::string_view text, double seen) {
    const auto [found, added] = ids_.try_emplace(hash_text(text), texts_.size());
    if (added) {
      if (text_.size() > UINT32_MAX) throw std::length_error("the rules have over 4 GB of text");
      texts_.push_back({uint32_t(text_.size()), 0});
      text_.append(text).push_back('\n');
    }
    texts_[found->second].seen += seen;
    return found->second;
  }

  std::string input_, text_;
  std::vector<uint64_t> path_;  // the prefixes of `input_`
  std::vector<Prefix> prefixes_;
  std::vector<Entry> entries_;  // with the ids of their texts, until `finish`
  std::vector<Text> texts_;
  std::unordered_map<uint64_t, uint32_t> ids_;
};

}  // namespace hybridmt
