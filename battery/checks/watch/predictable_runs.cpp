#include "battery/checks/watch/predictable_runs.hpp"

#include <bit>
#include <cmath>
#include <numbers>

namespace rngaudit::battery {
namespace {

// Calls `report(begin, end)` for each longest run of values that are `is_predicted` and that fills
// a word of 8 bytes. The first `lead` values, which must fill whole words, begin no search, but a
// run may reach back to `least`. `skip` passes over bytes in which no such word lies.
template <class Skip, class IsPredicted, class Report>
void for_each_run(Bytes bytes, std::size_t width, std::size_t lead, std::size_t least,
                  const Skip& skip, const IsPredicted& is_predicted, const Report& report) {
  constexpr std::size_t kLookBytes = 256;
  const std::size_t count = bytes.size() / width, per_word = 8 / width;
  for (std::size_t at = lead; at + per_word <= count;) {
    at = skip(at * width) / width;
    for (const std::size_t stop = std::min(count, at + kLookBytes / width);
         at + per_word <= stop;) {
      std::size_t begin = at, end = at;
      while (end < count && is_predicted(end)) ++end;
      if (end - at >= per_word) {
        while (begin > least && is_predicted(begin - 1)) --begin;
        report(begin, end);
      }
      at = end / per_word * per_word + per_word;
    }
  }
}

std::size_t least_period(Bytes run, std::size_t width) {
  std::size_t period = width;
  while (!std::ranges::equal(run.subspan(period), run.first(run.size() - period))) period += width;
  return period / width;
}

Sighting worst_counter_of_width(const Block& block, std::size_t width, std::uint64_t mask,
                                double log_range) {
  const Bytes bytes = block.bytes();
  const std::size_t value_bytes = bytes.size() / block.size();
  const auto step_to = [&](std::size_t at) {
    return (value_at(bytes, width, at) - value_at(bytes, width, at - 1)) & mask;
  };
  Sighting worst;
  for_each_run(
      bytes, width, 16 / width, 2,
      [&](std::size_t from) { return skip_to_even_steps(bytes, from, width, mask); },
      [&](std::size_t at) { return step_to(at) == step_to(at - 1); },
      [&](std::size_t begin, std::size_t end) {
        if (step_to(begin) == 0) return;
        worst.keep_worse({.log_p = -static_cast<double>(end - begin) * log_range,
                          .first = block.start() + (begin - 2) * width / value_bytes,
                          .last = block.start() + (end * width - 1) / value_bytes,
                          .kind = {width, step_to(begin)}});
      });
  return worst;
}

}  // namespace

Sighting worst_repeat(const Block& block, const engines::Domain& domain) {
  const Bytes bytes = block.bytes();
  const std::size_t width = domain.bytes_per_value();
  const double log_range = std::log(static_cast<double>(domain.size()));
  Sighting worst;
  const auto consider = [&](std::size_t lag, std::size_t begin, std::size_t end) {
    worst.keep_worse({-static_cast<double>(end - begin) * log_range, begin - lag, end - 1});
  };
  for (const std::size_t lag_bytes : {8, 24, 32}) {
    if (worst.length() == block.size()) break;
    const std::size_t lag = lag_bytes / width;
    for_each_run(
        bytes, width, lag, lag,
        [&](std::size_t from) { return skip_to_repeat(bytes, from, lag_bytes); },
        [&](std::size_t at) {
          return value_at(bytes, width, at) == value_at(bytes, width, at - lag);
        },
        [&](std::size_t begin, std::size_t end) { consider(lag, begin, end); });
  }
  // A handful of values may fill no two words.
  for (std::size_t at = 1, begin = 1; bytes.size() < 64 && at < block.size(); ++at) {
    if (value_at(bytes, width, at) != value_at(bytes, width, at - 1)) begin = at + 1;
    consider(1, begin, at + 1);
  }
  if (worst.log_p == 0) return worst;
  const std::size_t period =
      least_period(bytes.subspan(worst.first * width, worst.length() * width), width);
  worst.kind = {period, period == 1 ? value_at(bytes, width, worst.first) : 0};
  worst.first += block.start();
  worst.last += block.start();
  return worst;
}

Sighting worst_counter(const Block& block, const engines::Domain& domain) {
  const std::size_t own = domain.bytes_per_value();
  const auto mask_of = [](std::size_t bits) { return UINT64_MAX >> (64 - bits); };
  Sighting worst = worst_counter_of_width(block, own, mask_of(domain.bits()),
                                          std::log(static_cast<double>(domain.size())));
  for (const std::size_t width : {4, 8}) {
    if (width == own || !fills_its_bytes(domain) || worst.length() == block.size()) continue;
    const double log_range = 8 * static_cast<double>(width) * std::numbers::ln2;
    worst.keep_worse(worst_counter_of_width(block, width, mask_of(8 * width), log_range));
  }
  return worst;
}

// Any k of b bits keep their states for m more items with a chance of 2^-km. There are fewer than
// b^k / k! sets of k bits, and 1 / k! sums to under 2, so 2 b^k 2^-km is a p-value for all sets at
// once.
Sighting worst_stuck_bits(const Block& block, const FairBits& items) {
  const Bytes bytes = items.of(block);
  const std::size_t width = items.width(), count = bytes.size() / width;
  const std::size_t piece = std::max<std::size_t>(128, 32 * width);
  const auto item = [&](std::size_t at) { return value_at(bytes, width, at); };
  Sighting worst;
  for (std::size_t from = 0; from < bytes.size();) {
    from = find_stuck_piece(bytes, from, piece, width, items.mask());
    if (from == bytes.size()) break;
    std::size_t begin = from / width, end = (from + piece) / width;
    std::uint64_t mask = items.mask();
    for (std::size_t at = begin; at < end; ++at) mask &= ~(item(at) ^ item(begin));
    const std::uint64_t states = item(begin) & mask;
    while (begin > 0 && (item(begin - 1) & mask) == states) --begin;
    while (end < count && (item(end) & mask) == states) ++end;
    from = end * width / piece * piece;
    if (mask == items.mask()) continue;
    const double log_each =
        std::log(items.bits()) - static_cast<double>(end - begin - 1) * std::numbers::ln2;
    worst.keep_worse({.log_p = std::numbers::ln2 + std::popcount(mask) * log_each,
                      .first = position_of(block, begin, count),
                      .last = position_of(block, end, count) - 1,
                      .kind = {mask, states}});
  }
  return worst;
}

}  // namespace rngaudit::battery
