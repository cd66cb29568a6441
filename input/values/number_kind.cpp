#include "input/values/number_kind.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "engines/numbers/printing.hpp"

namespace rngaudit::input {
namespace {

bool is_written_whole(const engines::Number& number) {
  return number.exponent == 0 && number.form == engines::Number::Form::kDecimal;
}

bool is_fraction(const engines::Number& number) {
  return !is_written_whole(number) && !engines::to_integer(number) &&
         !(std::abs(engines::to_double(number)) >= 0x1p64);
}

// As 0.56 * 100 is: no typing error looks like that.
bool is_nearly_whole(const engines::Number& number) {
  const double value = engines::to_double(number);
  return is_fraction(number) && std::abs(value - std::rint(value)) < 1e-4;
}

// The size of the ends of a declared range that is so wide that most reals in it print as whole.
std::optional<double> wide_magnitude(const InputRequest& request) {
  if (!request.options.range || !request.domain) return {};
  const auto magnitude = static_cast<double>(
      std::max(-request.domain->low, request.domain->low + request.domain->max));
  return magnitude >= 1e4 && magnitude <= 0x1p53 ? std::optional(magnitude) : std::nullopt;
}

bool are_whole_floats(std::span<const engines::Number> sample, double magnitude) {
  std::vector<double> values;
  for (const engines::Number& number : sample.first(std::min<std::size_t>(sample.size(), 1024)))
    values.push_back(engines::to_double(number));
  const auto is_within = [&](double value) { return std::abs(value) <= magnitude; };
  return magnitude > 0x1p25 && std::ranges::all_of(values, is_within) &&
         (engines::are_floats(values, false, magnitude) ||
          engines::are_floats(values, true, magnitude));
}

}  // namespace

bool are_reals(std::span<const engines::Number> sample, const InputRequest& request) {
  if (sample.empty() || request.is_repeat) return false;
  if (request.wants_reals || request.declares(FormatValues::kReals)) return true;
  if (request.declares(FormatValues::kIntegers)) return false;
  // A few fractions among integers are mistakes.
  const std::size_t fractions = std::ranges::count_if(sample, is_fraction);
  if (4 * fractions > sample.size()) return true;
  if (request.options.range && std::ranges::count_if(sample, is_nearly_whole) >= 3) return true;
  const auto magnitude = wide_magnitude(request);
  if (!magnitude) return false;
  return fractions >= 3 || have_lost_digits(sample) ||
         ((fractions > 0 || std::ranges::none_of(sample, is_written_whole)) &&
          are_whole_floats(sample, *magnitude));
}

bool may_be_rounded_reals(std::span<const engines::Number> sample, const InputRequest& request) {
  const auto magnitude = wide_magnitude(request);
  if (!magnitude || request.format || request.is_repeat || request.options.step) return false;
  // A range such as 0..2^32-1 is that of words.
  if (request.domain->is_power_of_two()) return false;
  const auto is_round = [](const engines::Number& number) {
    return std::fmod(engines::to_double(number), 5) == 0;
  };
  return std::ranges::all_of(sample, is_round) || are_whole_floats(sample, *magnitude);
}

bool have_lost_digits(std::span<const engines::Number> sample) {
  const std::size_t count = std::ranges::count_if(
      sample, [](const engines::Number& number) { return number.exponent > 0; });
  return count >= 8 && 4 * count > sample.size();
}

}  // namespace rngaudit::input
