// Turns ARPA text into the image that NgramModel reads.
#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "ngram/model.hpp"

namespace hybridmt {

class ArpaCompiler {
 public:
  ArpaCompiler();
  // Takes the file in pieces of any size. Throws std::invalid_argument about line `line()`.
  void feed(std::string_view piece);
  std::string finish();
  size_t line() const { return line_; }

 private:
  // A node of the n-gram trie; node 0 is the root. A blank is a prefix that the file leaves out.
  struct Node {
    uint32_t parent;
    WordId word;
    float probability = 0, backoff = 0;
    uint32_t suffix = 0;
    uint16_t length = 0;
    bool extended = false, blank = true;
  };

  void read_line(std::string_view text);
  void read_ngram(std::string_view text);
  void close_section() const;
  void check_whole() const;
  std::vector<NgramModel::VocabularyEntry> vocabulary_table() const;
  uint32_t &slot(uint32_t parent, WordId word);
  uint32_t child(uint32_t parent, WordId word);
  void link_suffix(Node &node);

  std::vector<Node> nodes_;
  std::vector<uint32_t> children_;  // open addressing over nodes_, by parent and word
  std::unordered_map<uint64_t, WordId> vocabulary_;
  std::vector<size_t> declared_;
  std::string pending_;
  size_t line_ = 0, section_ = 0, seen_ = 0;
  bool started_ = false, ended_ = false;
};

}  // namespace hybridmt
