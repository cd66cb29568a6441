// Multicanonical sampling (Berg and Neuhaus, 1992): the true chance of a p-value as small as 1e-12.
//
// A Markov chain walks among the outcomes of a perfect source. Its moves are weighted so that it
// spends as long in the far tails of a statistic as in the middle, and each outcome then counts
// with the inverse of its weight. Poor weights thus cost precision, and cause no bias.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <functional>
#include <numeric>
#include <random>
#include <vector>

#include "battery/stats/tails.hpp"

namespace rngaudit::tails {

using Random = std::mt19937_64;

// The standard library's distributions differ between its makers.
inline double fraction(Random& random) { return static_cast<double>(random() >> 11) * 0x1p-53; }
inline std::size_t below(std::size_t count, std::uint64_t bits) {
  return (bits & UINT32_MAX) * count >> 32;
}

// An outcome of a perfect source, which changes a little at a time.
class Walk {
 public:
  virtual ~Walk() = default;

  // If no move were undone, they would be reversible, and keep a perfect source's distribution.
  virtual void move(Random& random) = 0;
  virtual void undo() = 0;
  // About how many moves give an independent outcome.
  virtual std::uint64_t moves_to_mix() const = 0;

  // What steers the chain. It is roughly chi-square, with these degrees of freedom.
  virtual double statistic() const = 0;
  virtual double degrees() const = 0;
};

struct Estimate {
  double chance = 0;
  double error = 0;  // Its standard error.
};

class Multicanonical {
 public:
  // The p-values under test, of the walk's present outcome.
  using Reported = std::function<battery::Tails()>;

  // Makes `samples` of the walk, after a fifth as many to learn the weights.
  Multicanonical(Walk& walk, const Reported& reported, std::size_t samples, std::uint64_t seed)
      : walk_(walk), random_(seed) {
    start_from_normal_law();
    constexpr std::size_t kRounds = 8;
    for (std::size_t round = 0; round < kRounds; ++round) flatten(samples / 5 / kRounds);
    samples_.reserve(samples);
    while (samples_.size() < samples) {
      advance();
      samples_.push_back({reported(), 1 / weights_[bin_]});
    }
  }

  // The chance that the right tail, or the left, is reported as at most `level`.
  Estimate right(double level) const {
    return chance_of([&](const battery::Tails& p) { return p.log_right <= std::log(level); });
  }
  Estimate left(double level) const {
    return chance_of(
        [&](const battery::Tails& p) { return p.log_left.value_or(0) <= std::log(level); });
  }

 private:
  struct Sample {
    battery::Tails reported;
    double weight;
  };

  // The bins have one width in normal scores. The outer two are open, and hold some 1e-14.
  static constexpr std::size_t kBins = 152;
  static constexpr double kFarthestScore = 7.6;

  // By Wilson and Hilferty's cube root.
  void start_from_normal_law() {
    const double variance = 2 / (9 * walk_.degrees());
    // With few degrees of freedom, the right tail can reach much further than chi-square's.
    const double width = (2 * kFarthestScore + 8 / std::sqrt(walk_.degrees())) / kBins;
    for (std::size_t bin = 0; bin < kBins; ++bin) {
      const double z = static_cast<double>(bin) * width - kFarthestScore;
      starts_[bin] = walk_.degrees() * std::pow(1 - variance + z * std::sqrt(variance), 3);
      weights_[bin] = std::exp(std::pow(z + width / 2, 2) / 2);
    }
  }

  void flatten(std::size_t samples) {
    visits_.fill(0);
    for (std::size_t sample = 0; sample < samples; ++sample) advance();
    // A bin that was seldom seen says little, and may even be empty, so it gains a bounded factor.
    const double mean = std::reduce(visits_.begin(), visits_.end()) / kBins;
    for (std::size_t bin = 0; bin < kBins; ++bin) weights_[bin] /= visits_[bin] / mean + 0.1;
  }

  std::size_t bin_of(double statistic) const {
    std::size_t bin = bin_;
    while (bin > 0 && statistic < starts_[bin]) --bin;
    while (bin + 1 < kBins && statistic >= starts_[bin + 1]) ++bin;
    return bin;
  }

  // Metropolis's rule.
  void advance() {
    bin_ = bin_of(walk_.statistic());
    for (std::uint64_t moves = walk_.moves_to_mix(); moves > 0; --moves) {
      walk_.move(random_);
      const std::size_t bin = bin_of(walk_.statistic());
      if (weights_[bin] >= weights_[bin_] || fraction(random_) * weights_[bin_] < weights_[bin]) {
        bin_ = bin;
      } else {
        walk_.undo();
      }
      ++visits_[bin_];
    }
  }

  // Successive samples depend on each other, so the error comes from the spread of long batches.
  Estimate chance_of(const std::function<bool(const battery::Tails&)>& event) const {
    constexpr std::size_t kBatches = 32;
    std::array<double, kBatches> hits{}, all{};
    for (std::size_t at = 0; at < samples_.size(); ++at) {
      const std::size_t batch = at * kBatches / samples_.size();
      all[batch] += samples_[at].weight;
      if (event(samples_[at].reported)) hits[batch] += samples_[at].weight;
    }
    const double total = std::reduce(all.begin(), all.end());
    const double chance = std::reduce(hits.begin(), hits.end()) / total;
    double squares = 0;
    for (std::size_t batch = 0; batch < kBatches; ++batch)
      squares += std::pow(hits[batch] - chance * all[batch], 2);
    return {chance, std::sqrt(squares * kBatches / (kBatches - 1)) / total};
  }

  Walk& walk_;
  Random random_;
  std::array<double, kBins> starts_{}, weights_{}, visits_{};
  std::size_t bin_ = 0;
  std::vector<Sample> samples_;
};

}  // namespace rngaudit::tails
