#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "battery/checks/testu01/class_counts.hpp"
#include "battery/checks/testu01/kernels/group_kernels.hpp"
#include "battery/checks/testu01/registry.hpp"
#include "battery/checks/testu01/sampled_check.hpp"

namespace rngaudit::battery::testu01 {
namespace {

// The chances of each end, from 0. Ends whose chance is below 1e-15 are left out.
std::vector<double> descent_chances(std::size_t top, std::size_t steps) {
  std::vector<double> chances(top + 1, 1 / static_cast<double>(top));
  chances[0] = 0;
  for (std::size_t step = 1; step < steps; ++step) {
    double from_above = 0;
    for (std::size_t end = top; end > 0; --end)
      chances[end] = from_above += chances[end] / static_cast<double>(end);
  }
  while (chances.back() <= 1e-15) chances.pop_back();
  return chances;
}

class Savir final : public GroupedCheck {
 public:
  Savir(const engines::Domain& domain, const Parameters& parameters)
      : GroupedCheck(domain, parameters, {"ends"}, parameters.integer("group")),
        top_(static_cast<std::uint32_t>(parameters.integer("divisions"))) {
    // Rounding lowers the logarithm of each value by about 10 / grid, on average.
    const double points = view().points();
    require_resolution(points >= top_ && 100 * total_words() <= 0.5 * points * points,
                       say("{} nearly equal cells", disclosed(top_)));
  }

 private:
  void add_groups(Words words) override {
    if (!counts_) {
      const auto chances = descent_chances(top_, group_size());
      last_ = static_cast<std::uint32_t>(chances.size() - 1);
      counts_.emplace(chances, samples());
    }
    ends_.resize(words.size() / group_size());
    descend({words.data(), group_size(), view().dropped()}, top_, ends_);
    for (const std::uint32_t end : ends_) counts_->add(std::min(end, last_));
  }

  void end_replication() override {
    if (counts_) counts_->end_replication();
  }

  std::vector<Statistic> results() const override {
    if (!counts_) return {Statistic()};
    return {counts_->result(say("the ends of {} nested random choices", disclosed(group_size())))};
  }

  std::uint32_t top_;
  std::uint32_t last_ = 0;
  std::optional<ClassCounts> counts_;  // Made when needed, since that takes a tenth of a second.
  std::vector<std::uint32_t> ends_;
};

}  // namespace

CheckType savir_type() {
  return {.name = "testu01-savir",
          .summary = "Do nested random choices end where they should? TestU01's smarsa_Savir2.",
          .definition =
              "Starting from I = m, each of t values picks a new I from 1 to I. The last I of n "
              "such chains is compared with its exact distribution.",
          .accuracy = kClassAccuracy,
          .concerns = "Randomised algorithms that narrow a range, such as quickselect.",
          .references = kGuide,
          .parameters = with_common_parameters(
              1'000'000, 0,
              {{"divisions", std::int64_t{1024}, "Where a chain starts (m).", 2, 0x1p20},
               {"group", std::int64_t{9}, "The values in a group (t).", 1, 100}}),
          .make = make_check<Savir>};
}

}  // namespace rngaudit::battery::testu01
