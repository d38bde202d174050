#include "ngram/arpa.hpp"

#include "common/text.hpp"

namespace hybridmt {
namespace {

constexpr float kImpossible = -100;  // what KenLM gives <unk> when a file lacks it

float number(std::string_view field) {
  const float value = to_float(field);
  if (std::isnan(value)) throw std::invalid_argument("a log probability is expected here");
  return std::isinf(value) ? kImpossible : value;
}

template <class T>
void append(std::string &image, const std::vector<T> &items) {
  image.append(reinterpret_cast<const char *>(items.data()), items.size() * sizeof(T));
}

}  // namespace

ArpaCompiler::ArpaCompiler() : nodes_(1), children_(1024) {
  vocabulary_[hash_text("<unk>")] = 0;
  nodes_[child(0, 0)].probability = kImpossible;
}

uint32_t &ArpaCompiler::slot(uint32_t parent, WordId word) {
  const uint32_t size = children_.size();
  uint32_t i = NgramModel::slot(parent, word, size);
  while (children_[i] && (nodes_[children_[i]].parent != parent || nodes_[children_[i]].word != word))
    i = i + 1 == size ? 0 : i + 1;
  return children_[i];
}

uint32_t ArpaCompiler::child(uint32_t parent, WordId word) {
  if (nodes_.size() * 2 > children_.size()) {
    children_.assign(children_.size() * 4, 0);
    for (uint32_t i = 1; i < nodes_.size(); ++i) slot(nodes_[i].parent, nodes_[i].word) = i;
  }
  uint32_t &found = slot(parent, word);
  if (!found) {
    found = nodes_.size();
    nodes_.push_back({parent, word});
    nodes_.back().length = nodes_[parent].length + 1;
    nodes_[parent].extended = true;
  }
  return found;
}

void ArpaCompiler::feed(std::string_view piece) {
  pending_.append(piece);
  size_t start = 0;
  for (size_t end; (end = pending_.find('\n', start)) != std::string::npos; start = end + 1) {
    ++line_;
    std::string_view text(pending_.data() + start, end - start);
    while (!text.empty() && std::strchr(" \t\r", text.back())) text.remove_suffix(1);
    if (!text.empty() && !ended_) read_line(text);
  }
  pending_.erase(0, start);
}

void ArpaCompiler::close_section() const {
  if (section_ && seen_ != declared_[section_ - 1])
    throw std::invalid_argument("the header promises " + std::to_string(declared_[section_ - 1]) + " " +
                                std::to_string(section_) + "-grams but the section has " + std::to_string(seen_));
}

void ArpaCompiler::read_line(std::string_view text) {
  if (!started_) {
    started_ = text.size() >= 6 && text.substr(text.size() - 6) == "\\data\\";
  } else if (text[0] == '\\') {
    close_section();
    seen_ = 0;
    if (section_ == declared_.size() && text == "\\end\\")
      ended_ = true;
    else if (++section_ > declared_.size() || text != "\\" + std::to_string(section_) + "-grams:")
      throw std::invalid_argument("the sections do not follow the header's list of orders");
  } else if (section_) {
    read_ngram(text);
  } else {
    const size_t equals = text.find('=');
    if (text.substr(0, 5) != "ngram" || equals == std::string_view::npos)
      throw std::invalid_argument("'ngram N=COUNT' is expected here");
    declared_.push_back(std::strtoull(text.data() + equals + 1, nullptr, 10));
  }
}

void ArpaCompiler::read_ngram(std::string_view text) {
  const float probability = number(next_field(text));
  uint32_t node = 0;
  for (size_t i = 0; i < section_; ++i) {
    const std::string_view word = next_field(text);
    if (word.empty()) throw std::invalid_argument("this n-gram has too few words");
    if (section_ == 1) vocabulary_.emplace(hash_text(word), vocabulary_.size());
    const auto known = vocabulary_.find(hash_text(word));
    if (known == vocabulary_.end()) throw std::invalid_argument("a word of this n-gram is not among the 1-grams");
    node = child(node, known->second);
  }
  const std::string_view backoff = next_field(text);
  nodes_[node].probability = probability;
  nodes_[node].backoff = backoff.empty() || section_ == declared_.size() ? 0 : number(backoff);
  nodes_[node].blank = false;
  ++seen_;
}

// Needs the links of all shorter nodes. A blank gets the probability that backing off gives.
void ArpaCompiler::link_suffix(Node &node) {
  float backoff = 0;
  for (uint32_t context = node.parent; !node.suffix;) {
    backoff += nodes_[context].backoff;
    context = nodes_[context].suffix;
    node.suffix = slot(context, node.word);
  }
  if (node.blank) node.probability = backoff + nodes_[node.suffix].probability;
}

std::vector<NgramModel::VocabularyEntry> ArpaCompiler::vocabulary_table() const {
  std::vector<uint64_t> hashes(vocabulary_.size());
  for (const auto &[hash, id] : vocabulary_) hashes[id] = hash;
  std::vector<NgramModel::VocabularyEntry> vocabulary(hashes.size() * 2);
  for (WordId id = 0; id < hashes.size(); ++id) {
    uint32_t i = slot_of(hashes[id], vocabulary.size());
    while (vocabulary[i].hash) i = (i + 1) % vocabulary.size();
    vocabulary[i] = {hashes[id], id, 0};
  }
  return vocabulary;
}

void ArpaCompiler::check_whole() const {
  if (!started_) throw std::invalid_argument("there is no \\data\\ line, so this is not ARPA text");
  if (!ended_) throw std::invalid_argument("the file stops before its \\end\\ line");
  for (const char *marker : {"<s>", "</s>"})
    if (!vocabulary_.count(hash_text(marker))) throw std::invalid_argument(std::string("the 1-grams lack ") + marker);
}

std::string ArpaCompiler::finish() {
  if (!pending_.empty()) feed("\n");
  check_whole();
  std::vector<NgramModel::Context> contexts(1);
  std::vector<LmState> next(nodes_.size());
  std::vector<NgramModel::Unigram> unigrams(vocabulary_.size());
  std::vector<NgramModel::Ngram> ngrams((nodes_.size() - unigrams.size()) * 5 / 3 + 1);
  for (size_t length = 1; length <= declared_.size(); ++length)
    for (uint32_t id = 1; id < nodes_.size(); ++id) {
      Node &node = nodes_[id];
      if (node.length != length) continue;
      if (length > 1) link_suffix(node);
      next[id] = next[node.suffix];
      if (node.extended || node.backoff != 0) {
        contexts.push_back({node.backoff, next[id]});
        next[id] = contexts.size() - 1;
      }
      if (length == 1) {
        unigrams[node.word] = {node.probability, next[id]};
        continue;
      }
      uint32_t i = NgramModel::slot(next[node.parent], node.word, ngrams.size());
      while (ngrams[i].context) i = (i + 1) % ngrams.size();
      ngrams[i] = {next[node.parent], node.word, node.probability, next[id]};
    }

  const std::vector<NgramModel::VocabularyEntry> vocabulary = vocabulary_table();
  std::vector<NgramModel::Header> header{{{}, uint32_t(declared_.size()), uint32_t(vocabulary.size()),
                                          uint32_t(unigrams.size()), uint32_t(ngrams.size()),
                                          uint32_t(contexts.size())}};
  std::memcpy(header[0].magic, NgramModel::kMagic, sizeof NgramModel::kMagic);
  std::string image;
  append(image, header);
  append(image, vocabulary);
  append(image, ngrams);
  append(image, unigrams);
  append(image, contexts);
  return image;
}

}  // namespace hybridmt
