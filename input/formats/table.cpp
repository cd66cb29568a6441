#include "input/formats/table.hpp"

#include "input/text/text_reader.hpp"

namespace rngaudit::input {
namespace {

// "dec" becomes "float" later, if the values turn out to be reals.
const char* table_format_name(const TableLayout& layout, bool is_array) {
  if (layout.style.radix != 10) return format_of_radix(layout.style.radix);
  if (layout.column && layout.width > 1) return "csv";
  const std::string_view row = layout.start.text;
  if (row.find("0x") != row.npos || row.find("0X") != row.npos) return "hex";
  if (row.find("0b") != row.npos) return "bin";
  if (row.find("0o") != row.npos) return "oct";
  return is_array ? "json" : "dec";
}

}  // namespace

const char* format_of_radix(int radix) {
  return radix == 16 ? "hex" : radix == 8 ? "oct" : radix == 2 ? "bin" : "dec";
}

Decoded open_table(Input& input) {
  const TableLayout layout = detect_table_layout(input.lines, input.request, input.reader.name());
  const bool is_array =
      trimmed(input.lines[0].text).starts_with('[') && !layout.column && !layout.index_column;
  if (!input.request.format) input.info.format = table_format_name(layout, is_array);
  input.add_notes(layout.notes);
  if (layout.width > 1 && (layout.column || layout.index_column))
    input.info.traits.infer(engines::Trait::kColumn);
  if (layout.style.point == ',') input.info.traits.infer(engines::Trait::kDecimalMark);
  if (layout.column) return read_column(std::move(input.reader), layout);
  return read_list(std::move(input.reader), layout, is_array);
}

InputFormat dec_format() {
  return {.name = "dec",
          .values = FormatValues::kIntegers,
          .is_text = true,
          .evidence = Evidence::kNone,
          .recognises = [](const Input&) { return true; },
          .decode = open_table};
}

InputFormat oct_format() {
  return {.name = "oct",
          .values = FormatValues::kIntegers,
          .is_text = true,
          .radix = 8,
          .decode = open_table};
}

InputFormat bin_format() {
  return {.name = "bin",
          .values = FormatValues::kIntegers,
          .is_text = true,
          .radix = 2,
          .decode = open_table};
}

InputFormat float_format() {
  return {.name = "float", .values = FormatValues::kReals, .is_text = true, .decode = open_table};
}

InputFormat csv_format() { return {.name = "csv", .is_text = true, .decode = open_table}; }

}  // namespace rngaudit::input
