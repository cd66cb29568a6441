#include <algorithm>
#include <cmath>
#include <cstring>

#include "engines/note_kinds.hpp"
#include "input/formats/format.hpp"
#include "input/formats/number_array.hpp"
#include "input/values/word_guess.hpp"

namespace rngaudit::input {
namespace {

// Integers in a declared range can have the bits of reals of one size.
bool are_words_in_range(const std::string& bytes, std::size_t word_bytes,
                        const std::optional<engines::Domain>& domain) {
  if (!domain || domain->max >> 32 != 0) return false;
  for (std::size_t at = 0; at + word_bytes <= bytes.size(); at += word_bytes) {
    std::uint64_t word = 0;
    std::memcpy(&word, &bytes[at], word_bytes);
    if (word < domain->low || word > domain->low + domain->max) return false;
  }
  return domain->low > 0;
}

// Whether most values are of one size, as those of a uniform or a bell-shaped source are. Random
// bytes never are, nor are integers, which spread evenly over the exponents.
template <class Real>
bool are_everyday_reals(const Input& input, bool big_endian) {
  constexpr std::size_t kFewest = 24;
  std::string bytes(input.sample);
  if (big_endian) swap_words(bytes, sizeof(Real));
  std::vector<double> sizes;
  for (std::size_t at = 0; at + sizeof(Real) <= bytes.size(); at += sizeof(Real)) {
    Real value;
    std::memcpy(&value, &bytes[at], sizeof value);
    sizes.push_back(std::abs(value));
    if (value != 0 && !(sizes.back() > 0x1p-50 && sizes.back() < 0x1p53)) return false;
  }
  if (sizes.size() < kFewest || are_words_in_range(bytes, sizeof(Real), input.request.domain))
    return false;
  const auto [least, most] = std::ranges::minmax(sizes);
  // Words that hardly vary are a stuck generator's.
  if (most - least <= most * 0x1p-14 && !(most > 0x1p-4 && most < 0x1p20)) return false;
  const double sizeable = most < 0x1p20 ? std::min(most / 16, 0x1p-4) : most / 16;
  return 2 * std::ranges::count_if(sizes, [&](double size) { return size > sizeable; }) >
         std::ssize(sizes);
}

// Whether they are big-endian; absent if they are no such reals.
template <class Real>
std::optional<bool> byte_order_of(const Input& input) {
  for (const bool big_endian : {false, true}) {
    if (input.request.reading.big_endian.value_or(big_endian) == big_endian &&
        are_everyday_reals<Real>(input, big_endian))
      return big_endian;
  }
  return {};
}

// Two floats can pass for a double; and a double for two floats, if its lower half is nearly empty.
bool holds_doubles(const Input& input) {
  const auto big_endian = input.request.options.bits ? std::nullopt : byte_order_of<double>(input);
  if (!big_endian || !byte_order_of<float>(input)) return big_endian.has_value();
  std::size_t with_last_bits = 0;
  for (std::size_t at = *big_endian ? 7 : 0; at < input.sample.size(); at += sizeof(double))
    with_last_bits += input.sample[at] != 0 ? 1 : 0;
  return with_last_bits == 0;
}

bool holds_floats(const Input& input) {
  return !input.request.options.bits && byte_order_of<float>(input) && !holds_doubles(input);
}

template <class Real>
Decoded decode_reals(Input& input) {
  refuse_table_options(input.request, input.info.format);
  std::optional<bool>& big_endian = input.request.reading.big_endian;
  if (!big_endian) big_endian = byte_order_of<Real>(input).value_or(false);
  input.info.traits.infer(engines::Trait::kByteOrder);
  if (*big_endian) input.info.notes.emplace_back(notes::kBigEndianReals);
  if (const auto size = input.reader.size()) input.info.length = *size / sizeof(Real);
  return read_array(std::move(input.reader),
                    {.item_bytes = sizeof(Real), .big_endian = *big_endian});
}

}  // namespace

InputFormat f32_format() {
  return {.name = "f32", .recognises = holds_floats, .decode = decode_reals<float>};
}

InputFormat f64_format() {
  return {.name = "f64", .recognises = holds_doubles, .decode = decode_reals<double>};
}

}  // namespace rngaudit::input
