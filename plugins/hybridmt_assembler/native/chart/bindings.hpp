#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <stdexcept>

namespace nb = nanobind;

namespace hybridmt {

inline void require(bool condition, const char *problem) {
  if (!condition) throw std::invalid_argument(problem);
}

void bind_index(nb::module_ &m);

}  // namespace hybridmt
