#include "input/values/end_watch.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace rngaudit::input {
namespace {

constexpr double kLeastTellingLogOdds = 10;

}  // namespace

void EndWatch::add(std::span<const std::uint64_t> offsets) {
  count_ += offsets.size();
  // Every value passes here, so one comparison must settle nearly all.
  const std::uint64_t above = std::max<std::uint64_t>(least_, 1);
  const std::uint64_t width = most_ >= above ? most_ - above + 1 : 0;
#pragma GCC unroll 8
  for (const std::uint64_t offset : offsets) {
    if (offset - above < width) [[likely]]
      continue;
    zeros_ += offset == 0 ? 1 : 0;
    least_ = std::min(least_, offset);
    most_ = std::max(most_, offset);
  }
}

double EndWatch::log_odds_of_narrower(const engines::Domain& range) const {
  if (least_ >= most_) return 0;
  const auto missing = static_cast<double>(range.max - (most_ - least_));
  return -static_cast<double>(count_) * std::log1p(-missing / static_cast<double>(range.size()));
}

std::optional<OtherReading> EndWatch::other_than(const engines::Domain& range) const {
  const double log_odds = log_odds_of_narrower(range);
  if (log_odds < kLeastTellingLogOdds) return {};
  OtherReading other = reading_as(engines::Domain::of_range(range.low + least_, range.low + most_));
  other.range_is_inferred = other.may_replace_guess = true;
  other.flags_of_guess = reading_as(range).flags();
  other.log_odds = log_odds;
  return other;
}

std::optional<OtherReading> EndWatch::other_than(const engines::RealGrid& grid) const {
  using Ends = engines::RealGrid::Ends;
  if (!grid.ends || grid.ends == Ends::kOpen) return {};
  const double divisor = std::rint(grid.scale * (grid.high - grid.low));
  const auto reading_of = [&](double first, double last, double log_odds) {
    const double low = grid.low + first / grid.scale;
    const double high = grid.low + last / grid.scale;
    return OtherReading{.description = say("{} equally likely values from {:.15g} to {:.15g}",
                                           disclosed(last - first + 1), low, high),
                        .range = fmt::format("{:#}..{:#}", low, high),
                        .step = fmt::format("{}/{}", grid.high - grid.low, divisor),
                        .may_replace_guess = true,
                        .log_odds = log_odds};
  };
  // Step 0 holds both ends, and is twice as likely as the others if each is a whole step.
  const double log_odds_of_closed = static_cast<double>(zeros_) * std::numbers::ln2;
  if (grid.ends == Ends::kJoined &&
      log_odds_of_closed - static_cast<double>(count_) / divisor >= kLeastTellingLogOdds) {
    return reading_of(0, divisor, log_odds_of_closed);
  }
  const double log_odds = log_odds_of_narrower(grid.domain());
  if (log_odds < kLeastTellingLogOdds || least_ > 1 || most_ + 2 < grid.steps) return {};
  return reading_of(static_cast<double>(least_), static_cast<double>(most_), log_odds);
}

}  // namespace rngaudit::input
