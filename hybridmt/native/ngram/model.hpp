// A back-off n-gram model of any order, queried in place in a memory-mapped image.
#pragma once

#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <string_view>

#include "common/hash.hpp"

namespace hybridmt {

using WordId = uint32_t;  // 0 is <unk>
// The longest suffix of the history that the model can extend; 0 is the empty history.
// Two histories with the same state score every continuation alike.
using LmState = uint32_t;

class NgramModel {
 public:
  // The image is a Header, then the vocabulary, n-gram, unigram and context arrays.
  struct Header {
    char magic[12];
    uint32_t order, vocabulary_slots, words, ngram_slots, contexts;
  };
  struct VocabularyEntry { uint64_t hash; WordId id; uint32_t padding; };  // hash 0: empty
  struct Unigram { float probability; LmState next; };
  struct Ngram { LmState context; WordId word; float probability; LmState next; };  // context 0: empty
  struct Context { float backoff; LmState shorter; };
  static constexpr char kMagic[12] = "hmt-ngram 1";

  // The caller keeps `image` alive and unchanged for as long as the model is used.
  NgramModel(const char *image, size_t size) {
    header_ = reinterpret_cast<const Header *>(image);
    if (size < sizeof(Header) || std::memcmp(header_->magic, kMagic, sizeof kMagic))
      throw std::invalid_argument("it is not an n-gram image of format 1");
    vocabulary_ = reinterpret_cast<const VocabularyEntry *>(header_ + 1);
    ngrams_ = reinterpret_cast<const Ngram *>(vocabulary_ + header_->vocabulary_slots);
    unigrams_ = reinterpret_cast<const Unigram *>(ngrams_ + header_->ngram_slots);
    contexts_ = reinterpret_cast<const Context *>(unigrams_ + header_->words);
    if (reinterpret_cast<const char *>(contexts_ + header_->contexts) != image + size)
      throw std::invalid_argument("its size does not match its header");
    begin_ = unigrams_[index("<s>")].next;
    end_ = index("</s>");
  }

  uint32_t order() const { return header_->order; }
  uint32_t word_count() const { return header_->words; }
  uint32_t state_count() const { return header_->contexts; }
  LmState begin_state() const { return begin_; }
  WordId end_word() const { return end_; }

  WordId index(std::string_view word) const {
    const uint64_t hash = hash_text(word);
    const uint32_t size = header_->vocabulary_slots;
    for (uint32_t i = slot_of(hash, size); vocabulary_[i].hash; i = i + 1 == size ? 0 : i + 1)
      if (vocabulary_[i].hash == hash) return vocabulary_[i].id;
    return 0;
  }

  // Returns log10 p(word | state) and advances `state`.
  float score(LmState &state, WordId word) const {
    float backoff = 0;
    const uint32_t size = header_->ngram_slots;
    for (LmState context = state; context; context = contexts_[context].shorter) {
      for (uint32_t i = slot(context, word, size); ngrams_[i].context; i = i + 1 == size ? 0 : i + 1)
        if (ngrams_[i].context == context && ngrams_[i].word == word) {
          state = ngrams_[i].next;
          return backoff + ngrams_[i].probability;
        }
      backoff += contexts_[context].backoff;
    }
    state = unigrams_[word].next;
    return backoff + unigrams_[word].probability;
  }

  // Starts to fetch what `score` may read.
  void prefetch(LmState state, WordId word) const {
    for (; state; state = contexts_[state].shorter) __builtin_prefetch(ngrams_ + slot(state, word, header_->ngram_slots));
  }

  static uint32_t slot(LmState context, WordId word, uint32_t size) {
    return slot_of((uint64_t(context) << 32 | word) * 0x9E3779B97F4A7C15ull + context * 0xD6E8FEB86659FD93ull, size);
  }

 private:
  const Header *header_;
  const VocabularyEntry *vocabulary_;
  const Ngram *ngrams_;
  const Unigram *unigrams_;
  const Context *contexts_;
  LmState begin_;
  WordId end_;
};

constexpr float kLn10 = 2.302585093f;

}  // namespace hybridmt
