#include "battery/checks/seeding/relation_counter.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "battery/kernels/ones_in_word.hpp"
#include "battery/views/fraction.hpp"

namespace rngaudit::battery {
namespace {

// Differences within this of 0, on either side, count as near it: a 32nd of all values.
std::uint64_t zero_reach(const engines::Domain& domain) { return domain.max / 64; }

std::uint64_t minus_modulo(std::uint64_t a, std::uint64_t b, std::uint64_t max) {
  return a - b + ((max + 1) & -std::uint64_t{a < b});
}

void count_top_cells(const engines::Domain& domain, std::span<const std::uint64_t> values,
                     std::span<std::uint64_t> cells) {
  std::vector<std::uint32_t> fractions(values.size());
  to_fractions(domain, values, fractions);
  for (const std::uint32_t fraction : fractions)
    ++cells[fraction >> (32 - RelationCounter::kCellBits)];
}

}  // namespace

Text RelationCount::describe(std::size_t arity) const {
  const Text form = arity == 2 ? "a - b" : arity == 3 ? "a - 2b + c" : "a - b - c + d";
  const bool excess = static_cast<double>(hits) > chance * static_cast<double>(trials);
  const auto cell = [&](const Text& what) {
    return say("{} lies in {} of the range", what,
               say("sixteenth {}", index + 1).or_else("one sixteenth"));
  };
  Text event;
  switch (kind) {
    case Kind::kNearZero:
      event = form + " is near 0";
      break;
    case Kind::kTopCell:
      event = cell(form);
      break;
    case Kind::kSumCell:
      event = cell("a + b");
      break;
    case Kind::kLowCell:
      event = say("{} {} modulo 16", form, say("is {}", index).or_else("has one remainder"));
      break;
    case Kind::kBit:
      event = say("bit {} of {} is 0", disclosed(index),
                  arity == 2 ? "a xor b" : "a xor b xor c xor d");
      break;
    case Kind::kWeights:
      event = "a and b both have more ones than zeros, or both fewer,";
      break;
  }
  const bool progression = arity == 3 && kind == Kind::kNearZero && excess;
  return say("{}: {} in {:.4g}% of cases, not {:.4g}%",
             progression ? "form an arithmetic progression" : "are correlated", event,
             disclosed(100.0 * static_cast<double>(hits) / static_cast<double>(trials)),
             disclosed(100 * chance));
}

void RelationCounter::add(const engines::Domain& domain, Columns columns) {
  arity_ = columns.size();
  trials_ += columns[0].size();
  add_linear(domain, columns);
  if (!domain.is_power_of_two() || arity_ == 3) return;
  add_bits(columns);
  if (arity_ == 2) add_weights(domain.bits(), columns);
}

void RelationCounter::add_linear(const engines::Domain& domain, Columns columns) {
  const std::uint64_t max = domain.max, reach = zero_reach(domain);
  const auto &a = columns[0], &b = columns[1];
  std::vector<std::uint64_t> values(a.size());
  for (std::size_t i = 0; i < a.size(); ++i) values[i] = minus_modulo(a[i], b[i], max);
  if (arity_ > 2) {
    const auto &next = columns[arity_ - 2], &last = columns[arity_ - 1];
    for (std::size_t i = 0; i < a.size(); ++i) {
      values[i] = minus_modulo(values[i], minus_modulo(next[i], last[i], max), max);
    }
  }
  near_zero_ += std::ranges::count_if(
      values, [=](std::uint64_t value) { return minus_modulo(reach, value, max) <= 2 * reach; });
  for (const std::uint64_t value : values) ++low_[value % low_.size()];
  count_top_cells(domain, values, top_);
  if (arity_ > 2) return;
  for (std::size_t i = 0; i < a.size(); ++i) {
    values[i] = minus_modulo(a[i], minus_modulo(0, b[i], max), max);
  }
  count_top_cells(domain, values, sum_);
}

// Each of 8 words counts 8 bits in its bytes, for as long as a byte cannot overflow.
void RelationCounter::add_bits(Columns columns) {
  const std::size_t count = columns[0].size();
  for (std::size_t start = 0; start < count; start += 255) {
    std::array<std::uint64_t, 8> sums{};
    for (std::size_t i = start; i < std::min(start + 255, count); ++i) {
      std::uint64_t word = columns[0][i] ^ columns[1][i];
      if (arity_ == 4) word ^= columns[2][i] ^ columns[3][i];
#pragma GCC unroll 8
      for (int shift = 0; shift < 8; ++shift) sums[shift] += word >> shift & 0x0101010101010101;
    }
    for (int bit = 0; bit < 64; ++bit) odd_[bit] += sums[bit % 8] >> (bit / 8 * 8) & 0xff;
  }
}

// A rotation hides shared bits from every other count, but not from this one.
void RelationCounter::add_weights(int bits, Columns columns) {
  std::uint64_t weighed = 0, same_side = 0;
  for (std::size_t i = 0; i < columns[0].size(); ++i) {
    const int product =
        (2 * ones_in_word(columns[0][i]) - bits) * (2 * ones_in_word(columns[1][i]) - bits);
    weighed += product != 0 ? 1 : 0;
    same_side += product > 0 ? 1 : 0;
  }
  weighed_ += weighed;
  same_side_ += same_side;
}

std::vector<RelationCount> RelationCounter::counts(const engines::Domain& domain,
                                                   std::span<const double> cell_chances) const {
  using Kind = RelationCount::Kind;
  if (trials_ == 0) return {};
  const double near =
      static_cast<double>(2 * zero_reach(domain) + 1) / static_cast<double>(domain.size());
  std::vector<RelationCount> counts = {{Kind::kNearZero, 0, near_zero_, trials_, near}};
  for (int cell = 0; cell < std::ssize(top_); ++cell) {
    const double chance = cell_chances[cell];
    if (chance == 0) continue;
    counts.push_back({Kind::kTopCell, cell, top_[cell], trials_, chance});
    if (arity_ == 2) counts.push_back({Kind::kSumCell, cell, sum_[cell], trials_, chance});
    if (domain.is_power_of_two() && domain.bits() > kCellBits) {
      counts.push_back({Kind::kLowCell, cell, low_[cell], trials_, chance});
    }
  }
  if (!domain.is_power_of_two() || arity_ == 3) return counts;
  for (int bit = 0; bit < domain.bits(); ++bit) {
    counts.push_back({Kind::kBit, bit, trials_ - odd_[bit], trials_, 0.5});
  }
  if (arity_ == 2) counts.push_back({Kind::kWeights, 0, same_side_, weighed_, 0.5});
  return counts;
}

}  // namespace rngaudit::battery
