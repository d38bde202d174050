// The containers of this module: views into a memory-mapped image, and a small hash map.
#pragma once

#include <algorithm>
#include <cstring>
#include <stdexcept>
#include <string>
#include <vector>

#include "common/hash.hpp"

namespace hybridmt {

template <class T>
struct Span {
  const T *data = nullptr;
  size_t size = 0;
  const T &operator[](size_t i) const { return data[i]; }
  const T *begin() const { return data; }
  const T *end() const { return data + size; }
};

template <class T>
std::string bytes_of(const std::vector<T> &items) {
  return {reinterpret_cast<const char *>(items.data()), items.size() * sizeof(T)};
}

// An image is a row of sections: each a 64-bit size, then its bytes, padded to a multiple of 8.
// The caller keeps it alive and unchanged for as long as any span is used.
class ImageReader {
 public:
  ImageReader(Span<char> image, std::string_view magic) : rest_(image) {
    const Span<char> found = next<char>();
    if (std::string_view(found.data, found.size) != magic) throw std::invalid_argument("it has another format");
  }

  bool done() const { return !rest_.size; }

  template <class T>
  Span<T> next() {
    uint64_t size = 0;
    if (rest_.size >= 8) std::memcpy(&size, rest_.data, 8);
    const uint64_t taken = 8 + (size + 7) / 8 * 8;
    if (size > rest_.size || taken > rest_.size) throw std::invalid_argument("it is cut short");
    const Span<T> section{reinterpret_cast<const T *>(rest_.data + 8), size / sizeof(T)};
    rest_ = {rest_.data + taken, rest_.size - taken};
    return section;
  }

 private:
  Span<char> rest_;
};

// Numbered strings that can be found by their text. Three sections: offsets, slots, characters.
class Strings {
 public:
  Strings() = default;
  explicit Strings(ImageReader &image)
      : offsets_(image.next<uint64_t>()), slots_(image.next<uint32_t>()), text_(image.next<char>()) {}

  static std::vector<std::string> pack(const std::vector<std::string> &strings) {
    std::vector<uint64_t> offsets{0};
    std::vector<uint32_t> slots(strings.size() * 2 + 1, kNone);
    std::string text;
    for (uint32_t id = 0; id < strings.size(); ++id) {
      offsets.push_back((text += strings[id]).size());
      uint32_t slot = slot_of(hash_text(strings[id]), slots.size());
      while (slots[slot] != kNone) slot = (slot + 1) % slots.size();
      slots[slot] = id;
    }
    return {bytes_of(offsets), bytes_of(slots), text};
  }

  size_t size() const { return offsets_.size - 1; }
  std::string_view operator[](uint32_t id) const { return {text_.data + offsets_[id], offsets_[id + 1] - offsets_[id]}; }

  // kNone if `text` is absent.
  uint32_t find(std::string_view text) const {
    uint32_t slot = slot_of(hash_text(text), slots_.size);
    while (slots_[slot] != kNone && (*this)[slots_[slot]] != text) slot = slot + 1 == slots_.size ? 0 : slot + 1;
    return slots_[slot];
  }

 private:
  Span<uint64_t> offsets_;
  Span<uint32_t> slots_;
  Span<char> text_;
};

inline uint64_t combine(uint64_t hash, uint64_t value) { return mix(hash * 0x100000001B3ull + value + 1); }

// From 64-bit keys to small values. Clearing takes constant time.
template <class Value>
class FlatMap {
 public:
  void clear() {
    // A map that one long sentence has grown would spread the next ones over too much memory.
    if (!++stamp_ || slots_.size() > 16 * size_ + 4096) *this = FlatMap();
    size_ = 0;
  }

  const Value *find(uint64_t key) const {
    const Slot &slot = slots_[place(key)];
    return slot.stamp == stamp_ ? &slot.value : nullptr;
  }

  // The key's value, and whether it was just set to `fresh`. The next insertion may move it.
  std::pair<Value &, bool> insert(uint64_t key, Value fresh) {
    if (size_ * 2 >= slots_.size()) grow();
    Slot &slot = slots_[place(key)];
    if (slot.stamp == stamp_) return {slot.value, false};
    slot = {key, stamp_, fresh};
    ++size_;
    return {slot.value, true};
  }

 private:
  struct Slot { uint64_t key; uint32_t stamp; Value value; };

  size_t place(uint64_t key) const {
    size_t i = (key * 0x9E3779B97F4A7C15ull) >> shift_;
    while (slots_[i].stamp == stamp_ && slots_[i].key != key) i = (i + 1) & (slots_.size() - 1);
    return i;
  }

  void grow() {
    std::vector<Slot> old(slots_.size() * 2);
    old.swap(slots_);
    --shift_;
    for (const Slot &slot : old)
      if (slot.stamp == stamp_) slots_[place(slot.key)] = slot;
  }

  std::vector<Slot> slots_ = std::vector<Slot>(256);
  uint32_t stamp_ = 1, size_ = 0, shift_ = 56;
};

}  // namespace hybridmt
