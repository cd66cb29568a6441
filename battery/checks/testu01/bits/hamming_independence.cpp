#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "battery/checks/testu01/bits/bit_checks.hpp"
#include "battery/checks/testu01/class_counts.hpp"
#include "battery/checks/testu01/registry.hpp"
#include "support/error.hpp"

namespace rngaudit::battery::testu01 {
namespace {

// Each pair of weights that expects enough samples is a class, and all the others share one.
ClassCounts weight_pair_classes(const std::vector<double>& weights, std::uint64_t samples) {
  constexpr std::uint32_t kRare = UINT32_MAX;
  const auto count = static_cast<double>(samples);
  std::vector<double> chances;
  std::vector<std::uint32_t> classes;
  std::uint32_t last = 0;
  double rare = 0;
  for (const double first : weights) {
    for (const double second : weights) {
      const double expected = count * first * second;
      chances.push_back(first * second);
      classes.push_back(expected >= kLeastInClass ? last++ : kRare);
      if (classes.back() == kRare) rare += expected;
    }
  }
  if (rare < kLeastInClass && last > 0) --last;
  std::ranges::replace(classes, kRare, last);
  if (last == 0) {
    for (std::size_t i = 0; i < classes.size(); ++i) {
      classes[i] = i % weights.size() > (weights.size() - 1) / 2 ? 1 : 0;
    }
  }
  return {chances, samples, classes};
}

// Pairs whose weights are both light or both heavy, one of each, or neither.
class Corners {
 public:
  Corners(const std::vector<double>& weights, std::uint64_t samples, std::size_t distance)
      : light_end_(weights.size() / 2 + 1 - distance),
        heavy_(weights.size() - light_end_),
        counts_(classes(weights, samples)) {}

  void add(std::size_t first, std::size_t second) {
    const auto central = [&](std::size_t weight) {
      return weight >= light_end_ && weight < heavy_;
    };
    if (central(first) || central(second)) return counts_.add(2);
    counts_.add((first < light_end_) == (second < light_end_) ? 0 : 1);
  }

  ClassCounts& counts() { return counts_; }
  const ClassCounts& counts() const { return counts_; }

 private:
  ClassCounts classes(const std::vector<double>& weights, std::uint64_t samples) const {
    if (light_end_ == heavy_) return {{0.5, 0.5}, samples, {0, 1}};
    const double light = std::accumulate(weights.begin(), weights.begin() + light_end_, 0.0);
    const double alike = 2 * light * light;
    return {{alike, alike, 1 - 2 * alike}, samples, {0, 1, 2}};
  }

  std::size_t light_end_;
  std::size_t heavy_;
  ClassCounts counts_;
};

std::vector<std::string> hamming_names(const Parameters& parameters) {
  if (parameters.integer("corners") > (parameters.integer("length") + 1) / 2) {
    throw Error("corners must be at most half of length");
  }
  std::vector<std::string> names{"pairs"};
  for (int distance = 1; distance <= parameters.integer("corners"); ++distance) {
    names.push_back(fmt::format("corners{}", distance));
  }
  return names;
}

class HammingIndependence final : public WeightCheck {
 public:
  HammingIndependence(const engines::Domain& domain, const Parameters& parameters)
      : WeightCheck(domain, parameters, hamming_names(parameters), 2),
        counts_(weight_pair_classes(binomial_chances(length(), 0.5), samples())) {
    for (int distance = 1; distance <= parameters.integer("corners"); ++distance) {
      corners_.emplace_back(binomial_chances(length(), 0.5), samples(), distance);
    }
  }

 private:
  void add_weights(std::span<const std::uint32_t> weights) override {
    const std::size_t side = length() + 1;
    for (std::size_t i = 0; i < weights.size(); i += 2)
      counts_.add(weights[i] * side + weights[i + 1]);
    for (Corners& corners : corners_) {
      for (std::size_t i = 0; i < weights.size(); i += 2) corners.add(weights[i], weights[i + 1]);
    }
  }

  void end_replication() override {
    counts_.end_replication();
    for (Corners& corners : corners_) corners.counts().end_replication();
  }

  std::vector<Statistic> results() const override {
    const auto subject =
        say("the numbers of ones in neighbouring {}-bit blocks", disclosed(length()));
    std::vector<Statistic> statistics{counts_.result(subject)};
    for (const Corners& corners : corners_) statistics.push_back(corners.counts().result(subject));
    return statistics;
  }

  ClassCounts counts_;
  std::vector<Corners> corners_;
};

}  // namespace

CheckType hamming_independence_type() {
  return {.name = "testu01-hamming-independence",
          .summary =
              "Does one block's count of ones foretell the next? TestU01's sstring_HammingIndep.",
          .definition =
              "For n pairs of successive L-bit blocks, `pairs` compares the two Hamming weights "
              "with independent binomials. `cornersK` counts the pairs whose weights are both at "
              "least K from the middle, on the same side or on opposite sides.",
          .accuracy = kClassAccuracy,
          .concerns = "Programs that use many bits of each value, such as bit masks.",
          .references = kGuide,
          .parameters = with_common_parameters(
              500'000, 20,
              {{"bits", std::int64_t{10}, "The bits taken from each word (s).", 1, 32},
               {"length", std::int64_t{300}, "The bits in a block (L).", 1, 2000},
               {"corners", std::int64_t{0}, "How many corner statistics to add (d).", 0, 8}}),
          .make = make_check<HammingIndependence>};
}

}  // namespace rngaudit::battery::testu01
