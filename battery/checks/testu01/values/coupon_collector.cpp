#include <algorithm>
#include <array>

#include "battery/checks/testu01/class_counts.hpp"
#include "battery/checks/testu01/kernels/word_kernels.hpp"
#include "battery/checks/testu01/occupancy.hpp"
#include "battery/checks/testu01/registry.hpp"
#include "battery/checks/testu01/sampled_check.hpp"

namespace rngaudit::battery::testu01 {
namespace {

// TestU01 abandons a collection after this many draws, and counts it as one draw longer.
constexpr std::size_t kMostDraws = 61;

std::vector<double> collection_length_chances(std::uint64_t kinds) {
  Occupancy occupancy(static_cast<double>(kinds));
  std::vector<double> chances{0};
  for (std::size_t draws = 1; draws <= kMostDraws; ++draws) {
    chances.push_back(occupancy.chance(kinds - 1) / static_cast<double>(kinds));
    occupancy.add_point();
  }
  chances.push_back(std::max(0.0, 1 - occupancy.chance(kinds)));
  return chances;
}

double mean_draws(std::uint64_t kinds) {
  const auto chances = collection_length_chances(kinds);
  double mean = 0;
  for (std::size_t draws = 0; draws < chances.size(); ++draws) {
    mean += chances[draws] * static_cast<double>(std::min(draws, kMostDraws));
  }
  return mean;
}

class CouponCollector final : public SampledCheck {
 public:
  CouponCollector(const engines::Domain& domain, const Parameters& parameters)
      : SampledCheck(domain, parameters, {"lengths"}, mean_draws(parameters.integer("divisions"))),
        kinds_(parameters.integer("divisions")),
        counts_(collection_length_chances(kinds_), samples()) {
    require_cells(kinds_);
  }

 private:
  std::size_t read(Words words) override {
    // A few words at a time, so that their marks stay in the nearest cache.
    std::array<std::uint64_t, 1024> marks;
    words = words.first(std::min(words.size(), marks.size()));
    mark_cells(words, view().dropped(), kinds_, std::span(marks).first(words.size()));
    const std::uint64_t all = (std::uint64_t{1} << kinds_) - 1;
    std::size_t used = 0;
    while (used < words.size() && samples_left() > 0) {
      const std::size_t start = used;
      const std::size_t end = std::min(words.size(), used + kMostDraws - draws_);
      std::uint64_t held = held_;
      while (used < end && held != all) held |= marks[used++];
      held_ = held;
      draws_ += used - start;
      if (held == all || draws_ == kMostDraws) {
        counts_.add(held == all ? draws_ : kMostDraws + 1);
        count_samples(1);
        held_ = 0;
        draws_ = 0;
      }
    }
    return used;
  }

  double words_spread() const override { return kMostDraws / 2.0; }

  void end_replication() override { counts_.end_replication(); }

  std::vector<Statistic> results() const override {
    return {counts_.result("the numbers of draws that it takes to see every value")};
  }

  std::uint64_t kinds_;
  ClassCounts counts_;
  std::uint64_t held_ = 0;  // One bit for each kind drawn so far.
  std::size_t draws_ = 0;
};

}  // namespace

CheckType coupon_collector_type() {
  return {.name = "testu01-coupon-collector",
          .summary = "How long until every value has turned up? TestU01's sknuth_CouponCollector.",
          .definition =
              "Integers from 0 to d - 1 are drawn until all have been seen, or 61 are drawn. The "
              "lengths of n such collections are compared with their exact distribution.",
          .accuracy = kClassAccuracy,
          .concerns = "Random search and testing that must cover every case.",
          .references = kGuide,
          .parameters = with_common_parameters(
              500'000, 26,
              {{"divisions", std::int64_t{16}, "How many integers there are (d).", 2, 61}}),
          .make = make_check<CouponCollector>};
}

}  // namespace rngaudit::battery::testu01
