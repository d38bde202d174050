#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/unordered_map.h>
#include <nanobind/stl/vector.h>

#include "spelling/search.hpp"

namespace nb = nanobind;
using namespace hybridmt;

NB_MODULE(_spelling, m) {
  nb::class_<WordList>(m, "WordList")
      .def(
          "__init__",
          [](WordList *self, nb::ndarray<const uint8_t, nb::ndim<1>, nb::c_contig> image) {
            new (self) WordList(reinterpret_cast<const char *>(image.data()), image.size());
          },
          nb::keep_alive<1, 2>())
      .def("value", [](const WordList &self, const std::string &word) { return WordList::value(self.extend(self.root(), word)); })
      .def_static("image_of", [](const std::vector<std::string> &words, nb::bytes values) {
        const std::string image = WordList::image_of(words, {values.c_str(), values.size()});
        return nb::bytes(image.data(), image.size());
      });

  nb::class_<Speller>(m, "Speller")
      .def(
          "__init__",
          [](Speller *self, const NgramModel &model, const WordList &words, Rewrites rewrites, size_t listed_beam,
             size_t free_beam, float margin) {
            new (self) Speller{model, words, std::move(rewrites), listed_beam, free_beam, margin};
          },
          nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>())
      .def(
          "spell",
          [](const Speller &self, const std::vector<std::string> &letters) {
            std::vector<std::pair<std::string, float>> result;
            for (Spelling &spelling : self.spell(letters)) result.emplace_back(std::move(spelling.text), spelling.score);
            return result;
          },
          nb::call_guard<nb::gil_scoped_release>());
}
