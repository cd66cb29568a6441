#include <fmt/format.h>

#include <array>
#include <cmath>

#include "battery/checks/testu01/kernels/group_kernels.hpp"
#include "battery/checks/testu01/registry.hpp"
#include "battery/checks/testu01/sampled_check.hpp"
#include "battery/checks/testu01/second_level.hpp"
#include "battery/stats/distributions.hpp"
#include "support/error.hpp"

namespace rngaudit::battery::testu01 {
namespace {

using RunVector = std::array<double, 6>;

// The inverse of the covariances of the counts of runs, for each value (Knuth, section 3.3.2 G).
constexpr std::array<RunVector, 6> kRunForm{
    {{4529.35365, 9044.90208, 13567.9452, 18091.2672, 22614.7139, 27892.1588},
     {9044.90208, 18097.0254, 27139.4552, 36186.6493, 45233.8198, 55788.8311},
     {13567.9452, 27139.4552, 40721.3320, 54281.2656, 67852.0446, 83684.5705},
     {18091.2672, 36186.6493, 54281.2656, 72413.6082, 90470.0789, 111580.110},
     {22614.7139, 45233.8198, 67852.0446, 90470.0789, 113261.815, 139475.555},
     {27892.1588, 55788.8311, 83684.5705, 111580.110, 139475.555, 172860.170}}};

// `rises[k]` counts the places where k + 1 steps in a row continue a run. A run of m values holds
// m - k - 1 of them, so second differences give the runs of 1 to 5 values, and of 6 or more.
RunVector runs_from_rises(double values, const RunVector& rises) {
  RunVector runs{};
  for (std::size_t k = 0; k < runs.size(); ++k)
    runs[k] = (k == 0 ? values : rises[k - 1]) - rises[k];
  for (std::size_t k = 0; k + 1 < runs.size(); ++k) runs[k] -= runs[k + 1];
  return runs;
}

class MonotoneRuns final : public SlidingCheck {
 public:
  MonotoneRuns(const engines::Domain& domain, const Parameters& parameters)
      : SlidingCheck(domain, parameters, {"lengths"}, 6),
        falls_(parameters.text("direction") == "down") {
    if (samples() < 600) throw Error("samples must be at least 600");
    require_resolution(view().points() >= 1024, "values that are seldom equal");
  }

 private:
  void add_stretches(Words words) override { count_rises(words, view().dropped(), falls_, rises_); }

  void end_replication() override {
    // The last six words start no whole stretch.
    RunVector rises{};
    const auto key = [&](std::size_t at) {
      return tail()[at] << view().dropped() ^ (falls_ ? ~0U : 0);
    };
    for (std::size_t start = 0; start < tail().size(); ++start) {
      for (std::size_t at = start + 1; at < tail().size() && key(at - 1) <= key(at); ++at)
        ++rises[at - start - 1];
    }
    for (std::size_t k = 0; k < rises.size(); ++k) rises[k] += static_cast<double>(rises_[k]);
    rises_ = {};
    const RunVector runs = runs_from_rises(static_cast<double>(samples()), rises);
    scores_.add(distance(runs, HUGE_VAL, false));
    corrected_ += distance(runs, view().points(), true);
  }

  // On a grid of g points, k values do not fall with the chance C(g + k - 1, k) / g^k.
  double distance(const RunVector& runs, double grid, bool has_ends) const {
    const auto n = static_cast<double>(samples());
    RunVector rises{};
    double chance = 1;
    for (std::size_t k = 0; k < rises.size(); ++k) {
      const auto steps = static_cast<double>(k + 1);
      chance *= (1 + steps / grid) / (steps + 1);
      rises[k] = chance * (has_ends ? n - steps : n);
    }
    const RunVector means = runs_from_rises(n, rises);
    double sum = 0;
    for (std::size_t i = 0; i < runs.size(); ++i) {
      for (std::size_t j = 0; j < runs.size(); ++j)
        sum += kRunForm[i][j] * (runs[i] - means[i]) * (runs[j] - means[j]);
    }
    return sum / (n - 6);
  }

  std::vector<Statistic> results() const override {
    // One run in 840 values is of the rarest class, whose count is far from normal when it is
    // small.
    const double rarest = static_cast<double>(samples()) / 840;
    const double degrees = scores_.total_degrees();
    const double shrunk = corrected_ / (1 + 2 * std::sqrt(corrected_ / replications() / rarest));
    const Tails tails{chi_square_tails(degrees, shrunk).log_right,
                      chi_square_tails(degrees, corrected_ + degrees / rarest).log_left};
    Statistic statistic = scores_.result(
        tails, misfit(say("the lengths of {} runs", falls_ ? "falling" : "rising"), tails));
    if (total_words() > 0.001 * view().points() * view().points()) {
      note_correction(statistic, std::exp(chi_square_tails(degrees, corrected_).log_right),
                      "TestU01 does not allow for equal values");
    }
    return {statistic};
  }

  bool falls_;
  std::array<std::uint64_t, 6> rises_{};
  ChiSquareScores scores_{6};
  double corrected_ = 0;
};

}  // namespace

CheckType monotone_runs_type() {
  return {.name = "testu01-run",
          .summary = "Are rising or falling runs as long as they should be? TestU01's sknuth_Run.",
          .definition =
              "The runs of 1 to 5 values, and of 6 or more, among n values. The statistic is their "
              "distance from their means, in the inverse of their covariances.",
          .accuracy =
              "Chi-square with 6 degrees of freedom. The verdict uses means that allow for equal "
              "values, and wider tails when the longest runs are few.",
          .concerns = "Simulations in which trends matter, such as prices and queues.",
          .references = std::string(kGuide) +
                        "; Knuth, The Art of Computer Programming, volume 2, section 3.3.2",
          .parameters = with_common_parameters(10'000'000, 0,
                                               {{.name = "direction",
                                                 .default_value = "up",
                                                 .meaning = "Which runs are counted (Up).",
                                                 .choices = {"up", "down"}}}),
          .make = make_check<MonotoneRuns>};
}

}  // namespace rngaudit::battery::testu01
