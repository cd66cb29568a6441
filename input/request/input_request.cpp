#include "input/request/input_request.hpp"

#include <fmt/format.h>

#include <charconv>

#include "support/error.hpp"

namespace rngaudit::input {

void refuse_table_options(const InputRequest& request, std::string_view format) {
  const char* const flag = request.options.column ? "--column" : "--decimal";
  if (request.options.column || request.options.decimal) {
    throw Error(
        fmt::format("{} has no meaning for input in the format '{}'. Leave it out.", flag, format));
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
