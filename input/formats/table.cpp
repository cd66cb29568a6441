#include "input/formats/table.hpp"

#include "input/text/symbol_layout.hpp"
#include "input/text/text_reader.hpp"

namespace rngaudit::input {
namespace {

// "dec" becomes "float" later, if the values turn out to be reals.
const char* table_format_name(const TableLayout& layout, bool bare_hex, bool is_array) {
  if (layout.column && layout.width > 1 && !bare_hex) return "csv";
  const std::string_view row = layout.start.text;
  if (bare_hex || row.find("0x") != row.npos || row.find("0X") != row.npos) return "hex";
  return is_array ? "json" : "dec";
}

Decoded decode_table(Input& input) { return open_table(input); }

}  // namespace

Decoded open_table(Input& input, bool declared_hex) {
  const bool bare_hex = declared_hex || (!input.request.format && looks_hexadecimal(input.lines));
  const TableLayout layout =
      detect_table_layout(input.lines, bare_hex, input.request, input.reader.name());
  const bool is_array =
      trimmed(input.lines[0].text).starts_with('[') && !layout.column && !layout.index_column;
  if (!input.request.format) input.info.format = table_format_name(layout, bare_hex, is_array);
  input.add_notes(layout.notes);
  if (layout.column) return read_column(std::move(input.reader), layout);
  return read_list(std::move(input.reader), layout, is_array);
}

InputFormat dec_format() {
  return {.name = "dec",
          .values = FormatValues::kIntegers,
          .is_text = true,
          .evidence = Evidence::kNone,
          .recognises = [](const Input&) { return true; },
          .decode = decode_table};
}

InputFormat float_format() {
  return {.name = "float", .values = FormatValues::kReals, .is_text = true, .decode = decode_table};
}

InputFormat csv_format() { return {.name = "csv", .is_text = true, .decode = decode_table}; }

}  // namespace rngaudit::input
