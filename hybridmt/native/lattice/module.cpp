#include <nanobind/nanobind.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include "lattice/search.hpp"

namespace nb = nanobind;
using namespace nb::literals;
using namespace hybridmt;
using Ids = std::vector<uint32_t>;

NB_MODULE(_lattice, m) {
  m.def(
      "search",
      [](Ids starts, Ids ends, Ids offsets, Ids words, std::vector<float> scores, std::vector<Ids> ids,
         const std::vector<const NgramModel *> &models, const std::vector<float> &weights, uint32_t last,
         size_t beam, size_t nbest, Ids label_offsets, size_t label_models) {
        for (size_t edge = 0; edge < starts.size(); ++edge)
          if (starts[edge] >= ends[edge]) throw std::invalid_argument("an edge must end at a later node than its start");
        const Lattice lattice{std::move(starts), std::move(ends), std::move(offsets),       std::move(words),
                              std::move(scores), std::move(ids),  std::move(label_offsets), label_models};
        std::vector<std::pair<Ids, std::vector<float>>> result;
        for (LatticePath &path : LatticeSearch(lattice, models, weights).run(last, beam, nbest))
          result.emplace_back(std::move(path.edges), std::move(path.model_scores));
        return result;
      },
      "starts"_a, "ends"_a, "offsets"_a, "words"_a, "scores"_a, "ids"_a, "models"_a, "weights"_a, "last"_a, "beam"_a,
      "nbest"_a, "label_offsets"_a = Ids(), "label_models"_a = 0, nb::call_guard<nb::gil_scoped_release>());
}
