#include "report/mixer/mixer_maps.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "audit/mixer/audit_mixer.hpp"
#include "support/units.hpp"

namespace rngaudit::report {
namespace {

using Shade = doc::HeatMap::Cell;

// Rounded up, for a budget that is no power of two.
int log2_of_size(std::uint64_t bytes) { return 64 - std::countl_zero(bytes - 1); }

// The scale is the same for every mixer, so that two pages can be compared.
double heat_of_failure(int log2_bytes) {
  return std::clamp(0.66 - 0.032 * (log2_bytes - 10), 0.14, 0.66);
}

constexpr double kPassHeat = 0.14;

Shade stream_shade(const battery::GridStream& stream) {
  const auto hint = [&](const char* what) {
    const battery::StatisticResult* const finding = audit::main_finding(stream);
    return fmt::format("{}: {} {}{}", engines::describe(stream.form), what,
                       format_size(stream.size()), finding ? " [" + finding->id + "]" : "");
  };
  switch (stream.verdict) {
    case battery::Verdict::kFail: {
      const int size = log2_of_size(stream.size());
      return {{std::to_string(size), doc::Tone::kBad, {}, hint("fails at")}, heat_of_failure(size)};
    }
    case battery::Verdict::kSuspect:
      return {{"?", doc::Tone::kWarning, {}, hint("looks unusual on")}, 0.5};
    case battery::Verdict::kPass:
      return {{".", doc::Tone::kGood, {}, hint("passes")}, kPassHeat};
    default:
      return {{"-", doc::Tone::kMuted, {}, hint("no verdict after")}, kPassHeat};
  }
}

// What chance explains stays pale. Beyond that the scale is logarithmic, since a bias of 0.5% and
// one of 50% must both be seen.
Shade flip_shade(double rate, double deviation) {
  constexpr double kBeyondChance = 5;
  const double bias = std::abs(rate - 0.5), limit = kBeyondChance * deviation;
  const double heat = bias < limit ? 0.2 * bias / limit
                                   : 0.4 + 0.6 * std::log(bias / limit) / std::log(0.5 / limit);
  return {{.tone = rate > 0.5 ? doc::Tone::kBad : doc::Tone::kPlain}, heat};
}

}  // namespace

doc::HeatMap failure_map(const battery::MixerGrid& grid) {
  constexpr int kColumns = 16;
  doc::HeatMap map{.title = "Where each stream fails",
                   .caption =
                       "A number k means a failure after 2^k bytes. The rotation is the row's "
                       "number plus the column's.",
                   .has_text = true};
  for (int column = 0; column < kColumns; ++column) map.columns.push_back(std::to_string(column));
  for (const battery::GridStream& stream : grid.streams) {
    const int rotation = stream.form.rotation;
    if (rotation % kColumns == 0) {
      map.rows.push_back({rotation == 0 ? engines::kind_of(stream.form) + " counter" : "",
                          std::to_string(rotation)});
    }
    map.rows.back().cells.push_back(stream_shade(stream));
  }
  const auto explain = [&](battery::Verdict verdict, std::uint64_t bytes, const std::string& text) {
    if (grid.count(verdict) == 0) return;
    map.legend.emplace_back(stream_shade({.verdict = verdict, .first_failure_bytes = bytes}), text);
  };
  for (const int size : {12, 18, 24}) {
    const std::uint64_t bytes = std::uint64_t{1} << size;
    explain(battery::Verdict::kFail, bytes, format_size(bytes));
  }
  explain(battery::Verdict::kPass, 0, "passes");
  explain(battery::Verdict::kSuspect, 0, "unusual");
  explain(battery::Verdict::kIncomplete, 0, "unfinished");
  return map;
}

doc::HeatMap avalanche_map(const battery::Avalanche& avalanche) {
  const double deviation = 0.5 / std::sqrt(static_cast<double>(avalanche.samples));
  doc::HeatMap map{
      .title = "Avalanche",
      .caption = fmt::format("How often flipping an input bit (row) flips an output bit (column), "
                             "over {} random inputs. Pale cells are within chance of 50%.",
                             format_count(avalanche.samples))};
  const auto label = [&](int bit) {
    return bit % 8 == 0 || bit == avalanche.bits - 1 ? std::to_string(bit) : "";
  };
  for (int input = 0; input < avalanche.bits; ++input) {
    map.columns.push_back(label(input));
    map.rows.push_back({.label = label(input)});
    for (int output = 0; output < avalanche.bits; ++output)
      map.rows.back().cells.push_back(flip_shade(avalanche.rate(input, output), deviation));
  }
  for (const double rate : {0.0, 0.45, 0.495, 0.5, 0.505, 0.55, 1.0})
    map.legend.emplace_back(flip_shade(rate, deviation), fmt::format("{:g}%", 100 * rate));
  return map;
}

}  // namespace rngaudit::report
