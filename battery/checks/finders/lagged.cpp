#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "battery/check.hpp"
#include "battery/checks/finders/lag_search.hpp"
#include "battery/checks/finders/low_bits.hpp"
#include "battery/checks/finders/prefix.hpp"
#include "battery/checks/finders/rotation_search.hpp"
#include "battery/checks/finders/severity.hpp"
#include "battery/checks/findings.hpp"
#include "battery/stats/distributions.hpp"
#include "battery/views/fraction.hpp"

namespace rngaudit::battery {
namespace {

class Lagged : public Check {
 public:
  Lagged(const engines::Domain& domain, const Parameters& parameters)
      : Lagged(LowBits(domain, parameters), parameters.integer("max_lag")) {}

  Lagged(const LowBits& part, std::size_t max_lag)
      : domain_(part.domain),
        mask_(part.mask),
        max_lag_(max_lag),
        unfit_(domain_.bits() < 8 ? "needs a range of more than 128 values" : part.unfit),
        values_(2 * max_lag + 2 * kLagSearchMargin) {}

  bool wants(const Block&) const override { return unfit_.empty() && !values_.is_full(); }
  void consume(const Block& block) override { values_.add(block.values(), mask_); }
  bool finished() const override {
    return !unfit_.empty() || fractions_.size() == values_.wanted();
  }

  std::vector<Statistic> evaluate() override {
    if (!unfit_.empty() || values_.size() < kLeastValues) {
      const std::string reason = unfit_.empty() ? needs(kLeastValues, values_.size()) : unfit_;
      return {Statistic::skipped("two-lags", reason), Statistic::skipped("multiple", reason),
              Statistic::skipped("rotations", reason)};
    }
    if (fractions_.size() < values_.size()) search();
    return {two_lags_, multiple_, rotations_};
  }

 private:
  static constexpr std::size_t kLeastValues = 256;
  static constexpr std::size_t kFreshValues = 1024;

  // Each search reaches as far as the data does. One that has succeeded is not repeated.
  void search() {
    const std::size_t known = fractions_.size();
    fractions_.resize(values_.size());
    to_fractions(domain_, values_.all().subspan(known), std::span(fractions_).subspan(known));
    const std::size_t fresh = std::min(kFreshValues, values_.size() / 4);
    const auto seen = std::span(fractions_).first(values_.size() - fresh);
    const std::size_t reach = std::min(max_lag_, seen.size() - kLagSearchMargin);
    if (two_lags_.finding.empty() && reach > searched_reach_) {
      confirm(find_two_lags(seen, std::min(32, domain_.bits()), reach, workers()), fresh,
              two_lags_);
    }
    if (searched_reach_ == 0) search_rotations(fresh);
    searched_reach_ = reach;
    if (multiple_.finding.empty()) {
      const std::size_t lag = values_.is_full() ? reach : std::min(reach, seen.size() / 2);
      confirm(find_lagged_multiple(seen, lag), fresh, multiple_);
    }
  }

  void search_rotations(std::size_t fresh) {
    if (!domain_.is_power_of_two() || domain_.bits() < 16) {
      rotations_.skip_reason = "needs words of at least 16 bits";
      return;
    }
    if (!two_lags_.finding.empty()) {
      rotations_.skip_reason = "two-lags has found a relation without rotations";
      return;
    }
    const std::size_t seen = values_.size() - fresh;
    const auto relation = find_rotations(values_.all().first(seen), domain_.bits());
    if (!relation) return;
    const std::size_t hits = relation->hits(values_.all(), seen, fresh);
    rotations_.value = static_cast<double>(hits);
    rotations_.tails = {
        binomial_tails(fresh, 1 / static_cast<double>(domain_.size()), hits).log_right};
    rotations_.finding = relation->text() + how_often(hits, fresh);
  }

  static std::string how_often(std::size_t hits, std::size_t fresh) {
    return hits == fresh ? "" : fmt::format(", for {}% of the values", 100 * hits / fresh);
  }

  // Whatever came before, a perfect value falls within the tolerance with at most this chance.
  void confirm(const std::optional<LagRelation>& relation, std::size_t fresh,
               Statistic& statistic) const {
    if (!relation) return;
    const double width = (2.0 * relation->tolerance + 1) * 0x1p-32;
    const double chance = std::min(1.0, width + 1 / static_cast<double>(domain_.size()));
    const std::size_t hits = relation->hits(fractions_, values_.size() - fresh, fresh);
    statistic.value = static_cast<double>(hits);
    statistic.tails = {binomial_tails(fresh, chance, hits).log_right};
    statistic.finding = describe(*relation, fresh) + how_often(hits, fresh);
    statistic.severity = severity_of_lag(relation->far_lag);
  }

  // What the relation leaves over in the values as the user has them, nearest to 0.
  Int128 remainder(const LagRelation& relation, std::size_t n) const {
    const auto x = [&](std::size_t lag) { return domain_.low + values_[n - lag]; };
    if (relation.is_xor) return x(0) ^ x(relation.near_lag) ^ x(relation.far_lag);
    const auto size = static_cast<Int128>(domain_.size());
    const Int128 rest = x(0) - relation.near_factor * x(relation.near_lag) -
                        relation.far_factor * x(relation.far_lag);
    return ((rest + size / 2) % size + size) % size - size / 2;
  }

  std::string describe(const LagRelation& relation, std::size_t fresh) const {
    std::set<Int128> remainders;
    for (std::size_t n = values_.size() - fresh; n < values_.size(); ++n) {
      if (relation.hits(fractions_, n, 1) == 1) remainders.insert(remainder(relation, n));
    }
    if (remainders.empty()) return "";
    const Int128 least = *remainders.begin();
    const bool is_small = least >= -4 && *remainders.rbegin() <= 4;
    std::string rest;
    if (remainders.size() > 1)
      rest = is_small ? ", give or take a carry" : ", but for a constant and its low bits";
    if (remainders.size() == 1 && least != 0)
      rest = fmt::format(" {} {}", relation.is_xor ? "xor" : "+", least);
    if (relation.is_xor) {
      return fmt::format("x[n] = x[n-{}] xor x[n-{}]{}", relation.near_lag, relation.far_lag, rest);
    }
    const std::string sum =
        relation.near_factor == 0
            ? fmt::format("{}*x[n-{}]", relation.far_factor, relation.far_lag)
            : fmt::format("{}x[n-{}] {} x[n-{}]", relation.near_factor < 0 ? "-" : "",
                          relation.near_lag, relation.far_factor < 0 ? "-" : "+", relation.far_lag);
    const std::string modulus = domain_.is_power_of_two() ? fmt::format("2^{}", domain_.bits())
                                                          : fmt::format("{}", domain_.size());
    return fmt::format("x[n] = {}{} (mod {})", sum, rest, modulus);
  }

  engines::Domain domain_;
  std::uint64_t mask_;
  std::size_t max_lag_;
  std::string unfit_;  // Why this source cannot be searched.
  Prefix values_;
  std::vector<std::uint32_t> fractions_;  // Of the values at the last search.
  std::size_t searched_reach_ = 0;
  Statistic two_lags_{.name = "two-lags"};
  Statistic multiple_{.name = "multiple"};
  Statistic rotations_{.name = "rotations"};
};

}  // namespace

CheckType lagged_check() {
  return {
      .name = "lagged",
      .summary = "Is each value made of one or two values far before it?",
      .definition =
          "`two-lags` searches every pair of lags for a sum, a difference or an exclusive or, give "
          "or take a carry and a constant. `multiple` searches every lag for a small multiple, as "
          "in multiply-with-carry. `rotations` searches lags up to 512 for a sum or a difference "
          "of rotated words. Each is the number of up to 1,024 fresh values that the relation then "
          "predicts, or 0 when the search finds none. The flaw is major up to a lag of 2,048.",
      .accuracy =
          "The search never sees the values that are scored. Each of them hits with at most a "
          "known chance, whatever came before, so the binomial tail is a bound.",
      .concerns = "Anyone whose simulation joins values at those lags: random walks, Ising models.",
      .references =
          "Ferrenberg, Landau and Wong, Monte Carlo simulations: hidden errors from \"good\" "
          "random number generators, 1992.",
      .parameters = {{"max_lag", 65536, "The longest lag", 128, 1 << 22}, LowBits::parameter()},
      .make = make_check<Lagged>};
}

}  // namespace rngaudit::battery
