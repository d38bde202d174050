// A priority queue of numbered items. Keys are integers so that sifting needs no branch.
#pragma once

#include <cstdint>
#include <cstring>
#include <vector>

namespace hybridmt {

class Heap {
 public:
  void clear() { keys_.assign(1, UINT64_MAX); }
  bool empty() const { return keys_.size() == 1; }
  // Of equal priorities the lowest item comes first.
  uint32_t top() const { return ~uint32_t(keys_[1]); }

  void push(float priority, uint32_t item) {
    keys_.emplace_back();
    raise(keys_.size() - 1, key(priority, item));
  }

  void replace_top(float priority) { sink(key(priority, top())); }

  void pop() {
    const uint64_t last = keys_.back();
    keys_.pop_back();
    if (!empty()) sink(last);
  }

 private:
  static uint64_t key(float priority, uint32_t item) {
    uint32_t bits;
    std::memcpy(&bits, &priority, sizeof bits);
    return uint64_t(bits >> 31 ? ~bits : bits | 1u << 31) << 32 | ~item;
  }

  void raise(size_t hole, uint64_t key) {
    for (; keys_[hole / 2] < key; hole /= 2) keys_[hole] = keys_[hole / 2];
    keys_[hole] = key;
  }

  // Moves the hole at the top down to a leaf, and `key` up from there.
  void sink(uint64_t key) {
    const size_t size = keys_.size();
    size_t hole = 1;
    for (size_t child = 2; child + 1 < size; child = 2 * hole) {
      child += keys_[child + 1] > keys_[child];
      keys_[hole] = keys_[child];
      hole = child;
    }
    if (2 * hole < size) keys_[hole] = keys_[2 * hole], hole *= 2;
    raise(hole, key);
  }

  std::vector<uint64_t> keys_{UINT64_MAX};  // The first is a sentinel.
};

}  // namespace hybridmt
