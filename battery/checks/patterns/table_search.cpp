#include "battery/checks/patterns/table_search.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "battery/checks/findings.hpp"
#include "battery/kernels/rearrange.hpp"
#include "battery/stats/distributions.hpp"
#include "battery/stats/histogram.hpp"

namespace rngaudit::battery {
namespace {

// The most surprising thing of one kind so far. Only its tail is then computed.
struct TableLead {
  double surprise = -1;
  std::size_t table = 0;
  std::size_t index = 0;  // The cell, or the parity's mask.
  std::uint64_t count = 0;
  std::uint64_t draws = 0;

  void keep(const TableLead& other) {
    if (other.surprise > surprise) *this = other;
  }
};

struct TableLeads {
  TableLead cell, parity, spread;
  std::vector<std::int64_t> sums;

  void add(std::size_t table, std::span<const std::uint64_t> counts, std::uint64_t draws) {
    const double mean = static_cast<double>(draws) / static_cast<double>(counts.size());
    const auto [least, most] = std::ranges::minmax_element(counts);
    for (const auto extreme : {least, most}) {
      cell.keep({deviance(static_cast<double>(*extreme), mean), table,
                 static_cast<std::size_t>(extreme - counts.begin()), *extreme, draws});
    }
    sums.assign(counts.begin(), counts.end());
    walsh_transform(sums);
    std::size_t worst = 1;
    double squares = 0;
    for (std::size_t mask = 1; mask < sums.size(); ++mask) {
      if (std::abs(sums[mask]) > std::abs(sums[worst])) worst = mask;
      squares += static_cast<double>(sums[mask]) * static_cast<double>(sums[mask]);
    }
    parity.keep({std::abs(static_cast<double>(sums[worst])) / std::sqrt(draws), table, worst,
                 static_cast<std::uint64_t>(sums[0] + sums[worst]) / 2, draws});
    // By Parseval's identity, this is Pearson's statistic.
    if (mean >= kLeastExpected) spread.keep({squares / static_cast<double>(draws), table});
  }
};

Text parity_text(std::size_t mask) {
  std::vector<Text> bits;
  for (; mask != 0; mask &= mask - 1) bits.push_back(count_text(std::countr_zero(mask)));
  return say("{} {}", bits.size() == 1 ? "bit" : "the xor of bits", join_text(bits, ", "));
}

}  // namespace

std::vector<Statistic> TableSearch::skipped(const Text& reason) {
  return {Statistic::skipped("cell", reason), Statistic::skipped("parity", reason),
          Statistic::skipped("spread", reason)};
}

std::vector<Statistic> TableSearch::statistics(std::span<const std::uint64_t> counts,
                                               std::uint64_t least_draws) const {
  const std::size_t tables = counts.size() / cells;
  TableLeads leads;
  std::uint64_t most_draws = 0;
  for (std::size_t table = 0; table < tables; ++table) {
    const auto row = counts.subspan(table * cells, cells);
    const std::uint64_t draws = total_of(row);
    most_draws = std::max(most_draws, draws);
    if (draws >= least_draws) leads.add(table, row, draws);
  }
  const auto least_for_spread =
      std::max(least_draws, static_cast<std::uint64_t>(kLeastExpected) * cells);
  std::vector<Statistic> found = skipped(needs(least_draws, most_draws, "cases"));
  found[2].skip_reason = needs(least_for_spread, most_draws, "cases");
  if (most_draws < least_draws) return found;

  const auto worst_of = [&](std::size_t in_table, double log_p) {
    return Tails{log_worst_of(static_cast<double>(tables * in_table), log_p / (1 + margin))};
  };
  const auto &cell = leads.cell, &parity = leads.parity, &spread = leads.spread;
  const double chance = 1 / static_cast<double>(cells);
  found[0] = {
      .name = "cell",
      .value = disclosed(binomial_z(cell.draws, chance, cell.count)),
      .tails = worst_of(cells, log_two_sided(binomial_tails(cell.draws, chance, cell.count))),
      .finding = say("{} {} {}", subject(cell.table),
                     say("was {:#x}", cell.index).or_else("had one pattern"),
                     times_against(static_cast<double>(cell.count),
                                   chance * static_cast<double>(cell.draws)))};
  found[1] = {
      .name = "parity",
      .value = binomial_z(parity.draws, 0.5, parity.count),
      .tails = worst_of(cells - 1, log_two_sided(binomial_tails(parity.draws, 0.5, parity.count))),
      .finding =
          say("{} has {} clear {} of the time, not 50%", subject(parity.table),
              parity_text(parity.index),
              leaning_text(static_cast<double>(parity.count) / static_cast<double>(parity.draws)))};
  if (most_draws < least_for_spread) return found;
  const CellFit fit = *fit_cells(counts.subspan(spread.table * cells, cells));
  found[2] = {.name = "spread",
              .value = disclosed(fit.chi_square),
              .tails = worst_of(1, fit.tails.log_right),
              .finding = subject(spread.table) + " is not uniform"};
  return found;
}

}  // namespace rngaudit::battery
