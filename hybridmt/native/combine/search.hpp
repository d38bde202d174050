// Beam search through joined confusion networks. O(arcs * beam + slots * beam * n-grams).
// A state remembers the n-grams that its best path used, so none is rewarded twice. Merging states
// makes that approximate for the other paths, which are therefore scored again at the end.
#pragma once

#include <array>

#include "combine/network.hpp"
#include "lattice/kbest.hpp"
#include "ngram/model.hpp"

namespace hybridmt {

// The features that belong to no item; one for each outside model follows them.
enum Feature { kLength, kEmptyArcs, kConfidence, kEdits, kJoins, kRepeats, kOwnModel, kLengthGap, kSeams, kClashes, kFeatures };
constexpr size_t kMostModels = 8;

struct Scoring {
  const float *item_features;  // row-major, `width` for each item
  size_t width;
  std::vector<float> weights;     // for the item features, then each Feature, then each model
  std::vector<float> primary;     // for each network
  float expected_length;
  std::vector<const NgramModel *> models;
  std::vector<std::vector<Words>> ids;  // for each model and word, the model's own tokens
};

struct Path {
  uint32_t network;
  Words words, slots;
  std::vector<float> features;
  float score;
  bool reserved = false;
};

class ConfusionSearch {
 public:
  ConfusionSearch(const Ngrams &ngrams, const HypothesisModel &own, const std::vector<Network> &networks,
                  const Scoring &scoring)
      : ngrams_(ngrams), own_(own), networks_(networks), scoring_(scoring), gains_(ngrams.items) {
    for (size_t item = 0; item < gains_.size(); ++item)
      for (size_t f = 0; f < scoring.width; ++f)
        gains_[item] += scoring.item_features[item * scoring.width + f] * scoring.weights[f];
    start_.node = ngrams.extend(0, kBegin);
    for (size_t m = 0; m < scoring.models.size(); ++m) start_.models[m] = scoring.models[m]->begin_state();
  }

  // The best non-empty paths with distinct words. Call once.
  // A long list includes every backbone, however poor: tuning can only raise what it sees.
  std::vector<Path> run(size_t beam, size_t nbest) {
    const uint32_t goal = graph_.add_state();
    for (uint32_t network = 0; network < networks_.size(); ++network) decode(network, beam, goal);
    const auto prepend = [&](uint64_t hash, uint32_t label) {
      const uint32_t word = label == kNone ? kNoWord : labels_[label].second->word;
      return word == kNoWord ? hash : mix(hash + word + 1);
    };
    std::vector<Path> paths;
    for (const Words &labels : k_best(graph_, goal, nbest, prepend))
      if (Path path = rescore(labels); !path.words.empty()) paths.push_back(std::move(path));
    for (const Words &labels : backbones_) {
      Path path = rescore(labels);
      auto same = std::find_if(paths.begin(), paths.end(), [&](const Path &other) { return other.words == path.words; });
      if (same == paths.end()) same = paths.insert(same, std::move(path));
      else if (path.score > same->score) *same = std::move(path);
      same->reserved = nbest > 2 * backbones_.size();
    }
    std::stable_sort(paths.begin(), paths.end(), [](const Path &a, const Path &b) { return a.score > b.score; });
    for (size_t i = paths.size(); paths.size() > nbest;)
      if (!paths[--i].reserved) paths.erase(paths.begin() + i);
    return paths;
  }

 private:
  struct History { uint32_t node = 0, length = 0; uint64_t taken = 0; std::array<LmState, kMostModels> models{}; };
  struct Entry { History history; uint64_t key; uint32_t state, parent; bool spoke; };
  using Count = uint16_t;

  // Follows an arc, reporting `item(index)` and `feature(index, value)`. It leaves `used` as it is.
  template <class Item, class Value>
  void follow(History &history, const Network::Arc &arc, const Count *used, Item item, Value feature) const {
    feature(kConfidence, arc.confidence), feature(kEdits, arc.edit);
    if (history.taken & arc.clashes) feature(kClashes, 1);
    history.taken = (history.taken & ~arc.slot_bits) | arc.bit;
    if (arc.word == kNoWord) return feature(kEmptyArcs, 1);
    const uint32_t state = ngrams_.history(history.node), last = ngrams_.extend(state, arc.word);
    if (ngrams_.nodes[last].order == 1) {
      feature(kJoins, 1);
      if (ngrams_.nodes[state].word == arc.word) feature(kRepeats, 1);
    }
    if (ngrams_.nodes[last].order < 3 && history.length) feature(kSeams, 1);
    for (uint32_t index = last; index; index = ngrams_.nodes[index].suffix) {
      const Ngrams::Node &node = ngrams_.nodes[index];
      if (used[index] < node.most) item(node.first + used[index]);
      else if (node.order == 1) feature(kRepeats, 1);
    }
    feature(kOwnModel, own_.score(state, last));
    history.node = last;
    for (size_t m = 0; m < scoring_.models.size(); ++m) {
      const NgramModel &model = *scoring_.models[m];
      if (arc.word == kEnd) feature(kFeatures + m, kLn10 * model.score(history.models[m], model.end_word()));
      else for (WordId id : scoring_.ids[m][arc.word]) feature(kFeatures + m, kLn10 * model.score(history.models[m], id));
    }
    if (arc.word == kEnd) feature(kLengthGap, std::abs(history.length - scoring_.expected_length));
    else feature(kLength, 1), ++history.length;
  }

  float gain(History &history, const Network::Arc &arc, const Count *used) const {
    float total = 0;
    const float *weights = scoring_.weights.data() + scoring_.width;
    follow(history, arc, used, [&](uint32_t item) { total += gains_[item]; },
           [&](size_t feature, float value) { total += weights[feature] * value; });
    return total;
  }

  void use(uint32_t node, Count *used) const {
    for (; node; node = ngrams_.nodes[node].suffix) ++used[node];
  }

  void decode(uint32_t index, size_t beam, uint32_t goal) {
    const Network &network = networks_[index];
    const size_t nodes = ngrams_.nodes.size();
    std::vector<Entry> kept{{start_, 0, graph_.add_state(), 0, false}}, next;
    backbones_.emplace_back();
    graph_.add_arc(0, kept[0].state, kNone, scoring_.primary[index]);
    std::vector<Count> used(beam * nodes), next_used(beam * nodes);
    for (size_t slot = 0; slot < network.grid.size(); ++slot) {
      next.clear();
      for (uint32_t a = network.offsets[slot]; a < network.offsets[slot + 1]; ++a) {
        const Network::Arc &arc = network.arcs[a];
        if (!arc.edit) backbones_.back().push_back(labels_.size());
        labels_.emplace_back(index, &arc);
        for (uint32_t parent = 0; parent < kept.size(); ++parent) {
          Entry entry{kept[parent].history, 0, 0, parent, arc.word != kNoWord};
          const float score = graph_.states[kept[parent].state].best + gain(entry.history, arc, &used[parent * nodes]);
          entry.key = ngrams_.history(entry.history.node);
          for (size_t m = 0; m < scoring_.models.size(); ++m) entry.key = mix(entry.key + 1) + entry.history.models[m];
          auto same = std::find_if(next.begin(), next.end(), [&](const Entry &e) { return e.key == entry.key; });
          entry.state = same == next.end() ? graph_.add_state() : same->state;
          if (same == next.end()) next.push_back(entry);
          else if (score > graph_.states[entry.state].best) *same = entry;
          graph_.add_arc(kept[parent].state, entry.state, labels_.size() - 1, score);
        }
      }
      const size_t size = std::min(beam, next.size());
      std::partial_sort(next.begin(), next.begin() + size, next.end(), [&](const Entry &a, const Entry &b) {
        const float left = graph_.states[a.state].best, right = graph_.states[b.state].best;
        return left != right ? left > right : a.state < b.state;
      });
      next.resize(size);
      for (size_t i = 0; i < size; ++i) {
        std::copy_n(&used[next[i].parent * nodes], nodes, &next_used[i * nodes]);
        if (next[i].spoke) use(next[i].history.node, &next_used[i * nodes]);
      }
      kept.swap(next), used.swap(next_used);
    }
    for (size_t i = 0; i < kept.size(); ++i)
      graph_.add_arc(kept[i].state, goal, kNone,
                     graph_.states[kept[i].state].best + gain(kept[i].history, kLastArc, &used[i * nodes]));
  }

  Path rescore(const Words &labels) const {
    Path path{0, {}, {}, std::vector<float>(scoring_.weights.size()), 0};
    std::vector<Count> used(ngrams_.nodes.size());
    History history = start_;
    const size_t width = scoring_.width;
    const auto item = [&](uint32_t row) {
      for (size_t f = 0; f < width; ++f) path.features[f] += scoring_.item_features[row * width + f];
    };
    const auto feature = [&](size_t index, float value) { path.features[width + index] += value; };
    for (uint32_t label : labels) {
      if (label == kNone) continue;
      const auto [network, arc] = labels_[label];
      path.network = network;
      follow(history, *arc, used.data(), item, feature);
      if (arc->word == kNoWord) continue;
      use(history.node, used.data());
      path.words.push_back(arc->word), path.slots.push_back(arc->slot);
    }
    follow(history, kLastArc, used.data(), item, feature);
    path.score = std::inner_product(path.features.begin(), path.features.end(), scoring_.weights.begin(),
                                    double(scoring_.primary[path.network]));
    return path;
  }

  static constexpr Network::Arc kLastArc{kEnd, 0, 0, false};
  const Ngrams &ngrams_;
  const HypothesisModel &own_;
  const std::vector<Network> &networks_;
  const Scoring &scoring_;
  std::vector<float> gains_;
  History start_;
  SearchGraph graph_;
  std::vector<std::pair<uint32_t, const Network::Arc *>> labels_;
  std::vector<Words> backbones_;  // the labels of each backbone's own path
};

}  // namespace hybridmt
