#pragma once

#include <deque>

#include "tests/support/check_harness.hpp"

namespace rngaudit::testing {

inline constexpr Domain kWords16 = Domain::of_bits(16);
inline constexpr Domain kWords32 = Domain::of_bits(32);
inline constexpr Domain kWords64 = Domain::of_bits(64);
inline constexpr Domain kDice = Domain::of_range(1, 6);

inline std::vector<std::uint64_t> values_of(const Generator& next, std::size_t count) {
  std::vector<std::uint64_t> values(count);
  std::ranges::generate(values, std::cref(next));
  return values;
}

// The top `bits` of an LCG modulo 2^state_bits.
inline Generator truncated_lcg(Uint128 multiplier, int state_bits, int bits) {
  return [=, x = Uint128{12345}]() mutable {
    x = multiplier * x + 1;
    return static_cast<std::uint64_t>(x << (128 - state_bits) >> (128 - bits));
  };
}

// x[n] = combine(x[n - near], x[n - far]), from a sound start.
template <class Word, class Combine>
Generator lagged(std::size_t near, std::size_t far, Combine combine) {
  std::deque<Word> x(far);
  SoundBits bits(9);
  for (Word& word : x) word = static_cast<Word>(bits());
  return [=]() mutable {
    x.push_back(static_cast<Word>(combine(x[far - near], x[0])));
    x.pop_front();
    return std::uint64_t{x.back()};
  };
}

// Sound values, of which one in `rarity` becomes change(value, the value before).
template <class Change>
Generator tampered(const Domain& domain, std::uint64_t rarity, Change change) {
  return [=, next = sound(domain, 3), coin = SoundBits(4), last = std::uint64_t{0}]() mutable {
    const std::uint64_t value = next();
    return last = coin() % rarity == 0 ? change(value, last) : value;
  };
}

// The statistic must be decisive, and its finding must hold `words`.
inline ShownStatistic expect_finding(const std::vector<ShownStatistic>& statistics,
                                     const std::string& name, const std::string& words) {
  ShownStatistic statistic = named(statistics, name);
  EXPECT_TRUE(is_decisive(statistic))
      << name << ": " << statistic.tails.log_smaller() << statistic.skip_reason;
  EXPECT_NE(statistic.finding.find(words), std::string::npos) << statistic.finding;
  return statistic;
}

}  // namespace rngaudit::testing
