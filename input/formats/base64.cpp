#include "input/formats/symbols.hpp"
#include "input/formats/table.hpp"

namespace rngaudit::input {
namespace {

std::optional<SymbolLayout> base64_layout(const Input& input) {
  if (!may_hold_symbols(input)) return {};
  return detect_base64(input.lines, input.request);
}

Decoded decode_base64(Input& input) {
  if (const auto layout = base64_layout(input)) {
    keep_possible_tokens_secret(input);
    return open_symbols(input, *layout);
  }
  refuse_table_options(input.request, input.info.format);
  return open_table(input);
}

}  // namespace

InputFormat base64_format() {
  return {.name = "base64",
          .values = FormatValues::kWords,
          .is_text = true,
          .recognises = [](const Input& input) { return base64_layout(input).has_value(); },
          .decode = decode_base64};
}

}  // namespace rngaudit::input
