#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "tuning/mira.hpp"

namespace nb = nanobind;
using namespace hybridmt;
using Unlocked = nb::call_guard<nb::gil_scoped_release>;
using Floats = nb::ndarray<const float, nb::c_contig>;
using Statistics = nb::ndarray<float, nb::shape<-1, kStatistics>, nb::c_contig>;

NB_MODULE(_tuning, m) {
  m.attr("STATISTICS") = kStatistics;
  m.def("objective", &objective);
  m.def(
      "fill_statistics",
      [](const std::vector<std::string> &hypotheses, const std::string &reference, const Statistics &out) {
        if (out.shape(0) != hypotheses.size()) throw std::invalid_argument("one row for each hypothesis is needed");
        NgramMatcher words(words_of(reference), kWordOrders), characters(characters_of(reference), kCharacterOrders);
        for (size_t row = 0; row < hypotheses.size(); ++row) {
          words.match(words_of(hypotheses[row]), &out(row, 0));
          characters.match(characters_of(hypotheses[row]), &out(row, 3 * kWordOrders));
        }
      },
      Unlocked());
  m.def(
      "mira",
      [](const Floats &features, const Floats &bias, const Floats &statistics, std::vector<uint32_t> offsets,
         std::vector<uint32_t> lists, std::vector<float> weights, double chrf_share, int epochs, float rate,
         uint32_t seed) {
        const Candidates pool{features.data(), bias.data(), statistics.data(), weights.size(), std::move(offsets)};
        return mira(pool, std::move(lists), std::move(weights), chrf_share, epochs, rate, seed);
      },
      Unlocked());
}
