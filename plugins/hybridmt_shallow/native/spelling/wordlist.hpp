// A trie over the UTF-8 bytes of words, with one byte for each word, queried in a memory-mapped image.
#pragma once

#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace hybridmt {

class WordList {
 public:
  // The image is a Header and the nodes, level by level. A node's children are adjacent.
  struct Header { char magic[12]; uint32_t size; };
  struct Node { uint32_t children; uint8_t count, label; int16_t value; };  // value -1: no word ends here
  static constexpr char kMagic[12] = "hmt-words 2";
  // What listed words start with; null if none does.
  using Prefix = const Node *;

  // `words` are sorted and distinct, and `values` has a byte for each.
  static std::string image_of(const std::vector<std::string> &words, std::string_view values) {
    struct Range { uint32_t first, last, depth; };
    std::vector<Range> ranges{{0, uint32_t(words.size()), 0}};
    std::vector<Node> nodes{{0, 0, 0, -1}};
    for (size_t at = 0; at < nodes.size(); ++at) {
      auto [first, last, depth] = ranges[at];
      if (first < last && words[first].size() == depth) nodes[at].value = uint8_t(values.at(first++));
      nodes[at].children = nodes.size();
      for (uint32_t stop = first; first < last; first = stop, ++nodes[at].count) {
        const char label = words[first].at(depth);
        while (stop < last && words[stop].at(depth) == label) ++stop;
        ranges.push_back({first, stop, depth + 1});
        nodes.push_back({0, 0, uint8_t(label), -1});
      }
    }
    Header header{{}, uint32_t(nodes.size())};
    std::memcpy(header.magic, kMagic, sizeof kMagic);
    return std::string(reinterpret_cast<const char *>(&header), sizeof header)
        .append(reinterpret_cast<const char *>(nodes.data()), nodes.size() * sizeof(Node));
  }

  // The caller keeps `image` alive and unchanged for as long as the list is used.
  WordList(const char *image, size_t bytes) {
    const auto *header = reinterpret_cast<const Header *>(image);
    if (bytes <= sizeof(Header) || std::memcmp(header->magic, kMagic, sizeof kMagic))
      throw std::invalid_argument("it is not a word list of format 2");
    if (bytes != sizeof(Header) + size_t(header->size) * sizeof(Node))
      throw std::invalid_argument("its size does not match its header");
    nodes_ = reinterpret_cast<const Node *>(header + 1);
  }

  Prefix root() const { return nodes_; }

  Prefix extend(Prefix prefix, std::string_view piece) const {
    for (size_t i = 0; prefix && i < piece.size(); ++i) {
      const Node *child = nodes_ + prefix->children, *end = child + prefix->count;
      while (child != end && child->label != uint8_t(piece[i])) ++child;
      prefix = child == end ? nullptr : child;
    }
    return prefix;
  }

  // The byte of the word that ends exactly here, or -1.
  static int value(Prefix prefix) { return prefix ? prefix->value : -1; }

 private:
  const Node *nodes_;
};

}  // namespace hybridmt
