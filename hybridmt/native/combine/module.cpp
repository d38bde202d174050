#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "combine/search.hpp"

namespace nb = nanobind;
using namespace hybridmt;
using Unlocked = nb::call_guard<nb::gil_scoped_release>;
template <class T>
using Matrix = nb::ndarray<T, nb::ndim<2>, nb::c_contig>;

namespace {

void require(bool condition, const char *problem) {
  if (!condition) throw std::invalid_argument(problem);
}

struct Segment {
  Ngrams ngrams;
  Vocabulary vocabulary;

  Segment(std::vector<Words> hypotheses, const std::vector<std::string> &folded, const std::vector<uint8_t> &kinds)
      : ngrams(std::move(hypotheses)), vocabulary(folded, kinds) {
    for (const Words &words : ngrams.hypotheses)
      for (uint32_t word : words) require(word > kEnd && word < folded.size(), "a word is not in the vocabulary");
  }

  // One column for each item; the rows are order, last word, occurrence and prefix item.
  void describe(const Matrix<int64_t> &out) const {
    require(out.shape(0) == 4 && out.shape(1) == ngrams.items, "four rows of items are needed");
    for (const Ngrams::Node &node : ngrams.nodes)
      for (uint32_t k = 0, item = node.first; k < node.most; ++k, ++item) {
        out(0, item) = node.order, out(1, item) = node.word, out(2, item) = k;
        out(3, item) = node.prefix ? ngrams.nodes[node.prefix].first + k : item;
      }
  }

  // Sets out[s, item] for the items that sentence s holds.
  void mark(const std::vector<Words> &sentences, const Matrix<float> &out) const {
    require(out.shape(0) == sentences.size() && out.shape(1) == ngrams.items, "a row for each sentence is needed");
    for (size_t s = 0; s < sentences.size(); ++s)
      ngrams.visit(sentences[s], [&](uint32_t node, uint32_t k) {
        if (k < ngrams.nodes[node].most) out(s, ngrams.nodes[node].first + k) = 1;
      });
  }
};

struct Lattice {
  const Segment &segment;
  HypothesisModel own;
  std::vector<Network> networks;

  Lattice(Segment &source, const std::vector<Words> &orders, const std::vector<float> &weights)
      : segment(source), own(source.ngrams, checked(source, weights)) {
    for (const Words &order : orders) networks.emplace_back(source.ngrams.hypotheses, source.vocabulary, order, weights);
  }

  static const std::vector<float> &checked(const Segment &source, const std::vector<float> &weights) {
    require(weights.size() == source.ngrams.hypotheses.size(), "a weight for each hypothesis is needed");
    return weights;
  }

  auto search(const Matrix<const float> &items, std::vector<float> weights, std::vector<float> primary, float length,
              std::vector<const NgramModel *> models, std::vector<std::vector<Words>> ids, size_t beam,
              size_t nbest) const {
    require(items.shape(0) == segment.ngrams.items, "a row for each item is needed");
    require(weights.size() == items.shape(1) + kFeatures + models.size(), "a weight for each feature is needed");
    require(primary.size() == networks.size() && beam > 0, "a score for each network and a beam are needed");
    require(models.size() <= kMostModels && ids.size() == models.size(), "too many models");
    for (const auto &words : ids) require(words.size() == segment.vocabulary.size(), "ids for each word are needed");
    const Scoring scoring{items.data(), items.shape(1), std::move(weights), std::move(primary),
                          length,       std::move(models), std::move(ids)};
    std::vector<std::tuple<uint32_t, Words, Words, std::vector<float>, float>> result;
    for (Path &path : ConfusionSearch(segment.ngrams, own, networks, scoring).run(beam, nbest))
      result.emplace_back(path.network, std::move(path.words), std::move(path.slots), std::move(path.features), path.score);
    return result;
  }
};

}  // namespace

NB_MODULE(_combine, m) {
  m.attr("MOST_MODELS") = kMostModels;
  nb::class_<Segment>(m, "Segment")
      .def(nb::init<std::vector<Words>, const std::vector<std::string> &, const std::vector<uint8_t> &>(), Unlocked())
      .def_prop_ro("items", [](const Segment &self) { return self.ngrams.items; })
      .def("describe", &Segment::describe)
      .def("mark", &Segment::mark);
  nb::class_<Lattice>(m, "Lattice")
      .def(nb::init<Segment &, const std::vector<Words> &, const std::vector<float> &>(), nb::keep_alive<1, 2>(), Unlocked())
      .def("grid", [](const Lattice &self, size_t network) { return self.networks.at(network).grid; })
      .def("search", &Lattice::search, Unlocked());
}
