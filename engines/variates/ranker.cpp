#include "engines/variates/ranker.hpp"

#include <algorithm>
#include <cmath>

namespace rngaudit::engines {
namespace {

// Digits of e, which nobody's seed will equal. Stored results depend on them.
constexpr Uint128 kDitherKey = Uint128{0xb7e151628aed2a6a} << 64 | 0xbf7158809cf4f3c7;
constexpr int kDitherRounds = 8;

// A uniform float is exactly 0 this often, and a sound sampler then gives its support's very end.
constexpr double kChanceOfEnd = 0x1p-24;

}  // namespace

Ranker::Ranker(const Law& law, const Rounding& rounding) : law_(law), rounding_(rounding) {}

// In (0, 1), and a function of the position in the stream alone.
double Ranker::next_dither() {
  const std::size_t at = dither_words_used_ % dither_.size();
  if (at == 0) chacha_blocks(kDitherKey, dither_words_used_ / 16, kDitherRounds, dither_);
  dither_words_used_ += 2;
  const auto bits =
      static_cast<std::int64_t>(std::uint64_t{dither_[at]} << 20 | dither_[at + 1] >> 12);
  return (static_cast<double>(bits) + 0.5) * 0x1p-52;
}

// Whether the density is as good as constant across it.
bool Ranker::is_narrow(const Interval& interval) const {
  const LawInfo& law = law_.info();
  const double room =
      std::min({law.moments[1], interval.low - law.least, law.most - interval.high});
  return interval.high - interval.low < 1e-5 * room;
}

Ranker::Stretch Ranker::stretch_of_atom(double value) const {
  const auto atom = law_.atom_at(value);
  if (!atom) return {law_.split(value), law_.split(value), false};
  return {law_.split(std::nextafter(*atom, -INFINITY)), law_.split(*atom)};
}

Ranker::Stretch Ranker::stretch_of(const Interval& interval) const {
  const LawInfo& law = law_.info();
  Stretch stretch{law_.split(interval.low), law_.split(interval.high),
                  interval.high > law.least && interval.low < law.most};
  if (interval.low <= law.least && stretch.to.below < kChanceOfEnd) {
    stretch.to = Split::lower(kChanceOfEnd);
  }
  if (interval.high >= law.most && stretch.from.above < kChanceOfEnd) {
    stretch.from = Split::upper(kChanceOfEnd);
  }
  return stretch;
}

Variate Ranker::rank(double value) {
  const double dither = next_dither();
  if (!std::isfinite(value)) {
    return {.value = value,
            .rank = std::isnan(value) ? Split::lower(dither) : law_.split(value),
            .possible = false};
  }
  const bool discrete = law_.info().discrete;
  if (!discrete && rounding_.learn_from(value)) stretches_.forget();
  const Interval interval = discrete ? Interval{} : rounding_.interval_of(value);
  if (!discrete && is_narrow(interval)) {
    return {value, law_.split(interval.low + dither * (interval.high - interval.low))};
  }
  const Stretch& stretch = stretches_.get(
      value, [&] { return discrete ? stretch_of_atom(value) : stretch_of(interval); });
  const double chance = chance_between(stretch.from, stretch.to);
  return {.value = value,
          .rank = {stretch.from.below + dither * chance, stretch.to.above + (1 - dither) * chance},
          .possible = stretch.possible,
          .chance = static_cast<float>(chance)};
}

}  // namespace rngaudit::engines
