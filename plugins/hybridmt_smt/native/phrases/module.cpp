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

// For items that can be part of no cycle, so the collector need not visit the tuple.
template <class Make>
nb::tuple tuple_of(size_t size, Make make) {
  nb::tuple result = nb::steal<nb::tuple>(PyTuple_New(size));
  for (size_t i = 0; i < size; ++i) PyTuple_SET_ITEM(result.ptr(), i, nb::cast(make(i)).release().ptr());
  PyObject_GC_UnTrack(result.ptr());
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

// The entries of an n-best list share most of their parts, so each part is made once.
class Results {
 public:
  Results(const Chart &chart, const nb::tuple &names) : chart_(chart), names_(names) {
    for (nb::handle name : names)
      if (!name.is_none()) zeros_[name] = 0.0;
  }

  // Words, features by name, score, links and segments. A feature without a name is left out.
  nb::tuple of(const Derivation &derivation) {
    Numbers words;
    std::vector<std::pair<uint32_t, uint32_t>> links;
    for (uint32_t index : derivation.options) {
      const Option &option = chart_.options[index];
      for (uint32_t l = option.first_link; l < option.first_link + option.link_count; ++l)
        links.emplace_back(option.start + chart_.links[l].first, words.size() + chart_.links[l].second);
      for (uint32_t w = 0; w < option.word_count; ++w) words.push_back(option.first_word + w);
    }
    std::sort(links.begin(), links.end());
    const nb::dict features = nb::steal<nb::dict>(PyDict_Copy(zeros_.ptr()));
    for (size_t f = 0; f < names_.size(); ++f)
      if (const nb::handle name = PyTuple_GET_ITEM(names_.ptr(), f); derivation.features[f] != 0 && !name.is_none())
        features[name] = derivation.features[f];
    const auto word = [&](size_t i) { return shared(0, words[i], [&] { return nb::cast(chart_.words[words[i]].text); }); };
    const auto link = [&](size_t i) { return shared(links[i].first + 2, links[i].second, [&] { return nb::cast(links[i]); }); };
    const auto segment = [&](size_t i) {
      const Option &option = chart_.options[derivation.options[i]];
      return shared(1, derivation.options[i], [&] { return nb::make_tuple(option.start, option.stop, option.word_count); });
    };
    return nb::make_tuple(tuple_of(words.size(), word), features, derivation.score, tuple_of(links.size(), link),
                          tuple_of(derivation.options.size(), segment));
  }

 private:
  template <class Make>
  nb::object shared(uint64_t kind, uint32_t number, Make make) {
    const auto [index, fresh] = index_of_.insert(kind << 32 | number, parts_.size());
    if (fresh) parts_.push_back(make());
    return parts_[index];
  }

  const Chart &chart_;
  const nb::tuple &names_;
  nb::dict zeros_;
  FlatMap<uint32_t> index_of_;
  std::vector<nb::object> parts_;
};

nb::list search(Search &self, const Chart &chart, size_t nbest, bool distinct, const nb::tuple &names) {
  if (names.size() != self.model.weights.size()) throw std::invalid_argument("every feature needs a name or None");
  std::vector<Derivation> found;
  {
    nb::gil_scoped_release unlocked;
    found = self.run(chart, nbest, distinct);
  }
  nb::list list;
  Results results(chart, names);
  for (const Derivation &derivation : found) list.append(results.of(derivation));
  return list;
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
                    float, float, float, float>());
  m.def("train_network", [](const Corpus &corpus, uint32_t view, uint64_t steps, float rate) {
    std::string rows;
    {
      nb::gil_scoped_release unlocked;
      rows = bytes_of(Network::train(corpus, view, steps, rate));
    }
    return nb::bytes(rows.data(), rows.size());
  });
  nb::class_<Network>(m, "Network")
      .def("__init__", [](Network *self, const Corpus &corpus, uint32_t view, Bytes rows) { new (self) Network(corpus, view, span<Network::Vector>(rows)); },
           nb::arg(), nb::arg(), nb::arg().noconvert(), nb::keep_alive<1, 2>(), nb::keep_alive<1, 4>());
  nb::class_<Corpus>(m, "Corpus")
      .def("__init__", [](Corpus *self, Bytes image) { new (self) Corpus(span<char>(image)); },
           nb::arg("image").noconvert(), nb::keep_alive<1, 2>())
      .def_prop_ro("source_words", [](const Corpus &self) { return self.views.at(0).vocabulary.size(); })
      .def_prop_ro("source_size", [](const Corpus &self) { return self.source.size; })
      .def("frequency",
           [](const Corpus &self, size_t index, std::string_view word) {
             const View &view = self.views.at(index);
             return view.narrow({}, 0, view.vocabulary.find(word)).size();
           })
      .def("collect",
           [](const Corpus &self, const Network *network, const Sampling &sampling, Chart &chart, const Texts &forms, const std::vector<Texts> &views,
              const Bytes &ids, uint32_t first_feature) {
             nb::gil_scoped_release unlocked;
             collect(self, network, sampling, chart, forms, views, span<WordId>(ids), first_feature);
           },
           nb::arg().none(), nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg())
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
