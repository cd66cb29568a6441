#include <algorithm>
#include <cmath>

#include "battery/checks/repeats/point_rounds.hpp"
#include "battery/kernels/shared_sort.hpp"

namespace rngaudit::battery {
namespace {

class Birthday final : public PointRounds {
 public:
  Birthday(const engines::Domain& domain, const Parameters& parameters)
      : PointRounds(domain, parameters, "a spacing between them came again") {
    // A narrow word has fewer days, and the law holds only while equal spacings are rare.
    round_points_ = std::min(round_points_, static_cast<std::size_t>(std::sqrt(cells()) / 16));
    rounds_left_ = std::min(rounds_left_, trusted_rounds());
  }

  std::vector<Statistic> evaluate() override {
    if (static_cast<double>(round_points_) >= kLeastPoints) return PointRounds::evaluate();
    return {Statistic::skipped("", "needs points of at least 22 bits")};
  }

 private:
  static constexpr double kLeastPoints = 128;

  double error_of_mean() const override {
    const auto points = static_cast<double>(round_points_);
    return std::pow(points * points / cells(), 2) + 10 / (points * points);
  }

  // The error grows with the total mean, and the standard deviation only with its root, so the
  // check ends with the round in which the error reaches a tenth of a standard deviation.
  std::int64_t trusted_rounds() const {
    const auto points = static_cast<double>(round_points_);
    if (points < kLeastPoints) return 0;
    const double error = error_of_mean();
    return 1 +
           static_cast<std::int64_t>(std::min(1e18, 0.01 / (expected_in(points) * error * error)));
  }

  // Of the points - 1 spacings, C(points - 1, 2) pairs may be equal, less those in triples.
  double expected_in(double points) const override {
    if (points < kLeastPoints) return 0;
    return (points - 1) * (points - 2) * points / (4 * cells()) *
           (1 - 2 * points * points / (9 * cells()));
  }

  template <class Day>
  std::uint64_t equal_spacings(std::span<Day> days) {
    shared_sort(days, sorter_, workers());
    for (std::size_t at = 0; at + 1 < days.size(); ++at) days[at] = days[at + 1] - days[at];
    const auto spacings = days.first(days.size() - 1);
    shared_sort(spacings, sorter_, workers());
    return count_repeats<Day>(spacings);
  }

  std::uint64_t count_in(std::span<std::uint32_t> days) override { return equal_spacings(days); }
  std::uint64_t count_in(std::span<std::uint64_t> days) override { return equal_spacings(days); }

  Sorter sorter_;
};

}  // namespace

CheckType birthday_check() {
  return {
      .name = "birthday",
      .summary = "Do the spacings between sorted points repeat too often?",
      .definition =
          "Each round sorts its points, as days of a long year, and counts the spacings between "
          "neighbours that equal another. The statistic is the total over the rounds.",
      .accuracy =
          "Poisson, with the mean corrected to second order. A round has at most a sixteenth of "
          "the square root of the days, and the check stops before the mean's remaining error "
          "could reach a tenth of a standard deviation.",
      .concerns = "Anyone who uses several values together: Monte Carlo integration, geometry.",
      .references = "Knuth, The Art of Computer Programming, volume 2, section 3.3.2 J.",
      .parameters = PointRounds::parameters(4096),
      .make = make_check<Birthday>};
}

}  // namespace rngaudit::battery
