#include "battery/checks/findings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "battery/stats/distributions.hpp"
#include "battery/views/fraction.hpp"
#include "battery/views/words.hpp"
#include "support/units.hpp"

namespace rngaudit::battery {

Text needs(std::uint64_t wanted, std::uint64_t had, const char* unit) {
  return say("needs at least {} {}, and had {}", count_text(wanted), unit, count_text(had));
}

Text needs_words(const WordLayout& layout, double wanted, std::optional<std::uint64_t> had) {
  const auto values = [&](double words) {
    return count_text(static_cast<std::uint64_t>(std::ceil(layout.values_in(words))));
  };
  Text need =
      say("needs {} {} values", layout.skips_values() ? "about" : "at least", values(wanted));
  if (!had) return need;
  // The values of an unfinished word are not counted.
  return say("{}, and had {}{}", need, layout.keeps_values() ? "" : "about ",
             values(static_cast<double>(*had)));
}

Text join_text(std::span<const Text> parts, const char* separator) {
  Text joined;
  for (const Text& part : parts) joined += &part == parts.data() ? part : separator + part;
  return joined;
}

std::string percent_beside(double rate, double ideal) {
  const double gap = std::max(100 * std::abs(rate - ideal), 1e-9);
  const int decimals = std::clamp(1 - static_cast<int>(std::floor(std::log10(gap))), 0, 10);
  return fmt::format("{:.{}f}%", 100 * rate, decimals);
}

Text percent_text(double rate, double ideal) { return disclosed(percent_beside(rate, ideal)); }

Text leaning_text(double rate) {
  const double less = std::min(rate, 1 - rate);
  return Text(percent_beside(rate, 0.5))
      .or_else(percent_text(less, 0.5) + " or " + percent_text(1 - less, 0.5));
}

double round_up_to_two_digits(double number) {
  const double scale = std::pow(10, 1 - std::floor(std::log10(number)));
  return std::ceil(number * scale) / scale;
}

Text times_against(double observed, double expected) {
  const auto count = [](double x) { return count_text(std::llround(x)); };
  return say("{}, where {} were expected",
             std::llround(observed) == 1 ? "once" : count(observed) + " times",
             expected < 100 ? say("{:.3g}", disclosed(expected)) : count(expected));
}

std::string value_text(const engines::Domain& domain, std::uint64_t offset) {
  if (domain.kind == engines::Domain::Kind::kReal)
    return fmt::format("{}", to_real(domain, offset));
  return fmt::format("{}", domain.low + offset);
}

Text code_text(const engines::Domain& domain, std::uint64_t offset) {
  const bool is_word = domain.kind == engines::Domain::Kind::kBits && domain.bits() >= 8;
  return Text(is_word && offset > 9 ? fmt::format("{:#x}", offset) : value_text(domain, offset))
      .or_else("one value");
}

RuledOut on_bits_of_offsets(const engines::Domain& domain, RuledOut bound) {
  if (domain.low != 0) bound.subject = BoundSubject::kOffsets;
  return bound;
}

Text narrower_word_hint(int bits) {
  return say(": if each word holds {} bits, try --bits {}", disclosed(bits), disclosed(bits));
}

std::string cells_text(const engines::Domain& domain, int bits, std::uint64_t first,
                       std::uint64_t last) {
  const auto low = static_cast<std::uint64_t>(first_value_in_cell(domain, bits, first));
  const auto high = static_cast<std::uint64_t>(first_value_in_cell(domain, bits, last) - 1);
  if (low == high) return value_text(domain, low);
  const bool prints_long = domain.kind == engines::Domain::Kind::kReal && domain.is_power_of_two();
  if (domain.bits() <= 16 && !prints_long) {
    return value_text(domain, low) + ".." + value_text(domain, high);
  }
  return fmt::format("[{:.4g}, {:.4g})", std::ldexp(first, -bits), std::ldexp(last, -bits));
}

Statistic fit_statistic(std::string name, const CellFit& fit, const Text& subject,
                        const Text& worst_cell) {
  const Text finding =
      fit.tails.is_low()
          ? say("{} follow their ideal counts too closely to be random (chi-square {:.4g} "
                "on {} degrees of freedom)",
                subject, disclosed(fit.chi_square), disclosed(fit.degrees))
          : say("{} do not follow their ideal counts: {} occurred {}", subject, worst_cell,
                times_against(fit.observed[fit.worst], fit.expected[fit.worst]));
  return {.name = std::move(name),
          .value = disclosed(fit.chi_square),
          .tails = fit.tails,
          .finding = finding,
          .data = worst_cell.has_hidden_part() ? GuardedPlot(fit.plot()) : disclosed(fit.plot())};
}

WorstCoin worst_coin(std::span<const std::uint64_t> counts, std::uint64_t trials) {
  const auto worst = std::ranges::max_element(
      counts, {}, [trials](std::uint64_t count) { return std::max(count, trials - count); });
  return {.index = static_cast<std::size_t>(worst - counts.begin()),
          .z = binomial_z(trials, 0.5, *worst),
          .rate = static_cast<double>(*worst) / static_cast<double>(trials),
          .log_p = log_two_sided(binomial_tails(trials, 0.5, *worst))};
}

}  // namespace rngaudit::battery
