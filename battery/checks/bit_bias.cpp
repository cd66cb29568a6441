#include "battery/checks/bit_bias.hpp"

#include <fmt/format.h>

#include "battery/checks/findings.hpp"
#include "battery/stats/distributions.hpp"

namespace rngaudit::battery {
namespace {

double chance_of_one(const engines::Domain& domain, int bit) {
  const Uint128 half = Uint128{1} << bit;
  const Uint128 rest = domain.size() % (2 * half);
  const Uint128 set = (domain.size() - rest) / 2 + (rest > half ? rest - half : 0);
  return static_cast<double>(set) / static_cast<double>(domain.size());
}

Text bias_finding(const engines::Domain& domain, const BitCounts& ones, std::uint64_t count,
                  int bit) {
  const int top = domain.bits() - 1;
  const Text subject = say("bit {}{}", disclosed(bit), of_offset_text(domain));
  // Which bit is the worst of many that are stuck depends on their states.
  const Text is_stuck = "some bits never change";
  int used = domain.bits();
  while (used > 0 && ones[used - 1] == 0) --used;
  if (used > 0 && used <= top && ones[bit] == 0 && domain.kind == engines::Domain::Kind::kBits) {
    const Text which = used == top ? say("bit {} is", top) : say("bits {} to {} are", used, top);
    return (which + " always 0" + narrower_word_hint(used)).or_else(is_stuck);
  }
  if (ones[bit] == 0 || ones[bit] == count) {
    return say("{} is always {}", subject, ones[bit] == 0 ? 0 : 1).or_else(is_stuck);
  }
  const double rate = static_cast<double>(ones[bit]) / static_cast<double>(count);
  const double ideal = chance_of_one(domain, bit);
  return say("{} is biased: it is 1 in {} of values, not {}", subject, percent_beside(rate, ideal),
             percent_beside(ideal, rate))
      .or_else(say("{} is biased, by {:.2g} percentage points", subject,
                   disclosed(std::min(100 * std::abs(rate - ideal), 99.0))));
}

}  // namespace

Statistic bit_bias_statistic(std::string name, const engines::Domain& domain, const BitCounts& ones,
                             std::uint64_t count) {
  constexpr std::uint64_t kLeastValues = 20;
  if (count < kLeastValues) return Statistic::skipped(std::move(name), needs(kLeastValues, count));
  std::vector<double> z(domain.bits());
  int worst = 0;
  double log_p = 1;
  for (int bit = 0; bit < domain.bits(); ++bit) {
    const double chance = chance_of_one(domain, bit);
    z[bit] = binomial_z(count, chance, ones[bit]);
    const double log_here = log_two_sided(binomial_tails(count, chance, ones[bit]));
    if (log_here > log_p) continue;
    log_p = log_here;
    worst = bit;
  }
  log_p = domain.is_power_of_two() ? log_worst_of_independent(domain.bits(), log_p)
                                   : log_worst_of(domain.bits(), log_p);
  return {.name = std::move(name),
          .value = z[worst],
          .tails = {log_p},
          .finding = bias_finding(domain, ones, count, worst),
          .data = PlotData{{"bit_z", z}}};
}

std::span<const double> read_bit_biases(const PlotData& data) {
  const auto series = data.find("bit_z");
  if (series == data.end()) return {};
  return series->second;
}

}  // namespace rngaudit::battery
