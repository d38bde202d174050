#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include "phrases/scoring.hpp"
#include "phrases/table.hpp"

namespace nb = nanobind;
using namespace hybridmt;

namespace {

using Bytes = nb::ndarray<const uint8_t, nb::ndim<1>, nb::c_contig>;
using Texts = std::vector<std::string>;
using Numbers = std::vector<uint32_t>;
using Unlocked = nb::call_guard<nb::gil_scoped_release>;

template <class T>
Span<T> span(const Bytes &bytes) { return {reinterpret_cast<const T *>(bytes.data()), bytes.size() / sizeof(T)}; }

template <class Make>
nb::tuple tuple_of(size_t size, Make make) {
  nb::tuple result = nb::steal<nb::tuple>(PyTuple_New(size));
  for (size_t i = 0; i < size; ++i) PyTuple_SET_ITEM(result.ptr(), i, nb::cast(make(i)).release().ptr());
  return result;
}

nb::tuple sections(const Texts &parts) {
  return tuple_of(parts.size(), [&](size_t i) { return nb::bytes(parts[i].data(), parts[i].size()); });
}

nb::tuple texts(const Strings &strings) {
  return tuple_of(strings.size(), [&](size_t i) { return strings[i]; });
}

void add_phrase(Chart &chart, uint32_t start, uint32_t stop, Texts words, const Numbers &ids,
                const std::vector<std::pair<uint32_t, float>> &features, const std::vector<Link> &links,
                const std::vector<float> &reordering) {
  bool fits = start < stop && stop <= chart.length && ids.size() == words.size() * chart.model_count && reordering.size() <= kMaxReordering;
  for (const auto &feature : features) fits &= feature.first < chart.width;
  for (const Link &link : links) fits &= link.first < stop - start && link.second < words.size();
  if (!fits) throw std::invalid_argument("the phrase does not fit the sentence");
  float *values = chart.add_option(start, stop);
  for (const auto &[feature, value] : features) values[feature] = value;
  std::copy(reordering.begin(), reordering.end(), chart.options.back().reordering.begin());
  for (size_t w = 0; w < words.size(); ++w) chart.add_word(chart.keep(std::move(words[w])), ids.data() + w * chart.model_count);
  for (const Link &link : links) chart.add_link(link);
}

// Each result is (words, features by name, score, links, segments). A feature without a name is left out.
nb::list search(Search &self, const Chart &chart, size_t nbest, bool distinct, const nb::tuple &names) {
  if (names.size() != self.model.weights.size()) throw std::invalid_argument("every feature needs a name or None");
  std::vector<Derivation> found;
  {
    nb::gil_scoped_release unlocked;
    found = self.run(chart, nbest, distinct);
  }
  nb::list results;
  std::vector<nb::object> strings(chart.words.size());
  for (const Derivation &derivation : found) {
    Numbers words;
    std::vector<std::pair<uint32_t, uint32_t>> links;
    for (uint32_t index : derivation.options) {
      const Option &option = chart.options[index];
      for (uint32_t l = option.first_link; l < option.first_link + option.link_count; ++l)
        links.emplace_back(option.start + chart.links[l].first, words.size() + chart.links[l].second);
      for (uint32_t w = option.first_word; w < option.first_word + option.word_count; ++w) {
        if (!strings[w].is_valid()) strings[w] = nb::cast(chart.words[w].text);
        words.push_back(w);
      }
    }
    std::sort(links.begin(), links.end());
    nb::dict features;
    for (size_t f = 0; f < names.size(); ++f)
      if (const nb::handle name = PyTuple_GET_ITEM(names.ptr(), f); !name.is_none()) features[name] = derivation.features[f];
    const auto segment = [&](size_t i) {
      const Option &option = chart.options[derivation.options[i]];
      return nb::make_tuple(option.start, option.stop, option.word_count);
    };
    results.append(nb::make_tuple(tuple_of(words.size(), [&](size_t i) { return strings[words[i]]; }), features, derivation.score,
                                  tuple_of(links.size(), [&](size_t i) { return links[i]; }),
                                  tuple_of(derivation.options.size(), segment)));
  }
  return results;
}

void bind_search(nb::module_ &m) {
  nb::class_<Chart>(m, "Chart")
      .def(nb::init<uint32_t, uint32_t, uint32_t, bool>())
      .def("add", &add_phrase)
      .def("block", &Chart::block)
      .def("add_wall", [](Chart &self, uint32_t position) { self.walls.at(position) = true; })
      .def("uncovered", [](const Chart &self) {
        Numbers positions;
        for (uint32_t i = 0; i < self.length; ++i)
          if (!self.has(i, i + 1) && !self.blocked(i)) positions.push_back(i);
        return positions;
      });
  nb::class_<Limits>(m, "Limits").def(nb::init<uint32_t, uint32_t, uint32_t, uint32_t, float, float>());
  nb::class_<Search>(m, "Search")
      .def(
          "__init__",
          [](Search *self, uint32_t width, std::vector<const NgramModel *> models, Model::Slots slots, std::vector<float> weights,
             Limits limits) { new (self) Search(Model(width, std::move(models), slots, std::move(weights)), limits); },
          nb::keep_alive<1, 3>())
      .def("run", &search);
}

void bind_table(nb::module_ &m) {
  nb::class_<TableCompiler>(m, "TableCompiler")
      .def(nb::init<uint32_t, uint32_t, Numbers, Numbers, uint32_t, bool>())
      .def_prop_ro("line", &TableCompiler::line)
      .def("feed", &TableCompiler::feed, Unlocked())
      .def("finish", [](const TableCompiler &self) { return sections(self.finish()); });
  nb::class_<PhraseTable::Use>(m, "TableUse").def(nb::init<uint32_t, int, uint32_t, uint32_t, uint32_t>());
  nb::class_<PhraseTable>(m, "PhraseTable")
      .def("__init__", [](PhraseTable *self, Bytes image) { new (self) PhraseTable(span<char>(image)); },
           nb::arg("image").noconvert(), nb::keep_alive<1, 2>())
      .def("vocabulary", [](const PhraseTable &self) { return texts(self.vocabulary()); })
      .def("lookup", &PhraseTable::lookup)
      .def(
          "collect",
          [](const PhraseTable &self, Chart &chart, const Texts &words, const Bytes &ids, PhraseTable::Use use, Search *search) {
            nb::gil_scoped_release unlocked;
            self.collect(chart, words, span<WordId>(ids), use, search);
          },
          nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg().none());
}

void bind_index(nb::module_ &m) {
  m.def("pack_strings", [](const Texts &strings) { return sections(Strings::pack(strings)); });
  m.def("sort_suffixes", [](const Bytes &text) {
    std::string sorted;
    {
      nb::gil_scoped_release unlocked;
      sorted = bytes_of(sort_suffixes(span<uint32_t>(text)));
    }
    return nb::bytes(sorted.data(), sorted.size());
  });
  nb::class_<Sampling>(m, "Sampling")
      .def(nb::init<uint32_t, uint32_t, uint32_t, uint32_t, uint32_t, uint32_t, uint32_t, uint32_t, float, float, float, float,
                    float, float, float>());
  nb::class_<Corpus>(m, "Corpus")
      .def("__init__", [](Corpus *self, Bytes image) { new (self) Corpus(span<char>(image)); },
           nb::arg("image").noconvert(), nb::keep_alive<1, 2>())
      .def_prop_ro("source_words", [](const Corpus &self) { return self.views.at(0).vocabulary.size(); })
      .def("frequency",
           [](const Corpus &self, size_t index, std::string_view word) {
             const View &view = self.views.at(index);
             return view.narrow({}, 0, view.vocabulary.find(word)).size();
           })
      .def("collect",
           [](const Corpus &self, const Sampling &sampling, Chart &chart, const Texts &forms, const std::vector<Texts> &views,
              const Bytes &ids, uint32_t first_feature) {
             nb::gil_scoped_release unlocked;
             collect(self, sampling, chart, forms, views, span<WordId>(ids), first_feature);
           })
      .def("pairs_from", [](const Corpus &self, const Sampling &sampling, uint32_t word) {
        const std::vector<ScoredPair> pairs = pairs_from(self, sampling, word);
        return tuple_of(pairs.size(), [&](size_t i) {
          const ScoredPair &pair = pairs[i];
          return nb::make_tuple(pair.source, pair.target, pair.links, pair.features, pair.reordering, pair.positions);
        });
      });
}

}  // namespace

NB_MODULE(_phrases, m) {
  bind_search(m);
  bind_table(m);
  bind_index(m);
}
