#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "battery/checks/testu01/bits/bit_checks.hpp"
#include "battery/checks/testu01/class_counts.hpp"
#include "battery/checks/testu01/kernels/group_kernels.hpp"
#include "battery/checks/testu01/registry.hpp"
#include "support/error.hpp"

namespace rngaudit::battery::testu01 {
namespace {

// The chances of the divisors 1, 2, ..., and of all that are larger.
std::vector<double> divisor_chances(std::uint64_t samples) {
  constexpr double kCoprime = 6 / (std::numbers::pi * std::numbers::pi);
  std::vector<double> chances(
      static_cast<std::size_t>(1 +
                               std::sqrt(kCoprime * static_cast<double>(samples) / kLeastInClass)),
      1);
  for (std::size_t divisor = 1; divisor < chances.size(); ++divisor) {
    chances.back() -= chances[divisor - 1] = kCoprime / static_cast<double>(divisor * divisor);
  }
  return chances;
}

class CommonDivisors final : public GroupedCheck {
 public:
  CommonDivisors(const engines::Domain& domain, const Parameters& parameters)
      : GroupedCheck(domain, parameters, {"divisors"}, 2),
        field_(field_of(parameters)),
        largest_(static_cast<std::uint32_t>(divisor_chances(samples()).size())),
        counts_(unmerged_classes(divisor_chances(samples()), samples())) {
    if (static_cast<double>(samples()) * replications() > std::exp2(1.5 * field_.bits)) {
      throw Error("samples times replications must be at most 2^(1.5 bits)");
    }
    require_cells(std::uint64_t{1} << field_.bits);
    limit_words("most pairs of values hold a zero");
  }

 private:
  void add_groups(Words words) override {
    constexpr std::size_t kTask = 2000;
    divisors_.resize(words.size() / 2);
    workers().for_each_index((divisors_.size() + kTask - 1) / kTask, [&](std::size_t task) {
      const std::size_t first = task * kTask;
      pair_divisors({&words[2 * first], 2, field_.dropped}, field_.bits,
                    std::span(divisors_).subspan(first, std::min(kTask, divisors_.size() - first)));
    });
    for (const std::uint32_t divisor : divisors_) {
      if (divisor == 0) {
        reject_samples(1);
      } else {
        counts_.add(std::min(divisor, largest_) - 1);
      }
    }
  }

  // Pairs with a zero are drawn again.
  double words_spread() const override {
    return std::ldexp(1, 1 - field_.bits) * std::sqrt(static_cast<double>(samples()));
  }
  void end_replication() override { counts_.end_replication(); }

  std::vector<Statistic> results() const override {
    return {counts_.result(
        say("the greatest common divisors of pairs of {}-bit numbers", disclosed(field_.bits)))};
  }

  Field field_;
  std::uint32_t largest_;
  ClassCounts counts_;
  std::vector<std::uint32_t> divisors_;
};

}  // namespace

CheckType common_divisors_type() {
  return {.name = "testu01-gcd",
          .summary = "Do pairs share divisors as often as they should? TestU01's smarsa_GCD.",
          .definition =
              "The greatest common divisors of n pairs of nonzero s-bit numbers, against the "
              "chance 6 / (pi j)^2 of the divisor j.",
          .accuracy =
              "The chances are limits, so n is at most 2^(1.5 s), as in TestU01. The verdict has "
              "the tails that rngaudit's own checks use for sparse cells.",
          .concerns = "Randomised number theory, and hashing by remainders.",
          .references = kGuide,
          .parameters = with_common_parameters(1'000'000, 0, {bits_parameter(30, 4)}),
          .make = make_check<CommonDivisors>};
}

}  // namespace rngaudit::battery::testu01
