#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "battery/checks/testu01/anderson_darling.hpp"
#include "battery/checks/testu01/kernels/nearest_pairs.hpp"
#include "battery/checks/testu01/registry.hpp"
#include "battery/checks/testu01/sampled_check.hpp"
#include "battery/checks/testu01/second_level.hpp"
#include "battery/stats/distributions.hpp"
#include "support/error.hpp"

namespace rngaudit::battery::testu01 {
namespace {

std::vector<std::string> close_pair_names(const Parameters& parameters) {
  if (parameters.integer("replications") == 1) return {"NP", "mNP"};
  std::vector<std::string> names{"NP", "mNP", "mNP1", "mNP2", "NJumps"};
  if (parameters.text("spacings") == "yes") names.emplace_back("mNP2S");
  return names;
}

// Durbin's transformation (1961): the gaps between sorted spacings, scaled, are spacings again.
std::vector<double> respaced(std::vector<double> numbers) {
  std::ranges::sort(numbers);
  numbers.push_back(1);
  std::adjacent_difference(numbers.begin(), numbers.end(), numbers.begin());
  std::ranges::sort(numbers);
  std::adjacent_difference(numbers.begin(), numbers.end(), numbers.begin());
  for (std::size_t i = 0; i < numbers.size(); ++i)
    numbers[i] *= static_cast<double>(numbers.size() - i);
  std::partial_sum(numbers.begin(), numbers.end(), numbers.begin());
  numbers.pop_back();
  return numbers;
}

double distance_from_uniform(std::vector<double> numbers) {
  std::ranges::sort(numbers);
  return anderson_darling(numbers);
}

// With the distances scaled to the number of pairs expected within them, the close pairs are the
// jumps of a Poisson process of rate 1. These are TestU01's uniform numbers from those jumps.
struct JumpTests {
  std::vector<double> firsts;     // From the first jump of each replication.
  std::vector<double> waits;      // From the waits before the first m jumps of each.
  std::vector<double> distances;  // A^2 of the waits of each.
  std::vector<double> times;      // Of all jumps up to the time m, divided by m.

  void add(const std::vector<double>& jumps, std::size_t nearest) {
    std::vector<double> own;
    for (std::size_t i = 0; i < nearest; ++i)
      own.push_back(-std::expm1((i > 0 ? jumps[i - 1] : 0) - jumps[i]));
    firsts.push_back(own.front());
    waits.insert(waits.end(), own.begin(), own.end());
    distances.push_back(distance_from_uniform(own));
    for (const double jump : jumps) {
      if (jump <= static_cast<double>(nearest))
        times.push_back(jump / static_cast<double>(nearest));
    }
  }
};

class ClosePairs final : public GroupedCheck {
 public:
  ClosePairs(const engines::Domain& domain, const Parameters& parameters)
      : GroupedCheck(domain, parameters, close_pair_names(parameters),
                     parameters.integer("dimensions")),
        nearest_(parameters.integer("nearest")),
        dimensions_(static_cast<double>(group_size())),
        pairs_(static_cast<double>(samples()) * static_cast<double>(samples() - 1) / 2) {
    if (samples() < 4 * nearest_ * nearest_)
      throw Error("samples must be at least 4 times the square of nearest");
    if (samples() * group_size() > 250'000'000)
      throw Error("samples times dimensions must be at most 250,000,000");
    require_resolution(radius_for(1) * view().points() >= 10 * dimensions_,
                       "distances that are nearly continuous");
  }

 private:
  double radius_for(double jump) const { return std::pow(jump / pairs_, 1 / dimensions_) / 2; }
  double jump_at(double distance) const {
    return pairs_ * std::pow(distance * 0x1p-31, dimensions_);
  }

  void add_groups(Words words) override {
    coordinates_.reserve(samples() * group_size());
    coordinates_.resize(coordinates_.size() + words.size());
    std::ranges::transform(
        words, coordinates_.end() - std::ssize(words),
        [dropped = view().dropped()](std::uint32_t word) { return word << dropped; });
  }

  // Empty if the points are crowded. The first radius is nearly always enough.
  std::vector<std::uint32_t> nearest_distances() {
    const auto nearest = static_cast<double>(nearest_);
    for (double jump = nearest + 4 * std::sqrt(nearest) + 4; jump < 1e9; jump *= 8) {
      const double radius = std::min(std::ldexp(radius_for(jump), 32), 0x1p31 - 1);
      auto found =
          search_.find(coordinates_, group_size(), static_cast<std::uint32_t>(radius), workers());
      if (!found) break;
      if (found->size() >= nearest_) return *found;
    }
    return {};
  }

  void end_replication() override {
    const std::vector<std::uint32_t> distances = nearest_distances();
    coordinates_.clear();
    if (distances.empty())
      return fail_outright(
          say("points of {} values crowd into a small part of space, or avoid each other",
              disclosed(group_size())));
    // Distances on a grid can tie, and a wait of 0 inflates A^2. For the verdict each one is moved
    // within its step of the grid, by a fixed sequence that stands in for the missing bits.
    std::vector<double> jumps, spread;
    for (const std::uint32_t distance : distances) {
      jumps.push_back(jump_at(distance));
      dither_ = dither_ * 6364136223846793005 + 1442695040888963407;
      const double offset =
          (static_cast<double>(dither_ >> 11) * 0x1p-53 - 0.5) * 0x1p32 / view().points();
      spread.push_back(jump_at(std::abs(distance + offset)));
    }
    std::ranges::sort(spread);
    published_.add(jumps, nearest_);
    corrected_.add(spread, nearest_);
  }

  Statistic uniformity(const std::vector<double>& published,
                       const std::vector<double>& corrected) const {
    if (published.size() < 2 || corrected.size() < 2)
      return Statistic::skipped("", "needs pairs that are close");
    const double distance = distance_from_uniform(published);
    const double truer = distance_from_uniform(corrected);
    Statistic statistic{.value = distance,
                        .tails = {anderson_darling_tails(corrected.size(), truer).log_right},
                        .finding = finding(),
                        .published_p = published_anderson_darling_p(published.size(), distance)};
    if (distance > truer + 0.5) {
      note_correction(statistic, published_anderson_darling_p(corrected.size(), truer),
                      "TestU01 does not allow for equal distances");
    }
    return statistic;
  }

  Text finding() const {
    return say(
        "the closest pairs among points of {} values are not as close as they should be, or are "
        "too close",
        disclosed(group_size()));
  }

  Statistic each_replications_waits() const {
    std::vector<double> p_values;
    std::vector<Tails> tails;
    for (std::size_t i = 0; i < published_.distances.size(); ++i) {
      p_values.push_back(published_anderson_darling_p(nearest_, published_.distances[i]));
      tails.push_back(anderson_darling_tails(nearest_, corrected_.distances[i]));
    }
    return {.value = distance_from_uniform(p_values),
            .tails = combine_tails(tails),
            .finding = finding(),
            .published_p = second_level_p(p_values)};
  }

  std::vector<Statistic> results() const override {
    const Statistic waits = uniformity(published_.waits, corrected_.waits);
    if (replications() == 1) {
      const double first = std::clamp(corrected_.firsts[0], 1e-300, 1 - 0x1p-53);
      return {{.value = published_.firsts[0],
               .tails = {std::log1p(-first), std::log(first)},
               .finding = finding(),
               .published_p = 1 - published_.firsts[0]},
              waits};
    }
    const auto mean = static_cast<double>(nearest_ * replications());
    const std::size_t jumps = published_.times.size();
    std::vector<Statistic> statistics{
        uniformity(published_.firsts, corrected_.firsts),
        each_replications_waits(),
        waits,
        uniformity(published_.times, corrected_.times),
        {.value = disclosed(static_cast<double>(jumps)),
         .tails = poisson_tails(mean, corrected_.times.size()),
         .finding = say("{} pairs among points of {} values are very close, where {} should be",
                        disclosed(jumps), disclosed(group_size()), disclosed(mean)),
         .published_p = discrete_p_value(poisson_tails(mean, jumps))},
        uniformity(respaced(published_.times), respaced(corrected_.times))};
    statistics.resize(statistic_count());
    return statistics;
  }

  std::size_t nearest_;
  double dimensions_;
  double pairs_;
  LargeArray<std::uint32_t> coordinates_;
  NearestPairs search_;
  std::uint64_t dither_ = 0;
  JumpTests published_;
  JumpTests corrected_;
};

}  // namespace

CheckType close_pairs_type() {
  return {
      .name = "testu01-close-pairs",
      .summary = "Are the closest points as close as they should be? TestU01's snpair_ClosePairs.",
      .definition =
          "Among n points on the t-dimensional torus, in the maximum norm (p = 0), the scaled "
          "distances of the closest pairs are the jumps of a Poisson process. Anderson-Darling "
          "tests judge the first jumps (`NP`), the waits for the first m in each replication "
          "(`mNP`) and in all (`mNP1`), and the times of the jumps up to m (`mNP2`) and their "
          "spacings (`mNP2S`). `NJumps` counts those jumps.",
      .accuracy =
          "The reported p-values are TestU01's approximations. The verdict rests on bounds for "
          "small samples, and on distances that are spread within the source's resolution so that "
          "they do not tie.",
      .concerns = "Simulations of particles, and nearest-neighbour methods.",
      .references = std::string(kGuide) +
                    "; L'Ecuyer, Cordeau and Simard, Close-point spatial tests and their "
                    "application to random number generators, Operations Research 48(2), 2000",
      .parameters = with_common_parameters(
          100'000, 0,
          {{"dimensions", std::int64_t{3}, "The words in a point (t).", 2, 32},
           {"nearest", std::int64_t{30}, "How many of the closest pairs are judged (m).", 2, 500},
           {.name = "spacings",
            .default_value = "yes",
            .meaning = "Whether replications also give `mNP2S`.",
            .choices = {"yes", "no"}}}),
      .make = make_check<ClosePairs>};
}

}  // namespace rngaudit::battery::testu01
