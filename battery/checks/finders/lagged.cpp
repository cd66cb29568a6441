#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "battery/check.hpp"
#include "battery/checks/finders/lag_search.hpp"
#include "battery/checks/finders/lag_text.hpp"
#include "battery/checks/finders/low_bits.hpp"
#include "battery/checks/finders/prefix.hpp"
#include "battery/checks/finders/rotation_search.hpp"
#include "battery/checks/finders/severity.hpp"
#include "battery/checks/findings.hpp"
#include "battery/stats/distributions.hpp"
#include "battery/views/fraction.hpp"
#include "support/units.hpp"

namespace rngaudit::battery {
namespace {

class Lagged : public Check {
 public:
  Lagged(const engines::Domain& domain, const Parameters& parameters)
      : part_(domain, parameters),
        domain_(part_.domain),
        max_lag_(parameters.integer("max_lag")),
        rotation_lag_(parameters.integer("rotation_lag")),
        unfit_(domain_.bits() < 8 ? "needs a range of more than 128 values" : part_.unfit),
        values_(2 * max_lag_ + 2 * kLagSearchMargin) {}

  bool wants(const Block&) const override { return unfit_.empty() && !values_.is_full(); }
  void consume(const Block& block) override { values_.add(block.values(), part_.mask); }
  bool finished() const override {
    return !unfit_.empty() || fractions_.size() == values_.wanted();
  }

  std::vector<Statistic> evaluate() override {
    if (!unfit_.empty() || values_.size() < kLeastValues) {
      const Text reason = unfit_.empty() ? needs(kLeastValues, values_.size()) : unfit_;
      return {Statistic::skipped("two-lags", reason), Statistic::skipped("multiple", reason),
              Statistic::skipped("rotations", reason)};
    }
    if (fractions_.size() < values_.size()) search();
    return {two_lags_, multiple_, rotations_};
  }

  std::vector<RuledOut> rules_out(double log_level) const override {
    // No tolerance lets a value fit by chance more than once in 20.
    const auto fresh = static_cast<double>(std::min(kFreshValues, fractions_.size() / 4));
    if (part_.count != 0 || searched_reach_ == 0 || -fresh * std::log(20) >= log_level) return {};
    const bool has_bits = domain_.is_power_of_two() && domain_.low == 0;
    const auto up_to = [&](std::size_t lag) {
      return RuledOut{
          .kind = "lag",
          .bound = static_cast<double>(lag),
          .text = fmt::format(
              "values that are the {} of two earlier ones, modulo their range, at lags up to {}",
              has_bits ? "sum, difference or xor" : "sum or difference", format_count(lag)),
          .severity = severity_of_lag(lag)};
    };
    return {up_to(searched_reach_), up_to(std::min<std::size_t>(searched_reach_, kMajorLag))};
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
    const auto relation = find_rotations(values_.all().first(seen), domain_.bits(), rotation_lag_);
    if (!relation) return;
    const std::size_t hits = relation->hits(values_.all(), seen, fresh);
    rotations_.value = disclosed(static_cast<double>(hits));
    rotations_.tails = {
        binomial_tails(fresh, 1 / static_cast<double>(domain_.size()), hits).log_right};
    rotations_.finding = relation->text() + how_often(hits, fresh) + meaning_of_x(part_);
  }

  static Text how_often(std::size_t hits, std::size_t fresh) {
    return hits == fresh ? "" : say(", for {}% of the values", disclosed(100 * hits / fresh));
  }

  // Whatever came before, a perfect value falls within the tolerance with at most this chance.
  void confirm(const std::optional<LagRelation>& relation, std::size_t fresh,
               Statistic& statistic) const {
    if (!relation) return;
    const double width = (2.0 * relation->tolerance + 1) * 0x1p-32;
    const double chance = std::min(1.0, width + 1 / static_cast<double>(domain_.size()));
    const std::size_t hits = relation->hits(fractions_, values_.size() - fresh, fresh);
    statistic.value = disclosed(static_cast<double>(hits));
    statistic.tails = {binomial_tails(fresh, chance, hits).log_right};
    statistic.finding = describe(*relation, fresh);
    statistic.severity = severity_of_lag(relation->far_lag);
  }

  Text describe(const LagRelation& relation, std::size_t fresh) const {
    std::vector<std::size_t> places;
    for (std::size_t n = values_.size() - fresh; n < values_.size(); ++n) {
      if (relation.hits(fractions_, n, 1) == 1) places.push_back(n);
    }
    if (places.empty()) return "the relation that was found holds for none of the fresh values";
    const LagText text = describe_lags(relation, part_, values_.all(), places);
    return text.equation + how_often(places.size(), fresh) + text.meaning;
  }

  LowBits part_;
  engines::Domain domain_;
  std::size_t max_lag_;
  std::size_t rotation_lag_;
  Text unfit_;  // Why this source cannot be searched.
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
          "in multiply-with-carry. `rotations` searches shorter lags for a sum or a difference "
          "of rotated words. Each is the number of up to 1,024 fresh values that the relation then "
          "predicts, or 0 when the search finds none. The flaw is major up to a lag of 2,048.",
      .accuracy =
          "The search never sees the values that are scored. Each of them hits with at most a "
          "known chance, whatever came before, so the binomial tail is a bound.",
      .concerns = "Anyone whose simulation joins values at those lags: random walks, Ising models.",
      .references =
          "Ferrenberg, Landau and Wong, Monte Carlo simulations: hidden errors from \"good\" "
          "random number generators, 1992.",
      .parameters = {{"max_lag", 65536, "The longest lag", 128, 1 << 22},
                     {"rotation_lag", 512, "The longest lag for `rotations`", 2, 512},
                     LowBits::parameter()},
      .make = make_check<Lagged>};
}

}  // namespace rngaudit::battery
