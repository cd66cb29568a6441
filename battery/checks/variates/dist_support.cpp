#include <fmt/format.h>

#include <cmath>

#include "battery/checks/variates/variate_check.hpp"
#include "support/units.hpp"

namespace rngaudit::battery {
namespace {

class DistSupport final : public VariateCheck {
 public:
  DistSupport(const engines::Domain&, const Parameters& parameters)
      : VariateCheck(parameters, {""}) {}

 private:
  void add(std::span<const engines::Variate> variates) override {
    for (const engines::Variate& variate : variates) {
      if (!variate.possible && impossible_++ == 0) first_ = variate;
    }
    count_ += variates.size();
  }

  std::vector<Statistic> statistics() override {
    if (impossible_ == 0) return {{.finding = "every value can occur"}};
    std::string finding = fmt::format("{} cannot come from {}: {}", variate_text(first_),
                                      law().info().spec, objection());
    if (impossible_ > 1) {
      finding +=
          fmt::format("; {} of {} values cannot", format_count(impossible_), format_count(count_));
    }
    return {{.value = static_cast<double>(impossible_), .tails = {-INFINITY}, .finding = finding}};
  }

  std::string objection() const {
    const engines::LawInfo& info = law().info();
    if (!std::isfinite(first_.value)) return "it is not a finite number";
    if (!info.table.empty()) return "it is not in the table";
    if (first_.value < info.least) return fmt::format("it is below {}", info.least);
    if (first_.value > info.most) return fmt::format("it is above {}", info.most);
    return "it is not a whole number";
  }

  std::uint64_t count_ = 0;
  std::uint64_t impossible_ = 0;
  engines::Variate first_;
};

}  // namespace

CheckType dist_support_check() {
  return {.name = "dist-support",
          .summary = "Can the distribution give every one of the values? (--dist)",
          .definition =
              "The statistic is the number of values that are not finite, lie outside the "
              "distribution's range by more than their rounding, or are none of a discrete "
              "distribution's values. The finding names the first, and its line.",
          .accuracy = "Exact: a sound sampler gives none.",
          .concerns = "Everyone: one negative waiting time, or one NaN, can ruin a whole run.",
          .references = "None needed.",
          .parameters = VariateCheck::parameters(),
          .make = make_check<DistSupport>,
          .traits = {.is_root_cause = true,
                     .reads_variates = true,
                     .finding_without_values = "a value cannot come from the distribution"}};
}

}  // namespace rngaudit::battery
