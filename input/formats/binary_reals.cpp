#include <cmath>
#include <cstring>

#include "input/formats/format.hpp"
#include "input/formats/number_array.hpp"

namespace rngaudit::input {
namespace {

// Random bytes never are.
template <class Real>
bool are_everyday_reals(std::string_view sample) {
  constexpr std::size_t kFewest = 24;
  const std::size_t count = sample.size() / sizeof(Real);
  std::size_t sizeable = 0;
  for (std::size_t i = 0; i < count; ++i) {
    Real value;
    std::memcpy(&value, sample.data() + i * sizeof value, sizeof value);
    const double size = std::abs(value);
    if (size != 0 && !(size > 0x1p-30 && size < 0x1p20)) return false;
    sizeable += size > 0x1p-4 ? 1 : 0;
  }
  return count >= kFewest && 2 * sizeable > count;
}

bool holds_doubles(const Input& input) {
  return !input.request.options.bits && are_everyday_reals<double>(input.sample);
}

// Bytes that pass for both are taken for doubles.
bool holds_floats(const Input& input) {
  return !input.request.options.bits && are_everyday_reals<float>(input.sample) &&
         !holds_doubles(input);
}

template <class Real>
Decoded decode_reals(Input& input) {
  refuse_table_options(input.request, input.info.format);
  if (const auto size = input.reader.size()) input.info.length = *size / sizeof(Real);
  return read_array(std::move(input.reader), {.item_bytes = sizeof(Real)});
}

}  // namespace

InputFormat f32_format() {
  return {.name = "f32", .recognises = holds_floats, .decode = decode_reals<float>};
}

InputFormat f64_format() {
  return {.name = "f64", .recognises = holds_doubles, .decode = decode_reals<double>};
}

}  // namespace rngaudit::input
