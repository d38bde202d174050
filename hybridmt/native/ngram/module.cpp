#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include "ngram/arpa.hpp"
#include "ngram/exchange.hpp"

namespace nb = nanobind;
using namespace hybridmt;

namespace {

std::pair<float, LmState> advance(const NgramModel &model, LmState state, const std::vector<WordId> &words) {
  if (state >= model.state_count()) throw std::out_of_range("not a state of this model");
  float total = 0;
  for (WordId word : words) {
    if (word >= model.word_count()) throw std::out_of_range("not a word of this model");
    total += model.score(state, word);
  }
  return {total * kLn10, state};
}

}  // namespace

NB_MODULE(_ngram, m) {
  nb::set_leak_warnings(false);  // The command line leaves its models for the exit to free.
  using Image = nb::ndarray<const uint8_t, nb::ndim<1>, nb::c_contig>;
  nb::class_<NgramModel>(m, "NgramModel")
      .def(
          "__init__",
          [](NgramModel *self, Image image) {
            new (self) NgramModel(reinterpret_cast<const char *>(image.data()), image.size());
          },
          nb::arg("image").noconvert(), nb::keep_alive<1, 2>())
      .def_prop_ro("order", &NgramModel::order)
      .def_prop_ro("begin_state", &NgramModel::begin_state)
      .def_prop_ro("end_word", &NgramModel::end_word)
      .def("index", &NgramModel::index)
      .def("advance", &advance);

  nb::class_<ArpaCompiler>(m, "ArpaCompiler")
      .def(nb::init<>())
      .def_prop_ro("line", &ArpaCompiler::line)
      .def("feed",
           [](ArpaCompiler &self, nb::bytes piece) {
             const std::string_view text(piece.c_str(), piece.size());
             nb::gil_scoped_release unlocked;
             self.feed(text);
           })
      .def("finish", [](ArpaCompiler &self) {
        const std::string image = self.finish();
        return nb::bytes(image.data(), image.size());
      });

  m.def("exchange", &exchange, nb::call_guard<nb::gil_scoped_release>());
}
