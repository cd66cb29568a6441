#include "input/values/integer_steps.hpp"

#include <fmt/format.h>

#include <bit>
#include <cmath>
#include <numeric>
#include <vector>

#include "input/values/integer_range.hpp"

namespace rngaudit::input {
namespace {

Int128 greatest_of(const IntegerSteps& steps) {
  return steps.least + Int128{steps.max} * steps.step;
}

}  // namespace

IntegerSteps infer_steps(std::span<const Int128> sample, std::uint64_t step) {
  const Int128 base = (sample[0] % step + step) % step;
  std::vector<Int128> levels;
  for (const Int128 value : sample) levels.push_back((value - base) / step);
  const engines::Domain range = infer_integer_range(levels);
  return {base + range.low * step, step, range.max};
}

std::optional<IntegerSteps> find_common_step(std::span<const Int128> sample) {
  constexpr double kEvidenceBits = 18;
  std::uint64_t step = 0;
  for (const Int128 value : sample) {
    const Int128 distance = value - sample[0];
    step = std::gcd(step, static_cast<std::uint64_t>(distance < 0 ? -distance : distance));
    if (step == 1) return {};
  }
  // Any two values have a common step.
  if (step == 0 || sample.size() < 10 ||
      static_cast<double>(sample.size() - 2) * std::log2(step) < kEvidenceBits)
    return {};
  return infer_steps(sample, step);
}

StepDoubt doubt_about(const IntegerSteps& steps) {
  const Int128 span = greatest_of(steps) - steps.least;
  if (steps.max == 1) return span < 65536 ? StepDoubt::kMeant : StepDoubt::kEither;
  if (steps.least >= 1 && greatest_of(steps) <= 6) return StepDoubt::kEither;  // A die's odd faces.
  // In a word, a step is dead bits; but converters do put their 10 or 12 bits at the top of 16.
  const double bits = std::log2(static_cast<double>(span + steps.step));
  if (bits > 7.9 && std::abs(bits - std::rint(bits)) < 0.01) {
    return bits > 16.5 || (bits > 15.5 && steps.step == 2) ? StepDoubt::kFault : StepDoubt::kEither;
  }
  return steps.step % 5 == 0 || (steps.max < 1024 && span < 65536) ? StepDoubt::kMeant
                                                                   : StepDoubt::kEither;
}

Text describe(const IntegerSteps& steps) {
  if (steps.max == 1) return say("the two values {} and {}", steps.least, greatest_of(steps));
  return say("{}..{} in steps of {}", steps.least, greatest_of(steps), steps.step);
}

OtherReading reading_as(const IntegerSteps& steps) {
  return {.description = describe(steps),
          .range = fmt::format("{}..{}", steps.least, greatest_of(steps)),
          .step = fmt::to_string(steps.step)};
}

}  // namespace rngaudit::input
