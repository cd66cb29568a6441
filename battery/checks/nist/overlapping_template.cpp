#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <numeric>

#include "battery/checks/nist/registry.hpp"
#include "battery/checks/nist/sequence_check.hpp"

namespace rngaudit::battery::nist {
namespace {

constexpr std::size_t kOverlapBlock = 1032;
constexpr std::size_t kMostMatches = 5;  // More share its class.

using MatchChances = std::array<double, kMostMatches + 1>;

// The compound Poisson approximation that NIST's program uses: clumps of geometric size.
MatchChances published_match_chances(int width) {
  const double clumps = std::ldexp(static_cast<double>(kOverlapBlock - width + 1), -width - 1);
  MatchChances chances{std::exp(-clumps)};
  for (int matches = 1; matches < static_cast<int>(kMostMatches); ++matches) {
    for (int size = 1; size <= matches; ++size) {
      chances[matches] += clumps / matches * std::ldexp(size, -size) * chances[matches - size];
    }
  }
  chances.back() = 1 - std::accumulate(chances.begin(), chances.end(), 0.0);
  return chances;
}

MatchChances exact_match_chances(int width) {
  std::vector<MatchChances> ending_in(width);  // By the ones at the end, up to width - 1.
  ending_in[0][0] = 1;
  for (std::size_t bit = 0; bit < kOverlapBlock; ++bit) {
    std::vector<MatchChances> next(width);
    for (int ones = 0; ones < width; ++ones) {
      const std::size_t match = ones + 1 == width ? 1 : 0;
      for (std::size_t matches = 0; matches <= kMostMatches; ++matches) {
        const double half = ending_in[ones][matches] / 2;
        next[0][matches] += half;
        next[ones + 1 - match][std::min(matches + match, kMostMatches)] += half;
      }
    }
    ending_in.swap(next);
  }
  MatchChances chances{};
  for (const MatchChances& each : ending_in) {
    std::ranges::transform(chances, each, chances.begin(), std::plus());
  }
  return chances;
}

class OverlappingTemplate final : public SequenceCheck {
 public:
  OverlappingTemplate(const engines::Domain& domain, const Parameters& parameters)
      : SequenceCheck(domain, parameters),
        width_(parameters.small_integer("overlapping_bits")),
        published_(published_match_chances(width_)),
        exact_(exact_match_chances(width_)) {
    add_statistic("classes", say("the count of {} ones in a row in each block", disclosed(width_)));
    require_length(kOverlapBlock);
  }

 private:
  std::vector<Outcome> examine(const BitString& sequence) override {
    const std::size_t places = kOverlapBlock - width_ + 1;
    std::vector<double> counts(kMostMatches + 1);
    for (std::size_t start = 0; start + kOverlapBlock <= length(); start += kOverlapBlock) {
      std::size_t matches = 0;
      for (std::size_t done = 0; done < places; done += 64) {
        const std::size_t count = std::min<std::size_t>(64, places - done);
        std::uint64_t all_ones = UINT64_MAX;
        for (int i = 0; i < width_; ++i) all_ones &= sequence.field(start + done + i, count);
        matches += std::popcount(all_ones);
      }
      ++counts[std::min(matches, kMostMatches)];
    }
    return {class_outcome(counts, published_, exact_)};
  }

  std::optional<Tails> pooled(std::span<const double> sums, double /*sequences*/) const override {
    return class_tails(sums, exact_);
  }

  int width_;
  MatchChances published_;
  MatchChances exact_;
};

}  // namespace

CheckType overlapping_template_type() {
  return standard_test(
      "2.8",
      {.name = "nist-overlapping-template",
       .summary = "Do long stretches of ones turn up as often as they should?",
       .definition = "Chi-square on how often m ones in a row occur, overlaps included, in each "
                     "block of 1,032 bits.",
       .accuracy = "Its class probabilities are an approximation, off by up to 1%. The verdict "
                   "uses the exact ones.",
       .parameters = {{"overlapping_bits", std::int64_t{9}, "The ones in a row (m).", 2, 21}},
       .make = make_check<OverlappingTemplate>});
}

}  // namespace rngaudit::battery::nist
