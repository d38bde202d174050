// Beam search for a word's spellings under a joint n-gram model of letter pairs.
// O(letters * beam * rewrites of a letter).
#pragma once

#include <algorithm>
#include <limits>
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
  WordList::Prefix prefix;
};

struct Speller {
  const NgramModel &model;
  const WordList &words;
  Rewrites rewrites;
  size_t listed_beam, free_beam;  // for prefixes of listed words, and for all others
  float margin;                   // how far below the best a spelling may fall

  // Distinct spellings, best first. A letter without rewrites stays as it is.
  std::vector<Spelling> spell(const std::vector<std::string> &letters) const {
    std::vector<Spelling> beam{{"", 0, model.begin_state(), words.root()}};
    for (const std::string &letter : letters) {
      const auto found = rewrites.find(letter);
      const Rewrites::mapped_type kept{{letter, 0}};
      beam = extend(beam, found == rewrites.end() ? kept : found->second, false);
    }
    return extend(beam, {{"", model.end_word()}}, true);
  }

 private:
  struct Step { float score; uint32_t order; LmState state; const Spelling *from; const std::string *piece; };

  static bool worse(const Step &a, const Step &b) { return a.score != b.score ? a.score < b.score : a.order > b.order; }

  // The steps within the margin, as a heap, since a beam often fills early. `beam` is best first.
  std::vector<Step> steps_from(const std::vector<Spelling> &beam, const Rewrites::mapped_type &options) const {
    std::vector<Step> steps;
    steps.reserve(beam.size() * options.size());
    float least = -std::numeric_limits<float>::infinity();
    for (const Spelling &from : beam) {
      if (from.score < least) break;
      for (const auto &[piece, id] : options) {
        LmState state = from.state;
        const float score = from.score + kLn10 * model.score(state, id);
        if (score < least) continue;
        least = std::max(least, score - margin);
        steps.push_back({score, uint32_t(steps.size()), state, &from, &piece});
      }
    }
    steps.erase(std::remove_if(steps.begin(), steps.end(), [&](const Step &s) { return s.score < least; }), steps.end());
    std::make_heap(steps.begin(), steps.end(), worse);
    return steps;
  }

  std::vector<Spelling> extend(const std::vector<Spelling> &beam, const Rewrites::mapped_type &options,
                               bool ends) const {
    std::vector<Spelling> next;
    size_t listed = 0, unlisted = 0;
    for (std::vector<Step> steps = steps_from(beam, options); !steps.empty() && listed < listed_beam; steps.pop_back()) {
      std::pop_heap(steps.begin(), steps.end(), worse);
      const Step &step = steps.back();
      const WordList::Prefix prefix = words.extend(step.from->prefix, *step.piece);
      const bool in_list = ends ? WordList::value(prefix) >= 0 : prefix != nullptr;
      if (!in_list && unlisted == free_beam) continue;
      std::string text = step.from->text + *step.piece;
      const auto same = [&](const Spelling &other) { return other.text == text && (ends || other.state == step.state); };
      if (std::any_of(next.begin(), next.end(), same)) continue;
      ++(in_list ? listed : unlisted);
      next.push_back({std::move(text), step.score, step.state, prefix});
    }
    return next;
  }
};

}  // namespace hybridmt
