#include "input/request/input_request.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "engines/declared_domain.hpp"
#include "support/error.hpp"
#include "support/suggest.hpp"

namespace rngaudit {
namespace {

void parse_format(const std::string& name, InputRequest& request) {
  std::vector<std::string> names(kFormatNames.begin(), kFormatNames.end());
  if (const auto found = std::ranges::find(names, name); found != names.end()) {
    request.format = static_cast<Format>(found - names.begin());
    return;
  }
  for (const int bytes : {1, 2, 4, 8}) {
    if (names.emplace_back(fmt::format("raw{}", 8 * bytes)) != name) continue;
    request.format = Format::kRaw;
    request.reading.word_bytes = bytes;
    return;
  }
  throw Error(fmt::format("unknown input format '{}'. {} The formats are {}.", name,
                          suggest_nearest(name, names), fmt::join(names, ", ")));
}

}  // namespace

InputRequest parse_input_request(const SourceOptions& options) {
  InputRequest request{.options = options, .domain = declared_domain(options)};
  if (options.format && *options.format != "auto") parse_format(*options.format, request);
  if (const auto& mark = options.decimal) {
    if (*mark != "point" && *mark != "comma") {
      throw Error(fmt::format("--decimal cannot be '{}'. Give 'point' or 'comma'.", *mark));
    }
    request.decimal_mark = *mark == "point" ? '.' : ',';
  }
  return request;
}

void refuse_table_options(const InputRequest& request, Format format) {
  const char* const flag = request.options.column ? "--column" : "--decimal";
  if (request.options.column || request.options.decimal) {
    throw Error(fmt::format("{} has no meaning for input in the format '{}'. Leave it out.", flag,
                            name_of(format)));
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

}  // namespace rngaudit
