#include <fmt/core.h>

#include <algorithm>

#include "input/formats/format.hpp"
#include "input/text/cells.hpp"
#include "input/text/text_reader.hpp"
#include "support/error.hpp"

namespace rngaudit::input {
namespace {

std::optional<std::string_view> header_entry(const Input& input, std::string_view key) {
  for (const Line& line :
       std::span(input.lines).first(std::min<std::size_t>(input.lines.size(), 3))) {
    const std::string_view text = trimmed(line.text);
    if (text.starts_with(key)) return trimmed(text.substr(key.size()));
  }
  return {};
}

bool has_dieharder_header(const Input& input) {
  return header_entry(input, "type:") && header_entry(input, "numbit:");
}

Decoded decode_dieharder(Input& input) {
  refuse_table_options(input.request, input.info.format);
  const auto type = header_entry(input, "type:");
  const auto numbit = parse_plain_cell(header_entry(input, "numbit:").value_or(""), {});
  const Int128 bits = numbit ? engines::to_integer(*numbit).value_or(0) : 0;
  const auto values = std::ranges::find_if(
      input.lines, [](const Line& line) { return line.text.find(':') == std::string_view::npos; });
  if (!type || type->size() != 1 || !is_among((*type)[0], "diuxXfeg") || bits < 1 || bits > 64 ||
      values == input.lines.end()) {
    throw Error(
        fmt::format("{} needs dieharder's header, 'type: d' (or i, u, x, f), 'count: N' and "
                    "'numbit: N' with 1 to 64 bits, and then its values.",
                    input.reader.name()));
  }
  if (!input.request.domain)
    input.request.domain = engines::Domain::of_bits(static_cast<int>(bits));
  return read_list(std::move(input.reader),
                   {.start = *values, .style = {.hex = is_among((*type)[0], "xX")}}, false);
}

}  // namespace

InputFormat dieharder_format() {
  return {.name = "dieharder",
          .is_text = true,
          .evidence = Evidence::kHeader,
          .recognises = has_dieharder_header,
          .decode = decode_dieharder};
}

}  // namespace rngaudit::input
