// Derivations: which rule made a text, from which smaller ones, and whether their labels agreed.
#pragma once

#include "chart/texts.hpp"

namespace hybridmt {

using Fillers = std::array<uint32_t, kMaxSlots>;

// `score` leaves out the text's fluency. `match` is -1 for a unary rule.
struct Node {
  Label label;
  float score;
  const Rule *rule;
  int match;
  uint8_t category_clashes, feature_clashes;
  Fillers children;
};

class Nodes {
 public:
  // Each of `fields` has the bits of one feature's values. A text keeps at most `limit` nodes.
  Nodes(Texts &texts, const Weights &weights, const std::vector<uint64_t> &fields, size_t limit)
      : texts_(texts), weights_(weights), fields_(fields), limit_(limit) {}

  const Node &operator[](uint32_t node) const { return nodes_[node]; }

  // Calls `use(node)` for each of a body's rules that applies, best rule first. It returns the
  // score that a further node must beat to be of interest.
  template <class Use>
  void apply(const RankedBody &ranked, size_t arity, const Fillers &fillers, Use use) const {
    float below = 0, wanted = -1e30f;
    for (size_t s = 0; s < arity; ++s) below += texts_[fillers[s]].best;
    const uint64_t first = arity ? texts_[fillers[0]].categories : 0, last = arity ? texts_[fillers[arity - 1]].categories : 0;
    Node node;
    for (const RankedRule &rule : ranked.rules) {
      if (rule.score + below <= wanted) break;
      if (!(rule.needs[0] & ~first) && !(rule.needs[1] & ~last) && merge(*rule.rule, rule.score, fillers, node)) wanted = use(node);
    }
  }

  // The score that a node with a new label must beat to be kept.
  float bar(const Text &text) const {
    if (text.nodes.size() < limit_) return -1e30f;
    float worst = text.best;
    for (uint32_t id : text.nodes) worst = std::min(worst, nodes_[id].score);
    return worst;
  }

  // Fills each slot with the node of its text that suits it best. False if a strict rule fails.
  bool merge(const Rule &rule, float score, const Fillers &fillers, Node &result) const {
    result = {rule.root, score, &rule, -1, 0, 0, {}};
    for (size_t s = 0; s < rule.slots.size(); ++s) {
      const Slot &slot = rule.slots[s];
      const uint64_t wanted = slot.label.features & (slot.shares ? result.label.features : ~0ull);
      float best = -1e30f;
      bool best_fits = false, best_agrees = false;
      for (uint32_t id : texts_[fillers[s]].nodes) {
        const Node &node = nodes_[id];
        const bool fits = !slot.label.category || slot.label.category == node.label.category;
        const bool agrees = agree(wanted & node.label.features);
        if (rule.strict && !(fits && agrees)) continue;
        const float total = node.score + !fits * weights_.category_clash + !agrees * weights_.feature_clash;
        if (total > best) best = total, best_fits = fits, best_agrees = agrees, result.children[s] = id;
      }
      if (best == -1e30f) return false;
      result.score += best;
      result.category_clashes += !best_fits, result.feature_clashes += !best_agrees;
      if (slot.shares && best_agrees) result.label.features = wanted & nodes_[result.children[s]].label.features;
    }
    return true;
  }

  // Gives the text this node, unless it has a better one with the same label or too many better ones.
  bool offer(Text &text, const Node &node) {
    uint32_t *rival = nullptr;
    for (uint32_t &id : text.nodes) {
      const Node &other = nodes_[id];
      if (other.label.category == node.label.category && other.label.features == node.label.features) {
        rival = &id;
        break;
      }
      if (text.nodes.size() == limit_ && (!rival || other.score < nodes_[*rival].score)) rival = &id;
    }
    if (rival && nodes_[*rival].score >= node.score) return false;
    const uint32_t id = nodes_.size();
    nodes_.push_back(node);
    if (rival) *rival = id;
    else text.nodes.push_back(id);
    text.categories |= category_bit(node.label.category);
    if (node.score > text.best) text.best = node.score, text.best_node = id;
    return true;
  }

  // Applies unary rules. No category comes twice in a chain of them, so they cannot loop.
  void close(Text &text, const RankedBody &unary) {
    agenda_.assign(text.nodes.begin(), text.nodes.end());
    for (size_t next = 0; next < agenda_.size() && next < 2 * limit_; ++next)
      for (const RankedRule &ranked : unary.rules) {
        const Rule &rule = *ranked.rule;
        const Slot &slot = rule.slots[0];
        const uint32_t id = agenda_[next];
        const Node &child = nodes_[id];
        if (slot.label.category && slot.label.category != child.label.category) continue;
        const uint64_t features = child.label.features & slot.label.features & (slot.shares ? rule.root.features : ~0ull);
        if (!agree(features) || in_chain(id, rule.root.category)) continue;
        const Label label{rule.root.category, slot.shares ? features : rule.root.features};
        if (offer(text, {label, child.score + ranked.score, &rule, -1, 0, 0, {id}})) agenda_.push_back(nodes_.size() - 1);
      }
  }

 private:
  bool agree(uint64_t features) const {
    for (uint64_t field : fields_)
      if (!(features & field)) return false;
    return true;
  }

  bool in_chain(uint32_t id, uint32_t category) const {
    for (; nodes_[id].label.category != category; id = nodes_[id].children[0])
      if (nodes_[id].match >= 0) return false;
    return true;
  }

  Texts &texts_;
  const Weights &weights_;
  const std::vector<uint64_t> &fields_;
  const size_t limit_;
  std::vector<Node> nodes_;
  std::vector<uint32_t> agenda_;
};

}  // namespace hybridmt
