#include "input/values/number_kind.hpp"

#include <algorithm>
#include <cmath>

namespace rngaudit::input {
namespace {

bool is_written_whole(const engines::Number& number) {
  return number.exponent == 0 && number.form == engines::Number::Form::kDecimal;
}

bool is_fraction(const engines::Number& number) {
  return !is_written_whole(number) && !engines::to_integer(number) &&
         !(std::abs(engines::to_double(number)) >= 0x1p64);
}

// On a wide range, floats and reals of few digits are whole numbers, but for the smallest.
bool are_coarse_reals(std::span<const engines::Number> sample, const engines::Domain& range) {
  const auto magnitude = static_cast<double>(std::max(-range.low, range.low + range.max));
  if (magnitude < 1e4 || magnitude > 0x1p53) return false;
  if (have_lost_digits(sample)) return true;
  const auto size_of = [](const engines::Number& number) {
    return std::abs(engines::to_double(number));
  };
  const auto is_float = [&](const engines::Number& number) {
    return size_of(number) < 0x1p24 || static_cast<float>(size_of(number)) == size_of(number);
  };
  if (magnitude > 0x1p25 && std::ranges::none_of(sample, is_written_whole) &&
      std::ranges::all_of(sample, is_float))
    return true;
  const auto is_large_fraction = [&](const engines::Number& number) {
    return is_fraction(number) && size_of(number) > magnitude / 2;
  };
  return 32 * std::ranges::count_if(sample, is_fraction) > std::ssize(sample) &&
         std::ranges::none_of(sample, is_large_fraction);
}

}  // namespace

bool are_reals(std::span<const engines::Number> sample, const InputRequest& request) {
  if (sample.empty() || request.is_repeat) return false;
  if (request.wants_reals || request.declares(FormatValues::kReals)) return true;
  if (request.declares(FormatValues::kIntegers)) return false;
  // A few fractions among integers are mistakes.
  if (4 * std::ranges::count_if(sample, is_fraction) > std::ssize(sample)) return true;
  return request.options.range && request.domain && are_coarse_reals(sample, *request.domain);
}

bool have_lost_digits(std::span<const engines::Number> sample) {
  const std::size_t count = std::ranges::count_if(
      sample, [](const engines::Number& number) { return number.exponent > 0; });
  return count >= 8 && 4 * count > sample.size();
}

}  // namespace rngaudit::input
