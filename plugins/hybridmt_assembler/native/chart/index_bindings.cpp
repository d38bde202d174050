#include <nanobind/ndarray.h>

#include "chart/anchors.hpp"
#include "chart/bindings.hpp"

namespace hybridmt {
namespace {

using RuleRow = std::tuple<std::string_view, std::string_view, std::string_view, double, double, double>;
using EntryRow = std::tuple<std::string_view, std::string_view, int64_t, float, float, int64_t>;
using WordRow = std::tuple<uint32_t, uint32_t, std::string_view, std::string_view>;

void write_index(nb::iterable rules, nb::callable write) {
  IndexWriter writer;
  for (nb::handle rule : rules) std::apply([&](auto... fields) { writer.add(fields...); }, nb::cast<RuleRow>(rule));
  writer.finish([&](const void *data, size_t size) {
    constexpr size_t kPiece = 1 << 20;
    for (size_t done = 0; done < size; done += kPiece) write(nb::bytes(static_cast<const char *>(data) + done, std::min(kPiece, size - done)));
  });
}

std::vector<EntryRow> entries(const RuleIndex &index, std::string_view input, size_t limit) {
  const RuleIndex::Prefix &prefix = index.find(input);
  std::vector<EntryRow> rows;
  for (size_t i = 0; i < std::min<size_t>(limit, prefix.size); ++i) {
    const RuleIndex::Entry &entry = index.entries(prefix)[i];
    rows.emplace_back(index.text(entry.body), index.text(entry.labels), entry.seen, entry.forward, entry.backward, entry.body_seen);
  }
  return rows;
}

int64_t count(const RuleIndex &index, std::string_view input) {
  const RuleIndex::Prefix &prefix = index.find(input);
  double total = 0;
  for (size_t i = 0; i < prefix.size; ++i) total += index.entries(prefix)[i].seen;
  return total;
}

std::vector<std::pair<std::string, std::vector<uint32_t>>> match(const RuleIndex &index, const std::vector<WordRow> &rows, uint32_t limit,
                                                                 uint32_t dense_limit) {
  std::vector<SourceWord> words;
  for (const auto &[start, stop, text, key] : rows) {
    require(start < stop, "a word takes at least one position");
    words.push_back({start, stop, text, key});
  }
  std::vector<std::pair<std::string, std::vector<uint32_t>>> found;
  for (Fits &fits : Anchors(index, words, limit, dense_limit).find()) found.emplace_back(std::move(fits.input), std::move(fits.places));
  return found;
}

}  // namespace

void bind_index(nb::module_ &m) {
  using Image = nb::ndarray<const uint8_t, nb::ndim<1>, nb::c_contig>;
  m.def("write_index", &write_index);
  nb::class_<RuleIndex>(m, "RuleIndex")
      .def(
          "__init__", [](RuleIndex *self, Image image) { new (self) RuleIndex(reinterpret_cast<const char *>(image.data()), image.size()); },
          nb::arg("image").noconvert(), nb::keep_alive<1, 2>())
      .def("entries", &entries)
      .def("count", &count)
      .def("match", &match);
}

}  // namespace hybridmt
