#include "battery/checks/finders/lag_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <boost/integer/common_factor_rt.hpp>
#include <vector>

namespace rngaudit::battery {
namespace {

Int128 residue_nearest_zero(Int128 number, Int128 modulus) {
  return ((number + modulus / 2) % modulus + modulus) % modulus - modulus / 2;
}

std::string added_constant(Int128 constant) {
  if (constant == 0) return "";
  return constant > 0 ? fmt::format(" + {}", constant) : fmt::format(" - {}", -constant);
}

// A generator's modulus need not be the size of its range: a multiplicative one never gives 0. What
// an exact relation leaves over differs only by multiples of it.
Int128 modulus_of(std::span<const Int128> rests, Int128 size) {
  Int128 divisor = 0;
  for (const Int128 rest : rests) divisor = boost::integer::gcd(divisor, rest - rests.front());
  return divisor % size != 0 && divisor > size / 2 ? divisor : size;
}

Text sum_equation(const LagRelation& relation, std::span<const Int128> rests, Int128 size) {
  const Int128 modulus = modulus_of(rests, size);
  const Int128 first = residue_nearest_zero(rests.front(), modulus);
  Int128 least = first, most = first;
  for (const Int128 rest : rests) {
    const Int128 residue = first + residue_nearest_zero(rest - first, modulus);
    least = std::min(least, residue);
    most = std::max(most, residue);
  }
  std::string tail = added_constant(least + (most - least) / 2);
  if (least < most) {
    // Twice what was seen to either side, for the values that were not.
    tail = least >= -2 && most <= 2 ? ", give or take a carry"
                                    : fmt::format("{}, give or take {}", tail, most - least);
  }
  const Text far = say("x[n-{}]", disclosed(relation.far_lag));
  // A factor or a modulus that was fitted to a short cycle is made of its values.
  const Text sum =
      relation.near_factor == 0
          ? say("{}*", relation.far_factor).or_else("a multiple of ") + far
          : say("{}x[n-{}] {} {}", relation.near_factor < 0 ? "-" : "",
                disclosed(relation.near_lag), relation.far_factor < 0 ? "-" : "+", far);
  return say("x[n] = {}{} (mod {})", sum, Text(tail).or_else(" + a constant, exactly or nearly"),
             modulus_text(modulus).or_else(modulus_text(size)));
}

Text xor_equation(const LagRelation& relation, std::uint64_t constant, int loose_bits) {
  Text text =
      say("x[n] = x[n-{}] xor x[n-{}]", disclosed(relation.near_lag), disclosed(relation.far_lag));
  constant = constant >> loose_bits << loose_bits;
  text += (constant == 0 ? "" : say(" xor {}", constant)).or_else(" xor a constant");
  if (loose_bits > 0) text += say(", but for the low {} bits", disclosed(loose_bits));
  return text;
}

LagText describe_xor(const LagRelation& relation, const LowBits& part,
                     std::span<const std::uint64_t> values, std::span<const std::size_t> places) {
  if (!part.domain.is_power_of_two()) {
    return {xor_equation(relation, relation.offset, 0),
            " (x is the first 32 bits of a value as a fraction of its range)"};
  }
  const auto rest = [&](std::size_t n) {
    return values[n] ^ values[n - relation.near_lag] ^ values[n - relation.far_lag];
  };
  std::uint64_t changing = 0;
  for (const std::size_t n : places) changing |= rest(n) ^ rest(places.front());
  return {xor_equation(relation, rest(places.front()), 64 - std::countl_zero(changing)),
          meaning_of_x(part)};
}

bool is_whole_integer(const LowBits& part) {
  return part.count == 0 && part.domain.kind != engines::Domain::Kind::kReal;
}

}  // namespace

Text meaning_of_x(const LowBits& part) {
  return is_whole_integer(part) && part.domain.low == 0 ? "" : say(" (x is {})", part.text);
}

LagText describe_lags(const LagRelation& relation, const LowBits& part,
                      std::span<const std::uint64_t> values, std::span<const std::size_t> places) {
  if (relation.is_xor) return describe_xor(relation, part, values, places);
  const auto x = [&](std::size_t n) { return part.domain.low + values[n]; };
  std::vector<Int128> rests;
  for (const std::size_t n : places) {
    rests.push_back(x(n) - relation.near_factor * x(n - relation.near_lag) -
                    relation.far_factor * x(n - relation.far_lag));
  }
  return {sum_equation(relation, rests, static_cast<Int128>(part.domain.size())),
          is_whole_integer(part) ? "" : meaning_of_x(part)};
}

}  // namespace rngaudit::battery
