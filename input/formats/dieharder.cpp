#include <fmt/format.h>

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

class CountedList final : public engines::NumberReader {
 public:
  CountedList(std::unique_ptr<engines::NumberReader> list, std::optional<std::uint64_t> count)
      : list_(std::move(list)), count_(count) {}

  std::size_t read(std::span<engines::Number> numbers,
                   const engines::Cancelled& cancelled) override {
    return list_->read(numbers, cancelled);
  }
  FaultPlace locate(std::uint64_t place) const override { return list_->locate(place); }
  std::optional<std::uint64_t> stated_count() const override { return count_; }

 private:
  std::unique_ptr<engines::NumberReader> list_;
  std::optional<std::uint64_t> count_;
};

std::optional<std::uint64_t> header_count(const Input& input) {
  const auto number = parse_plain_cell(header_entry(input, "count:").value_or(""), {});
  const Int128 count = number ? engines::to_integer(*number).value_or(0) : 0;
  if (count <= 0) return {};
  return static_cast<std::uint64_t>(count);
}

Decoded decode_dieharder(Input& input) {
  refuse_table_options(input.request, input.info.format);
  const auto type = header_entry(input, "type:");
  const auto numbit = parse_plain_cell(header_entry(input, "numbit:").value_or(""), {});
  const Int128 bits = numbit ? engines::to_integer(*numbit).value_or(0) : 0;
  const auto values = std::ranges::find_if(
      input.lines, [](const Line& line) { return line.text.find(':') == std::string_view::npos; });
  if (!type || type->size() != 1 || !is_among((*type)[0], "diuxXobfFeEgG") || bits < 1 ||
      bits > 64 || values == input.lines.end()) {
    throw Error(disclosed(fmt::format(
        "{} needs dieharder's header, 'type: d' (or i, u, x, o, b, f, e, g), 'count: N' and "
        "'numbit: N' with 1 to 64 bits, and then its values.",
        input.reader.name())));
  }
  if (!input.request.domain)
    input.request.domain = engines::Domain::of_bits(static_cast<int>(bits));
  input.info.traits.declare(engines::Trait::kRange);
  const auto count = header_count(input);
  const char letter = (*type)[0];
  const int radix = is_among(letter, "xX") ? 16 : letter == 'o' ? 8 : letter == 'b' ? 2 : 10;
  return std::make_unique<CountedList>(
      read_list(std::move(input.reader), {.start = *values, .style = {.radix = radix}}, false),
      count);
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
