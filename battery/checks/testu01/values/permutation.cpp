#include <fmt/format.h>

#include <cmath>

#include "battery/checks/testu01/kernels/duplicates.hpp"
#include "battery/checks/testu01/kernels/group_kernels.hpp"
#include "battery/checks/testu01/kernels/large_array.hpp"
#include "battery/checks/testu01/registry.hpp"
#include "battery/checks/testu01/sampled_check.hpp"
#include "battery/checks/testu01/tuple_laws.hpp"
#include "battery/stats/cell_fit.hpp"
#include "support/error.hpp"

namespace rngaudit::battery::testu01 {
namespace {

// A test on the order of the values in each group.
class OrderCheck : public GroupedCheck {
 protected:
  OrderCheck(const engines::Domain& domain, const Parameters& parameters, std::string name)
      : GroupedCheck(domain, parameters, {std::move(name)}, parameters.integer("group")) {
    for (std::size_t i = 2; i <= group_size(); ++i) orders_ *= static_cast<double>(i);
  }

  // Ties move the chance of an order by a part of about t / grid. Its square, times `weight`, is
  // what the statistic gains in standard deviations.
  void require_few_ties(double weight) {
    const double moved = static_cast<double>(group_size()) / view().points();
    require_resolution(weight * moved * moved <= 0.1, "values that are seldom equal");
  }

  void append_orders(Words words, Keys& orders) const {
    const std::size_t count = words.size() / group_size();
    orders.resize(orders.size() + count);
    number_orders({words.data(), group_size(), view().dropped()}, std::span(orders).last(count));
  }

  double orders_ = 1;
};

class Permutation final : public OrderCheck {
 public:
  Permutation(const engines::Domain& domain, const Parameters& parameters)
      : OrderCheck(domain, parameters, "chi-square") {
    if (static_cast<double>(samples()) < 10 * orders_) {
      throw Error("samples must be at least 10 times the factorial of group");
    }
    require_few_ties(static_cast<double>(samples()) * replications() / std::sqrt(orders_));
  }

 private:
  void add_groups(Words words) override {
    constexpr std::size_t kLookAhead = 32;
    if (counts_.empty()) counts_.assign(static_cast<std::size_t>(orders_), 0);
    numbers_.clear();
    append_orders(words, numbers_);
    const std::size_t count = numbers_.size();
    numbers_.resize(count + kLookAhead, 0);
    for (std::size_t i = 0; i < count; ++i) {
      __builtin_prefetch(&counts_[numbers_[i + kLookAhead]], 1);
      ++counts_[numbers_[i]];
    }
  }

  void end_replication() override {
    const double expected = static_cast<double>(samples()) / orders_;
    double squares = 0;
    totals_.resize(counts_.size());
    for (std::size_t i = 0; i < counts_.size(); ++i) {
      squares += (counts_[i] - expected) * (counts_[i] - expected);
      totals_[i] += counts_[i];
    }
    scores_.add(moment_corrected(squares / expected, orders_, static_cast<double>(samples())));
    counts_.clear();
  }

  std::vector<Statistic> results() const override {
    const CellFit fit = fit_cells(totals_).value_or(CellFit());
    return {scores_.result(
        fit.tails,
        misfit(say("the orders of {} successive values", disclosed(group_size())), fit.tails))};
  }

  Keys numbers_;
  LargeArray<std::uint32_t> counts_;
  std::vector<std::uint64_t> totals_;
  ChiSquareScores scores_{orders_ - 1};
};

class CollisionPermutation final : public OrderCheck {
 public:
  CollisionPermutation(const engines::Domain& domain, const Parameters& parameters)
      : OrderCheck(domain, parameters, "count") {
    require_few_ties(static_cast<double>(samples()) * std::sqrt(replications() / orders_));
  }

 private:
  void add_groups(Words words) override {
    numbers_.reserve(samples());
    append_orders(words, numbers_);
  }

  void end_replication() override {
    collisions_ += count_duplicates(numbers_, spare_, workers());
    numbers_.clear();
  }

  std::vector<Statistic> results() const override {
    return {collision_statistic(collisions_, samples(), orders_, replications(),
                                say("orders of {} successive values", disclosed(group_size())))};
  }

  Keys numbers_;
  Keys spare_;
  std::uint64_t collisions_ = 0;
};

}  // namespace

CheckType permutation_type() {
  return {.name = "testu01-permutation",
          .summary = "Is every order of a few values equally likely? TestU01's sknuth_Permutation.",
          .definition =
              "Each of n groups of t values is in one of t! orders. The statistic is Pearson's for "
              "their counts, summed over the replications.",
          .accuracy =
              "The reported p-value is TestU01's chi-square approximation. The verdict rests on "
              "the same counts, with the tails that rngaudit's own checks use for sparse cells.",
          .concerns = "Shuffling by random keys, and rank statistics.",
          .references = kGuide,
          .parameters = with_common_parameters(
              1'000'000, 0, {{"group", std::int64_t{5}, "The values in a group (t).", 2, 11}}),
          .make = make_check<Permutation>};
}

CheckType collision_permutation_type() {
  return {
      .name = "testu01-collision-permutation",
      .summary =
          "Do orders of values repeat as often as they should? TestU01's sknuth_CollisionPermut.",
      .definition =
          "Each of n groups of t values is in one of t! orders. The statistic counts the groups "
          "whose order has come before.",
      .accuracy =
          "As for testu01-collision: the verdict rests on Poisson tails with the exact mean, which "
          "are bounds.",
      .concerns = "Shuffling by random keys, and rank statistics.",
      .references = kGuide,
      .parameters = with_common_parameters(
          1'000'000, 0, {{"group", std::int64_t{13}, "The values in a group (t).", 2, 18}}),
      .make = make_check<CollisionPermutation>};
}

}  // namespace rngaudit::battery::testu01
