#include "phrases/table.hpp"

namespace hybridmt {

PhraseTable::PhraseTable(Span<char> bytes) {
  ImageReader image(bytes, kTableMagic);
  shape_ = image.next<TableShape>()[0];
  sources_ = Strings(image);
  vocabulary_ = Strings(image);
  first_entries_ = image.next<uint32_t>();
  entries_ = image.next<TableEntry>();
  scores_ = image.next<float>();
  words_ = image.next<uint32_t>();
  links_ = image.next<Link>();
}

void PhraseTable::collect(Chart &chart, const std::vector<std::string> &words, Span<WordId> ids, Use use, Search *search) const {
  if (words.size() != chart.length || ids.size != vocabulary_.size() * chart.model_count ||
      use.first_feature + shape_.scores > chart.width || use.counter >= int(chart.width) || (use.limit && !search))
    throw std::invalid_argument("the table does not fit the chart");
  const uint32_t longest = std::min(shape_.longest_source, use.max_length);
  for (uint32_t start = 0; start < chart.length; ++start) {
    std::string phrase;
    for (uint32_t stop = start + 1; stop <= chart.length && stop - start <= longest && !chart.blocked(stop - 1); ++stop) {
      phrase.append(stop - start > 1, ' ').append(words[stop - 1]);
      if (use.backoff && (chart.has(start, stop) || (stop - start > 1 && stop - start <= use.backoff))) continue;
      const uint32_t source = sources_.find(phrase);
      if (source == kNone) continue;
      const uint32_t first = first_entries_[source], last = first_entries_[source + 1];
      if (use.limit && last - first > use.limit)
        for (uint32_t entry : shortlist(source, ids, use, *search)) add_option(chart, start, stop, entry, ids, use);
      else
        for (uint32_t entry = first; entry < last; ++entry) add_option(chart, start, stop, entry, ids, use);
    }
  }
}

Span<uint32_t> PhraseTable::shortlist(uint32_t source, Span<WordId> ids, Use use, Search &search) const {
  const auto [offset, fresh] = search.shortlist_of.insert(uint64_t(use.first_feature) << 32 | source, search.shortlists.size());
  if (fresh) {
    const Model &model = search.model;
    const size_t model_count = model.language_models.size();
    std::vector<std::pair<float, uint32_t>> costs;
    std::vector<LmState> states;
    for (uint32_t index = first_entries_[source]; index < first_entries_[source + 1]; ++index) {
      const TableEntry &entry = entries_[index];
      float score = std::inner_product(scores(index), scores(index) + shape_.scores, &model.weights[use.first_feature],
                                       model.weights[model.words] * entry.word_count);
      states.assign(model_count, 0);
      for (uint32_t w = 0; w < entry.word_count; ++w)
        score += model.language(states.data(), ids.data + words_[entry.first_word + w] * model_count, 1);
      costs.emplace_back(-score, index);
    }
    std::partial_sort(costs.begin(), costs.begin() + use.limit, costs.end());
    for (uint32_t rank = 0; rank < use.limit; ++rank) search.shortlists.push_back(costs[rank].second);
  }
  return {search.shortlists.data() + offset, use.limit};
}

void PhraseTable::add_option(Chart &chart, uint32_t start, uint32_t stop, uint32_t index, Span<WordId> ids, Use use) const {
  const TableEntry &entry = entries_[index];
  float *features = chart.add_option(start, stop);
  std::copy_n(scores(index), shape_.scores, features + use.first_feature);
  if (use.counter >= 0) features[use.counter] = 1;
  std::copy_n(scores(index) + shape_.scores, shape_.reordering_scores, chart.options.back().reordering.begin());
  for (uint32_t w = 0; w < entry.word_count; ++w) {
    const uint32_t word = words_[entry.first_word + w];
    chart.add_word(vocabulary_[word], ids.data + size_t(word) * chart.model_count);
  }
  for (uint32_t link = 0; link < entry.link_count; ++link) chart.add_link(links_[entry.first_link + link]);
}

std::vector<std::pair<std::vector<std::string_view>, std::vector<float>>> PhraseTable::lookup(std::string_view phrase) const {
  std::vector<std::pair<std::vector<std::string_view>, std::vector<float>>> found;
  const uint32_t source = sources_.find(phrase);
  if (source == kNone) return found;
  for (uint32_t index = first_entries_[source]; index < first_entries_[source + 1]; ++index) {
    auto &[words, reordering] = found.emplace_back();
    for (uint32_t w = 0; w < entries_[index].word_count; ++w) words.push_back(vocabulary_[words_[entries_[index].first_word + w]]);
    reordering.assign(scores(index) + shape_.scores, scores(index + 1));
  }
  return found;
}

}  // namespace hybridmt
