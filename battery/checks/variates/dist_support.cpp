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
    Text finding = say("{} cannot come from {}: {}", variate_text(first_),
                       disclosed(law().info().spec), objection());
    if (impossible_ > 1) {
      finding += say("; {} of {} values cannot", count_text(impossible_), count_text(count_));
    }
    return {{.value = disclosed(static_cast<double>(impossible_)),
             .tails = {-INFINITY},
             .finding = finding}};
  }

  Text objection() const {
    const engines::LawInfo& info = law().info();
    if (!std::isfinite(first_.value)) return "it is not a finite number";
    if (!info.table.empty()) return "it is not in the table";
    if (first_.value < info.least) return say("it is below {}", disclosed(info.least));
    if (first_.value > info.most) return say("it is above {}", disclosed(info.most));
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
          .traits = {
              .is_root_cause = true,
              .reads_variates = true,
          }};
}

}  // namespace rngaudit::battery
