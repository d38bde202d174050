// A sorted word list with one byte for each word, queried in place in a memory-mapped image.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <string_view>

namespace hybridmt {

class WordList {
 public:
  // The image is a Header, size + 1 offsets, a byte for each word, and the words' UTF-8 text.
  struct Header { char magic[12]; uint32_t size; };
  static constexpr char kMagic[12] = "hmt-words 1";
  // The words that share their first `depth` bytes.
  struct Range {
    uint32_t first, last, depth;
    bool empty() const { return first == last; }
  };

  // The caller keeps `image` alive and unchanged for as long as the list is used.
  WordList(const char *image, size_t bytes) {
    const auto *header = reinterpret_cast<const Header *>(image);
    if (bytes < sizeof(Header) || std::memcmp(header->magic, kMagic, sizeof kMagic))
      throw std::invalid_argument("it is not a word list of format 1");
    size_ = header->size;
    offsets_ = reinterpret_cast<const uint32_t *>(header + 1);
    const size_t tables = sizeof(Header) + 5 * size_t(size_) + 4;
    if (bytes < tables || bytes != tables + offsets_[size_])
      throw std::invalid_argument("its size does not match its header");
    values_ = reinterpret_cast<const uint8_t *>(offsets_ + size_ + 1);
    text_ = image + tables;
  }

  Range all() const { return {0, size_, 0}; }

  // The words of `range` that go on with `piece`.
  Range narrow(Range range, std::string_view piece) const {
    const auto next = [&](const uint32_t &offset) {
      return std::string_view(text_ + offset, (&offset)[1] - offset).substr(range.depth, piece.size());
    };
    const uint32_t *last = offsets_ + range.last;
    const uint32_t *first = std::partition_point(offsets_ + range.first, last, [&](auto &o) { return next(o) < piece; });
    last = std::partition_point(first, last, [&](auto &o) { return next(o) == piece; });
    return {uint32_t(first - offsets_), uint32_t(last - offsets_), uint32_t(range.depth + piece.size())};
  }

  // The byte of the word that ends exactly here, or -1.
  int value(Range range) const {
    const bool whole = !range.empty() && offsets_[range.first + 1] - offsets_[range.first] == range.depth;
    return whole ? values_[range.first] : -1;
  }

 private:
  uint32_t size_;
  const uint32_t *offsets_;
  const uint8_t *values_;
  const char *text_;
};

}  // namespace hybridmt
