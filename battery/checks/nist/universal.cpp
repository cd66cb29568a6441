#include <array>
#include <cmath>

#include "battery/checks/nist/registry.hpp"
#include "battery/checks/nist/sequence_check.hpp"
#include "battery/stats/distributions.hpp"

namespace rngaudit::battery::nist {
namespace {

constexpr int kNarrowestWord = 6;

// The standard's table, from words of 6 bits up.
constexpr std::array kUniversalMeans{5.2177052, 6.1962507, 7.1836656, 8.1764248,
                                     9.1723243, 10.170032, 11.168765, 12.168070,
                                     13.167693, 14.167488, 15.167379};
constexpr std::array kUniversalVariances{2.954, 3.125, 3.238, 3.311, 3.356, 3.384,
                                         3.401, 3.410, 3.416, 3.419, 3.421};

// The distances depend on each other, which leaves about 0.39 of the variance that their sum would
// otherwise have, or less (Coron and Naccache). The rest is a margin for its skew.
constexpr double kVarianceShare = 0.42;

constexpr std::size_t least_universal_length(int width) {
  return std::size_t{1010} * width << width;
}

int universal_width(std::size_t length) {
  int width = kNarrowestWord;
  while (width < 16 && length >= least_universal_length(width + 1)) ++width;
  return width;
}

class Universal final : public SequenceCheck {
 public:
  Universal(const engines::Domain& domain, const Parameters& parameters)
      : SequenceCheck(domain, parameters), width_(universal_width(length())) {
    add_statistic("distance", "the distance between equal words, a measure of compressibility,");
    require_length(least_universal_length(kNarrowestWord));
    // A distance beyond the table has a chance of e^-40.
    logarithms_.resize(40 << width_);
    const double repeat = std::ldexp(1, -width_);
    double chance = repeat;
    for (std::size_t distance = 1; distance < logarithms_.size(); ++distance) {
      logarithms_[distance] = std::log2(static_cast<double>(distance));
      mean_ += chance * logarithms_[distance];
      chance *= 1 - repeat;
    }
  }

 private:
  std::vector<Outcome> examine(const BitString& sequence) override {
    const std::uint32_t warm_up = 10U << width_;
    const auto words = static_cast<std::uint32_t>(length() / width_);
    std::vector<std::uint32_t> last_seen(1U << width_);
    double sum = 0;
    for (std::uint32_t word = 1; word <= words; ++word) {
      auto& seen = last_seen[sequence.field(std::size_t{word - 1} * width_, width_)];
      const std::uint32_t distance = word - seen;
      seen = word;
      if (word <= warm_up) continue;
      sum += distance < logarithms_.size() ? logarithms_[distance] : std::log2(distance);
    }
    const double tested = words - warm_up;
    const double factor =
        0.7 - 0.8 / width_ + (4 + 32.0 / width_) * std::pow(tested, -3.0 / width_) / 15;
    const double deviation = factor * std::sqrt(variance() / tested);
    const double z = (sum / tested - kUniversalMeans[width_ - kNarrowestWord]) / deviation;
    return {{sum / tested, normal_p(z), tails(sum, tested), {sum, tested}}};
  }

  std::optional<Tails> pooled(std::span<const double> sums, double /*sequences*/) const override {
    return tails(sums[0], sums[1]);
  }

  double variance() const { return kUniversalVariances[width_ - kNarrowestWord]; }

  Tails tails(double sum, double tested) const {
    const double z = (sum - tested * mean_) / std::sqrt(kVarianceShare * variance() * tested);
    return {log_two_sided(normal_tails(z))};
  }

  int width_;
  std::vector<double> logarithms_;
  double mean_ = 0;
};

}  // namespace

CheckType universal_type() {
  return standard_test(
      "2.9", {.name = "nist-universal",
              .summary = "Could the bits be compressed?",
              .definition = "Maurer's statistic: the mean log2 of the distance from each word of 6 "
                            "to 16 bits back to the last equal one.",
              .accuracy = "Its variance is too small for short words. The verdict uses the exact "
                          "mean and a variance on the safe side.",
              .references = "; Coron and Naccache, An accurate evaluation of Maurer's universal "
                            "test, SAC 1998",
              .make = make_check<Universal>});
}

}  // namespace rngaudit::battery::nist
