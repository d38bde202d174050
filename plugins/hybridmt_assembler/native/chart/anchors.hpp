// Finds the inputs that fit a sentence by extending anchors (Jassem and Kowalski 2007, section 3).
#pragma once

#include "chart/index.hpp"

namespace hybridmt {

constexpr std::string_view kSlot = "[]";

// A source word over [start, stop), which is looked up as `key`.
struct SourceWord {
  uint32_t start, stop;
  std::string_view text, key;
};

// `places` has, for each fit in turn, its start and stop and then those of each slot.
struct Fits {
  std::string input;
  std::vector<uint32_t> places;
};

class Anchors {
 public:
  // An input with slots spans at most `limit` positions; its third and later slots end within `dense_limit`.
  Anchors(const RuleIndex &index, const std::vector<SourceWord> &words, uint32_t limit, uint32_t dense_limit)
      : index_(index), limit_(limit), dense_limit_(dense_limit) {
    for (const SourceWord &word : words) {
      from_.resize(std::max<size_t>(from_.size(), word.stop + 1));
      from_[word.start].push_back({&word, hash_text(word.key)});
    }
  }

  // The inputs of two or more symbols that have rules. Call once.
  std::vector<Fits> find() {
    for (uint32_t start = 0; start < from_.size(); ++start) {
      anchors_.assign(1, {0, 0, 0, start, 0, nullptr, false});
      for (uint32_t anchor = 0; anchor < anchors_.size(); ++anchor) {
        if (anchors_[anchor].complete && anchors_[anchor].parent) record(anchor, start);
        extend(anchor, start);
      }
    }
    return std::move(found_);
  }

 private:
  // A partial match: its parent and one more word or, with no `word`, a slot. `spelling` tells
  // apart words with one key.
  struct Anchor {
    uint64_t prefix, spelling;
    uint32_t parent, stop, slots;
    const SourceWord *word;
    bool complete;
  };

  void extend(uint32_t id, uint32_t start) {
    const Anchor anchor = anchors_[id];
    for (const auto &[word, hash] : from_[anchor.stop]) {
      if (anchor.slots && word->stop > start + limit_) continue;
      if (const auto &longer = index_.find(extend_prefix(anchor.prefix, hash)); longer.hash)
        anchors_.push_back({longer.hash, extend_prefix(anchor.spelling, hash_text(word->text)), id, word->stop, anchor.slots, word, longer.size > 0});
    }
    const uint32_t reach = std::min<uint32_t>(from_.size() - 1, start + (anchor.slots < 2 ? limit_ : dense_limit_));
    if (anchor.stop >= reach) return;
    const auto &longer = index_.find(extend_prefix(anchor.prefix, slot_hash_));
    for (uint32_t stop = anchor.stop + 1; longer.hash && stop <= reach; ++stop)
      anchors_.push_back({longer.hash, extend_prefix(anchor.spelling, slot_hash_), id, stop, anchor.slots + 1, nullptr, longer.size > 0});
  }

  void record(uint32_t id, uint32_t start) {
    const auto [entry, added] = numbers_.try_emplace(anchors_[id].spelling, found_.size());
    if (added) found_.emplace_back();
    Fits &fits = found_[entry->second];
    fits.places.insert(fits.places.end(), {start, anchors_[id].stop});
    retrace(id, fits, added);
  }

  void retrace(uint32_t id, Fits &fits, bool spell) const {
    const Anchor &anchor = anchors_[id];
    if (anchor.parent) retrace(anchor.parent, fits, spell);
    if (spell) fits.input.append(anchor.parent ? " " : "").append(anchor.word ? anchor.word->text : kSlot);
    if (!anchor.word) fits.places.insert(fits.places.end(), {anchors_[anchor.parent].stop, anchor.stop});
  }

  const RuleIndex &index_;
  const uint32_t limit_, dense_limit_;
  const uint64_t slot_hash_ = hash_text(kSlot);
  std::vector<std::vector<std::pair<const SourceWord *, uint64_t>>> from_;  // each position, and the end
  std::vector<Anchor> anchors_;                                             // from one start; the first is empty
  std::unordered_map<uint64_t, uint32_t> numbers_;                          // in `found_`
  std::vector<Fits> found_;
};

}  // namespace hybridmt
