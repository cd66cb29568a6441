#include "input/formats/table.hpp"
#include "input/text/json_reader.hpp"

namespace rngaudit::input {
namespace {

std::string_view text_after_comments(const Input& input) {
  return input.sample.substr(input.lines[0].text.data() - input.sample.data());
}

bool has_json_object(const Input& input) { return starts_json_object(text_after_comments(input)); }

Decoded decode_json(Input& input) {
  if (!has_json_object(input)) return open_table(input);
  const std::string_view text = text_after_comments(input);
  return read_json(std::move(input.reader), input.lines[0], text, input.request, input.info);
}

}  // namespace

InputFormat json_format() {
  return {.name = "json",
          .is_text = true,
          .evidence = Evidence::kHeader,
          .recognises = has_json_object,
          .decode = decode_json};
}

}  // namespace rngaudit::input
