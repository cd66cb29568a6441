#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "battery/checks/nist/registry.hpp"
#include "battery/checks/nist/sequence_check.hpp"
#include "battery/stats/distributions.hpp"

namespace rngaudit::battery::nist {
namespace {

constexpr std::size_t kTemplateBlocks = 8;
constexpr std::size_t kMostTemplates = 148;

bool overlaps_itself(std::uint32_t pattern, int width) {
  for (int shared = 1; shared < width; ++shared) {
    if (pattern >> (width - shared) == (pattern & ((1U << shared) - 1))) return true;
  }
  return false;
}

// All the templates that cannot overlap themselves, thinned as NIST's program thins them.
std::vector<std::uint32_t> aperiodic_templates(int width) {
  std::vector<std::uint32_t> all;
  for (std::uint32_t pattern = 0; pattern < 1U << width; ++pattern) {
    if (!overlaps_itself(pattern, width)) all.push_back(pattern);
  }
  const std::size_t stride = std::max<std::size_t>(1, all.size() / kMostTemplates);
  std::vector<std::uint32_t> chosen(std::min(all.size(), kMostTemplates));
  for (std::size_t i = 0; i < chosen.size(); ++i) chosen[i] = all[i * stride];
  return chosen;
}

class NonOverlappingTemplate final : public SequenceCheck {
 public:
  NonOverlappingTemplate(const engines::Domain& domain, const Parameters& parameters)
      : SequenceCheck(domain, parameters),
        width_(parameters.small_integer("template_bits")),
        block_(length() / kTemplateBlocks),
        templates_(aperiodic_templates(width_)) {
    for (const std::uint32_t pattern : templates_) {
      const std::string name = fmt::format("{:0{}b}", pattern, width_);
      add_statistic(name, say("the count of the pattern {}", disclosed(name)));
    }
    require_length(kTemplateBlocks * width_);
    const double chance = std::ldexp(1, -width_);
    const double rate = chance * (1 - (2 * width_ - 1) * chance);
    const double places = static_cast<double>(block_) - width_ + 1;
    mean_ = places * chance;
    published_variance_ = static_cast<double>(block_) * rate;
    variance_ = places * rate + width_ * (width_ - 1) * chance * chance;
  }

 private:
  // Matches of these templates never overlap, so one count of all patterns serves them all.
  std::vector<Outcome> examine(const BitString& sequence) override {
    std::vector<std::vector<double>> matches(templates_.size());
    for (std::size_t block = 0; block < kTemplateBlocks; ++block) {
      const auto counts = count_patterns(sequence, width_, block * block_, block_);
      for (std::size_t i = 0; i < matches.size(); ++i) matches[i].push_back(counts[templates_[i]]);
    }
    std::vector<Outcome> outcomes;
    outcomes.reserve(matches.size());
    for (const auto& counts : matches) outcomes.push_back(outcome(counts));
    return outcomes;
  }

  Outcome outcome(const std::vector<double>& counts) const {
    double squares = 0;
    double tamed = 0;  // With the long tail of each count brought in to that of a normal.
    double total = 0;
    for (const double count : counts) {
      const double square = (count - mean_) * (count - mean_);
      squares += square;
      tamed += count > mean_ ? 2 * mean_ * deviance(count, mean_) : square;
      total += count;
    }
    const double step = 1 / std::sqrt(variance_);
    const double x = squares / published_variance_;
    return {x,
            chi_square_p(kTemplateBlocks, x),
            {squares_tails(tamed / variance_, kTemplateBlocks, step).log_right,
             squares_tails(squares / variance_, kTemplateBlocks, step).log_left},
            {total}};
  }

  std::optional<Tails> pooled(std::span<const double> sums, double sequences) const override {
    const double blocks = sequences * kTemplateBlocks;
    return count_tails(sums[0] - blocks * mean_, blocks * variance_);
  }

  int width_;
  std::size_t block_;
  std::vector<std::uint32_t> templates_;
  double mean_ = 0;  // Of the matches in a block.
  double variance_ = 0;
  double published_variance_ = 0;
};

}  // namespace

CheckType non_overlapping_template_type() {
  return standard_test(
      "2.7",
      {.name = "nist-non-overlapping-template",
       .summary = "Does each short pattern turn up as often as it should?",
       .definition = "For each of up to 148 patterns that cannot overlap themselves, chi-square "
                     "on its matches in 8 blocks.",
       .accuracy = "It takes the counts for normal, which makes small p-values too small. The "
                   "verdict gives each count the longer upper tail of a Poisson count.",
       .parameters = {{"template_bits", std::int64_t{9}, "The length of a pattern (m).", 2, 21}},
       .make = make_check<NonOverlappingTemplate>});
}

}  // namespace rngaudit::battery::nist
