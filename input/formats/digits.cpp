#include "input/formats/symbols.hpp"
#include "input/formats/table.hpp"

namespace rngaudit::input {
namespace {

std::optional<SymbolLayout> digit_layout(const Input& input, Alphabet alphabet) {
  if (!may_hold_symbols(input)) return {};
  return detect_digit_symbols(input.lines, input.request, alphabet);
}

template <Alphabet kAlphabet>
bool is_digit_text(const Input& input) {
  const auto layout = digit_layout(input, kAlphabet);
  return layout && layout->alphabet == kAlphabet;
}

template <Alphabet kAlphabet>
Decoded decode_digit_text(Input& input) {
  if (const auto layout = digit_layout(input, kAlphabet)) {
    if (!input.request.format && !input.request.domain && layout->may_be_numbers) {
      // Binary numbers that leave their top bits 0 look just like words with dead bits.
      const bool are_bits = kAlphabet == Alphabet::kBits;
      input.others.push_back(
          {.description = are_bits ? "binary numbers" : "numbers with leading zeros",
           .format = are_bits ? "bin" : "dec",
           .flags_of_guess = disclosed("--format " + input.info.format),
           .may_replace_guess = !are_bits});
    }
    return open_symbols(input, *layout);
  }
  if (!input.request.domain) {
    input.request.domain = engines::Domain::of_range(0, kAlphabet == Alphabet::kBits ? 1 : 9);
  }
  return open_table(input);
}

}  // namespace

InputFormat bits_format() {
  return {.name = "bits",
          .values = FormatValues::kWords,
          .is_text = true,
          .recognises = is_digit_text<Alphabet::kBits>,
          .decode = decode_digit_text<Alphabet::kBits>};
}

InputFormat digits_format() {
  return {.name = "digits",
          .values = FormatValues::kWords,
          .is_text = true,
          .recognises = is_digit_text<Alphabet::kDigits>,
          .decode = decode_digit_text<Alphabet::kDigits>};
}

}  // namespace rngaudit::input
