#pragma once

#include <optional>
#include <span>

#include "input/request/input_source.hpp"

// Integers that are evenly spaced, such as -1 and 1, or 0, 5, ... 100.
namespace rngaudit::input {

// The range of a sample that is not empty, as infer_integer_range finds it for its steps.
IntegerSteps infer_steps(std::span<const Int128> sample, std::uint64_t step);

// Absent unless a step above 1 divides all distances, beyond chance. The sample spans less than
// 2^64.
std::optional<IntegerSteps> find_common_step(std::span<const Int128> sample);

// Whether steps are what a program meant, or what a fault has left of a finer range.
enum class StepDoubt { kMeant, kEither, kFault };
StepDoubt doubt_about(const IntegerSteps& steps);

// "the two values -1 and 1", "0..100 in steps of 5".
Text describe(const IntegerSteps& steps);

OtherReading reading_as(const IntegerSteps& steps);

}  // namespace rngaudit::input
