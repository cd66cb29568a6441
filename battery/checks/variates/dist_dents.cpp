#include <algorithm>
#include <cmath>
#include <numeric>

#include "battery/checks/findings.hpp"
#include "battery/checks/variates/variate_check.hpp"
#include "battery/stats/distributions.hpp"

namespace rngaudit::battery {
namespace {

// One value of a discrete or rounded law is a narrow stretch of ranks, which a chi-square merges
// with its neighbours. So this scans every stretch: for each of many widths, at each place.
class DistDents final : public VariateCheck {
 public:
  DistDents(const engines::Domain&, const Parameters& parameters)
      : VariateCheck(parameters, {"excess", "lack"}) {}

 private:
  static constexpr std::size_t kCells = 1 << 16;
  static constexpr std::size_t kWidest = kCells / 64;
  static constexpr std::uint64_t kLeastVariates = 1000;

  struct Stretch {
    std::size_t first = 0;  // In cells.
    std::size_t width = 1;
    std::uint64_t count = 0;
    double log_p = 1;

    void keep_worse(const Stretch& other) {
      if (other.log_p < log_p) *this = other;
    }
  };

  void add(std::span<const engines::Variate> variates) override {
    cells_.resize(kCells);
    for (const engines::Variate& variate : variates)
      ++cells_[std::min(kCells - 1, static_cast<std::size_t>(variate.rank.below * kCells))];
    count_ += variates.size();
  }

  std::vector<Statistic> statistics() override {
    if (count_ < kLeastVariates) return all_skipped(needs(kLeastVariates, count_));
    std::vector<std::uint64_t> below(kCells + 1);
    std::partial_sum(cells_.begin(), cells_.end(), below.begin() + 1);
    Stretch excess, lack;
    double stretches = 0;
    // With these widths, some stretch covers three quarters or more of any other, and lies in it.
    for (std::size_t width = 1; width <= kWidest; width += std::max<std::size_t>(1, width / 3)) {
      Stretch most{0, width, below[width]}, least = most;
      for (std::size_t first = 1; first + width <= kCells; ++first) {
        const std::uint64_t count = below[first + width] - below[first];
        if (count > most.count) most = {first, width, count};
        if (count < least.count) least = {first, width, count};
      }
      const double chance = static_cast<double>(width) / kCells;
      most.log_p = binomial_tails(count_, chance, most.count).log_right;
      least.log_p = binomial_tails(count_, chance, least.count).log_left.value_or(0);
      excess.keep_worse(most);
      lack.keep_worse(least);
      stretches += static_cast<double>(kCells - width + 1);
    }
    return {statistic_of("excess", excess, stretches), statistic_of("lack", lack, stretches)};
  }

  Statistic statistic_of(const char* name, const Stretch& stretch, double stretches) const {
    const double chance = static_cast<double>(stretch.width) / kCells;
    const double middle = static_cast<double>(stretch.first) / kCells + chance / 2;
    const double log_p = log_worst_of(stretches, stretch.log_p);
    // The quantile of a law with a large mean is slow, and a finding shows only if it is suspect.
    constexpr double kLogShown = -5;
    const Text place = log_p < kLogShown
                           ? say("near {:.7g}", law().quantile(engines::Split::lower(middle)))
                           : Text("at one place");
    return {.name = name,
            .value = disclosed(static_cast<double>(stretch.count)),
            .tails = {log_p},
            .finding = say("the distribution has a dent {}: a narrow stretch there is hit {}",
                           place.or_else("at one place"),
                           times_against(static_cast<double>(stretch.count),
                                         chance * static_cast<double>(count_)))};
  }

  std::vector<std::uint64_t> cells_;
  std::uint64_t count_ = 0;
};

}  // namespace

CheckType dist_dents_check() {
  return {.name = "dist-dents",
          .summary = "Does one value, or a narrow stretch, come too often or too seldom? (--dist)",
          .definition =
              "The ranks are counted in 65,536 cells. `excess` and `lack` are the least likely "
              "counts of a stretch of neighbouring cells, of up to a 64th of the distribution.",
          .accuracy = "Each count is an exact binomial, with a union bound over all stretches.",
          .concerns = "Everyone: a wrong entry in a sampler's table gives such a dent.",
          .references = "Glaz, Naus and Wallenstein, Scan Statistics, 2001.",
          .parameters = VariateCheck::parameters(),
          .make = make_check<DistDents>,
          .traits = {.reads_variates = true}};
}

}  // namespace rngaudit::battery
