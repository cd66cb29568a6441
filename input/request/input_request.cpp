#include "input/request/input_request.hpp"

#include <fmt/format.h>

#include <charconv>

#include "support/error.hpp"

namespace rngaudit::input {

void declare_traits(const InputRequest& request, engines::Traits& traits) {
  using engines::Trait;
  const engines::SourceOptions& options = request.options;
  if (request.format) traits.declare(Trait::kFormat);
  if (request.kind) traits.declare(Trait::kKind);
  if (options.column) traits.declare(Trait::kColumn);
  if (options.decimal) traits.declare(Trait::kDecimalMark);
  if (request.reading.word_bytes) traits.declare(Trait::kWordSize);
  if (options.endian) traits.declare(Trait::kByteOrder);
  if (options.bits || options.range) traits.declare(Trait::kRange);
  if (options.step) traits.declare(Trait::kStep);
}

void refuse_table_options(const InputRequest& request, std::string_view format) {
  const char* const flag = request.options.column ? "--column" : "--decimal";
  if (request.options.column || request.options.decimal) {
    throw Error(disclosed(fmt::format(
        "{} has no meaning for input in the format '{}'. Leave it out.", flag, format)));
  }
}

std::optional<std::size_t> column_index(const std::string& column, std::size_t columns) {
  std::size_t number = 0;
  const char* const end = column.data() + column.size();
  if (std::from_chars(column.data(), end, number).ptr != end || number < 1 || number > columns) {
    return {};
  }
  return number - 1;
}

}  // namespace rngaudit::input
