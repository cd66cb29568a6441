#pragma once

// For each kind of bound on values, a source that has the mildest flaw that the bound rules out.

#include <deque>

#include "tests/support/check_harness.hpp"

namespace rngaudit::testing {

struct Planting {
  Domain domain;
  RuledOut bound;
  std::uint64_t values = 0;
  std::uint64_t trial = 0;  // Chooses the form of the flaw: its bit, its lags or its place.
  std::uint64_t noise = 0;  // Seeds all else, so that several streams can have one flaw.

  SoundBits choices() const { return SoundBits(~trial); }
  std::uint64_t size() const { return static_cast<std::uint64_t>(bound.bound); }
};

// How many of the domain's offsets have `bit` set, by counting those that do not.
inline Uint128 offsets_with_bit(const Domain& domain, int bit) {
  const Uint128 run = Uint128{1} << bit;
  const Uint128 clear = domain.size() / (2 * run) * run + std::min(domain.size() % (2 * run), run);
  return domain.size() - clear;
}

inline Generator biased_bit(const Planting& plan) {
  const int bit = static_cast<int>(plan.choices()() % plan.domain.bits());
  const Uint128 ones = offsets_with_bit(plan.domain, bit), zeros = plan.domain.size() - ones;
  const double ideal = static_cast<double>(ones) / static_cast<double>(plan.domain.size());
  const bool falls = plan.trial % 2 == 1 && ideal > plan.bound.bound;
  const double rate = falls ? ideal - plan.bound.bound : ideal + plan.bound.bound;
  return [=, bits = SoundBits(plan.noise)]() mutable {
    const bool is_set = static_cast<double>(bits() >> 11) * 0x1p-53 < rate;
    const Uint128 index = bits() * (is_set ? ones : zeros) >> 64, run = Uint128{1} << bit;
    return static_cast<std::uint64_t>((index >> bit << (bit + 1)) + (is_set ? run : 0) +
                                      index % run);
  };
}

// Starts with `length` sound values, and then goes on with next(the last `length` values).
template <class Next>
Generator recurrence(const Planting& plan, std::size_t length, Next next) {
  std::deque<std::uint64_t> x(length);
  std::ranges::generate(x, sound(plan.domain, plan.noise));
  return [=]() mutable {
    x.push_back(next(x));
    const std::uint64_t oldest = x.front();
    x.pop_front();
    return oldest;
  };
}

// A bound of "up to n" also rules out all that is less. Half the trials take n or nearly n.
inline std::uint64_t size_up_to(const Planting& plan, std::uint64_t least) {
  if (plan.trial % 2 == 0) return std::max(least, plan.size() - plan.trial % 4 / 2);
  SoundBits choices(plan.trial << 32);
  const std::uint64_t most = std::max(least, plan.size() >> choices() % 12);
  return least + choices() % (most - least + 1);
}

inline Generator lfsr_in_a_bit(const Planting& plan) {
  SoundBits choices = plan.choices();
  const std::uint64_t degree = size_up_to(plan, 4), bit = 1ULL << choices() % plan.domain.bits();
  const std::size_t near = choices() % degree, far = choices() % degree;
  return recurrence(plan, degree, [=, rest = sound(plan.domain, ~plan.noise)](auto& x) {
    return (rest() & ~bit) | ((x[0] ^ x[near] ^ x[far] ^ x.back()) & bit);
  });
}

inline Generator cycle_of(const Planting& plan) {
  return recurrence(plan, size_up_to(plan, 1), [](auto& x) { return x[0]; });
}

// Of the values as the user has them, with the low end of their range.
inline Generator two_lags(const Planting& plan) {
  SoundBits choices = plan.choices();
  const std::uint64_t lag = size_up_to(plan, 2), near = 1 + choices() % (lag - 1);
  const bool has_xor = plan.domain.is_power_of_two() && plan.domain.low == 0;
  const std::uint64_t form = choices() % (has_xor ? 4 : 3);
  return recurrence(plan, lag, [=, domain = plan.domain](auto& x) {
    if (form == 3) return x[0] ^ x[near];
    const auto size = static_cast<Int128>(domain.size());
    const Int128 first = domain.low + x[0], second = domain.low + x[near];
    const Int128 value = form == 0 ? first + second : form == 1 ? first - second : second - first;
    return static_cast<std::uint64_t>(((value - domain.low) % size + size) % size);
  });
}

// The sizes of a relation's coefficients add up to its number of planes. In odd trials most of that
// is in one coefficient, which makes the relation longest and so hardest to find.
inline Generator on_planes(const Planting& plan) {
  const auto terms = static_cast<std::size_t>(plan.bound.dimension.value_or(0));
  SoundBits choices = plan.choices();
  std::vector<Int128> factors(terms - 1, 0);
  std::uint64_t left = plan.size() - 2;
  for (Int128& factor : std::span(factors).subspan(1)) {
    const std::uint64_t size = choices() % (plan.trial % 2 == 0 ? 2 * left / terms + 1 : 2);
    left -= size;
    factor = choices() % 2 == 0 ? Int128{size} : -Int128{size};
  }
  factors[0] = left | 1;
  return recurrence(plan, terms - 1, [=, constant = choices(), domain = plan.domain](auto& x) {
    const auto size = static_cast<Int128>(domain.size());
    Int128 sum = constant;
    for (std::size_t at = 0; at < x.size(); ++at) sum += factors[at] * x[at];
    return static_cast<std::uint64_t>((sum % size + size) % size);
  });
}

// At the stream's start, at its end, across the end of a block, or anywhere.
inline Generator stuck_stretch(const Planting& plan) {
  SoundBits choices = plan.choices();
  const std::uint64_t length = plan.size(), last_start = plan.values - length;
  const std::array<std::uint64_t, 4> starts = {kBlockValues - choices() % length, last_start,
                                               choices() % last_start, 0};
  return
      [=, start = std::min(last_start, starts[plan.trial % 4]), n = std::uint64_t{0},
       value = sound(plan.domain, choices())(), next = sound(plan.domain, plan.noise)]() mutable {
        return n++ - start < length ? value : next();
      };
}

// Each value is a new one, by a permutation of the range, unless a coin makes it any earlier one.
inline Generator repeating_at_a_rate(const Planting& plan) {
  const int bits = plan.domain.bits();
  const double chance_for_each = plan.bound.bound / static_cast<double>(plan.domain.size());
  return [=, coin = SoundBits(plan.noise), key = plan.choices()(), max = plan.domain.max,
          made = std::uint64_t{0}]() mutable {
    const double draw = static_cast<double>(coin() >> 11) * 0x1p-53;
    std::uint64_t value =
        draw < chance_for_each * static_cast<double>(made) ? coin() % made : made++;
    for (int round = 0; round < 4; ++round) {
      value = (value + key) * 0xd1342543de82ef95 & max;
      value ^= value >> bits / 2;
    }
    return value;
  };
}

// Throws for a kind that nobody has written a planter for.
inline Generator planted(const Planting& plan) {
  const std::map<std::string, Generator (*)(const Planting&)> planters = {
      {"bit-bias", biased_bit},
      {"lfsr", lfsr_in_a_bit},
      {"cycle", cycle_of},
      {"lag", two_lags},
      {"hyperplanes", on_planes},
      {"stuck-stretch", stuck_stretch},
      {"missing-repeats", repeating_at_a_rate},
      {"excess-repeats", repeating_at_a_rate}};
  return planters.at(plan.bound.kind)(plan);
}

}  // namespace rngaudit::testing
