// Batch k-best MIRA (Cherry and Foster 2012) with averaged weights.
// A candidate's gain is its statistics times the gradient of the corpus score at the current
// 1-best choices, so the corpus-level brevity penalty steers the length.
#pragma once

#include <random>

#include "tuning/metrics.hpp"

namespace hybridmt {

// Row-major arrays that the caller owns. List s holds the rows offsets[s] to offsets[s + 1].
// `bias` is the part of each row's score that is not tuned.
struct Candidates {
  const float *features, *bias, *statistics;
  size_t width;
  std::vector<uint32_t> offsets;
};

inline float dot(const float *a, const float *b, size_t size) {
  float lanes[8] = {}, total = 0;
  size_t i = 0;
  for (; i + 8 <= size; i += 8)
    for (size_t lane = 0; lane < 8; ++lane) lanes[lane] += a[i + lane] * b[i + lane];
  for (; i < size; ++i) total += a[i] * b[i];
  for (float lane : lanes) total += lane;
  return total;
}

// Scaled to reference words. The wide difference rounds off the brevity penalty's corner.
inline std::array<float, kStatistics> gradient(Totals totals, double chrf_share) {
  std::array<float, kStatistics> result;
  for (double &total : totals) total += 1;
  const double scale = totals[2];
  for (int i = 0; i < kStatistics; ++i) {
    const double value = totals[i], step = value * 0.004;
    totals[i] = value + step;
    const double above = objective(totals, chrf_share);
    totals[i] = value - step;
    result[i] = scale * (above - objective(totals, chrf_share)) / (2 * step);
    totals[i] = value;
  }
  return result;
}

// Learns from the non-empty lists named in `lists`; `rate` is MIRA's largest step, C.
inline std::vector<float> mira(const Candidates &pool, std::vector<uint32_t> lists, std::vector<float> weights,
                               double chrf_share, int epochs, float rate, uint32_t seed) {
  const size_t width = pool.width;
  const auto score = [&](uint32_t row) { return pool.bias[row] + dot(pool.features + row * width, weights.data(), width); };
  const auto statistics = [&](uint32_t row) { return pool.statistics + size_t(row) * kStatistics; };
  Totals totals{};
  std::vector<uint32_t> chosen(pool.offsets.size());
  for (uint32_t list : lists) {
    uint32_t &best = chosen[list] = pool.offsets[list];
    for (uint32_t row = best + 1; row < pool.offsets[list + 1]; ++row)
      if (score(row) > score(best)) best = row;
    for (int i = 0; i < kStatistics; ++i) totals[i] += statistics(best)[i];
  }

  std::mt19937 random(seed);
  std::vector<double> sum(width);
  std::vector<float> delta(width);
  std::array<float, kStatistics> slope{};
  size_t steps = 0, summed = 0;
  for (int epoch = 0; epoch < epochs; ++epoch) {
    for (size_t i = lists.size(); i > 1; --i) std::swap(lists[i - 1], lists[random() % i]);
    for (uint32_t list : lists) {
      if (steps++ % 16 == 0) slope = gradient(totals, chrf_share);
      struct Pick { uint32_t row; float value = -INFINITY; } hope{pool.offsets[list]}, fear = hope, best = hope;
      for (uint32_t row = pool.offsets[list]; row < pool.offsets[list + 1]; ++row) {
        const float model = score(row), gain = dot(statistics(row), slope.data(), kStatistics);
        if (model + gain > hope.value) hope = {row, model + gain};
        if (model - gain > fear.value) fear = {row, model - gain};
        if (model > best.value) best = {row, model};
      }
      for (int i = 0; i < kStatistics; ++i) totals[i] += statistics(best.row)[i] - statistics(chosen[list])[i];
      chosen[list] = best.row;

      for (size_t i = 0; i < width; ++i) delta[i] = pool.features[hope.row * width + i] - pool.features[fear.row * width + i];
      const float loss = hope.value + fear.value - 2 * score(hope.row), norm = dot(delta.data(), delta.data(), width);
      if (loss > 0 && norm > 0)
        for (size_t i = 0; i < width; ++i) weights[i] += std::min(rate, loss / norm) * delta[i];
      if (epoch < epochs / 4) continue;
      for (size_t i = 0; i < width; ++i) sum[i] += weights[i];
      ++summed;
    }
  }
  if (summed)
    for (size_t i = 0; i < width; ++i) weights[i] = sum[i] / summed;
  return weights;
}

}  // namespace hybridmt
