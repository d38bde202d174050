// Beam search for a word's spellings under a joint n-gram model of letter pairs.
// O(letters * beam * rewrites of a letter * log of the list's size).
#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "ngram/model.hpp"
#include "spelling/wordlist.hpp"

namespace hybridmt {

// For each letter, what it may become and the model's id of that pair.
using Rewrites = std::unordered_map<std::string, std::vector<std::pair<std::string, WordId>>>;

struct Spelling {
  std::string text;
  float score;  // natural log
  LmState state;
  WordList::Range range;
};

struct Speller {
  const NgramModel &model;
  const WordList &words;
  Rewrites rewrites;
  size_t listed_beam, free_beam;  // for prefixes of listed words, and for all others
  float margin;                   // how far below the best a spelling may fall

  // Distinct spellings, best first. A letter without rewrites stays as it is.
  std::vector<Spelling> spell(const std::vector<std::string> &letters) const {
    std::vector<Spelling> beam{{"", 0, model.begin_state(), words.all()}};
    for (const std::string &letter : letters) {
      const auto found = rewrites.find(letter);
      const Rewrites::mapped_type kept{{letter, 0}};
      beam = extend(beam, found == rewrites.end() ? kept : found->second, false);
    }
    return extend(beam, {{"", model.end_word()}}, true);
  }

 private:
  struct Step { float score; LmState state; const Spelling *from; const std::string *piece; };

  std::vector<Spelling> extend(const std::vector<Spelling> &beam, const Rewrites::mapped_type &options,
                               bool ends) const {
    std::vector<Step> steps;
    for (const Spelling &from : beam)
      for (const auto &[piece, id] : options) {
        LmState state = from.state;
        const float score = from.score + kLn10 * model.score(state, id);
        steps.push_back({score, state, &from, &piece});
      }
    std::stable_sort(steps.begin(), steps.end(), [](const Step &a, const Step &b) { return a.score > b.score; });
    std::vector<Spelling> next;
    size_t listed = 0, unlisted = 0;
    for (const Step &step : steps) {
      if (step.score < steps[0].score - margin || listed == listed_beam) break;
      const WordList::Range range = words.narrow(step.from->range, *step.piece);
      const bool in_list = ends ? words.value(range) >= 0 : !range.empty();
      if (!in_list && unlisted == free_beam) continue;
      std::string text = step.from->text + *step.piece;
      const auto same = [&](const Spelling &other) { return other.text == text && (ends || other.state == step.state); };
      if (std::any_of(next.begin(), next.end(), same)) continue;
      ++(in_list ? listed : unlisted);
      next.push_back({std::move(text), step.score, step.state, range});
    }
    return next;
  }
};

}  // namespace hybridmt
