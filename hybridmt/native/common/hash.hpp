// The hashes of all kernels. Stored images depend on them.
#pragma once

#include <cstdint>
#include <string_view>

namespace hybridmt {

constexpr uint32_t kNone = UINT32_MAX;  // no index

inline uint64_t mix(uint64_t x) {
  x = (x ^ (x >> 32)) * 0x9E3779B97F4A7C15ull;
  return (x ^ (x >> 29)) * 0xBF58476D1CE4E5B9ull;
}

inline uint64_t hash_text(std::string_view text) {
  uint64_t hash = 0xCBF29CE484222325ull;
  for (unsigned char byte : text) hash = (hash ^ byte) * 0x100000001B3ull;
  return mix(hash) | 1;
}

// Maps a hash to [0, size) without a division.
inline uint32_t slot_of(uint64_t hash, uint32_t size) { return ((hash >> 32) * size) >> 32; }

}  // namespace hybridmt
