#include "input/formats/symbols.hpp"
#include "input/formats/table.hpp"

namespace rngaudit::input {
namespace {

std::optional<SymbolLayout> hex_dump_layout(const Input& input) {
  if (!may_hold_symbols(input)) return {};
  return detect_hex_dump(input.lines, input.request, input.reader.name());
}

Decoded decode_hex(Input& input) {
  if (const auto layout = hex_dump_layout(input)) {
    keep_possible_tokens_secret(input);
    return open_symbols(input, *layout);
  }
  return open_table(input);
}

}  // namespace

// Only runs of bytes are recognised here. Hexadecimal numbers are found by open_table.
InputFormat hex_format() {
  return {.name = "hex",
          .is_text = true,
          .radix = 16,
          .evidence = Evidence::kLayout,
          .recognises = [](const Input& input) { return hex_dump_layout(input).has_value(); },
          .decode = decode_hex};
}

}  // namespace rngaudit::input
