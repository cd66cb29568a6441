#include "input/parse_request.hpp"

#include <fmt/core.h>

#include "engines/declared_domain.hpp"
#include "input/registry.hpp"
#include "support/error.hpp"

namespace rngaudit::input {

InputRequest parse_input_request(const engines::SourceOptions& options) {
  InputRequest request{.options = options, .domain = engines::declared_domain(options)};
  if (options.format && *options.format != "auto") {
    const auto [format, word_bytes] = find_format(*options.format);
    request.format = {format.name, format.values};
    request.reading.word_bytes = word_bytes;
  }
  if (const auto& mark = options.decimal) {
    if (*mark != "point" && *mark != "comma") {
      throw Error(fmt::format("--decimal cannot be '{}'. Give 'point' or 'comma'.", *mark));
    }
    request.decimal_mark = *mark == "point" ? '.' : ',';
  }
  return request;
}

}  // namespace rngaudit::input
