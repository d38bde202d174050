// Reads fields, numbers and letters from UTF-8 text.
#pragma once

#include <locale.h>
#ifdef __APPLE__
#include <xlocale.h>
#endif

#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <string_view>
#include <vector>

namespace hybridmt {

// Takes the first field between spaces and tabs off `text`; empty if none is left.
inline std::string_view next_field(std::string_view &text) {
  size_t start = 0;
  while (start < text.size() && (text[start] == ' ' || text[start] == '\t')) ++start;
  size_t end = start;
  while (end < text.size() && text[end] != ' ' && text[end] != '\t') ++end;
  const std::string_view field = text.substr(start, end - start);
  text.remove_prefix(end);
  return field;
}

// NaN unless the whole field is a number, with a point whatever locale the host program has set.
// What follows the field in its buffer must be able to end a number.
inline float to_float(std::string_view field) {
  static const locale_t plain = newlocale(LC_ALL_MASK, "C", nullptr);
  if (field.empty()) return NAN;
  char *end;
  const float value = strtof_l(field.data(), &end, plain);
  return end == field.data() + field.size() ? value : NAN;
}

// Each letter as its bytes in one number.
inline std::vector<uint32_t> letters_of(std::string_view text) {
  std::vector<uint32_t> letters;
  for (unsigned char byte : text)
    if ((byte & 0xC0) == 0x80 && !letters.empty())
      letters.back() = letters.back() << 8 | byte;
    else
      letters.push_back(byte);
  return letters;
}

}  // namespace hybridmt
