#include "input/formats/format.hpp"

namespace rngaudit::input {
namespace {

Decoded decode_raw(Input& input) {
  if (!input.sample.empty()) refuse_table_options(input.request, input.info.format);
  return DecodedWords{
      std::move(input.reader),
      {input.request.reading.word_bytes, input.request.domain, input.request.reading.big_endian}};
}

}  // namespace

InputFormat raw_format() {
  return {.name = "raw",
          .values = FormatValues::kWords,
          .has_word_sizes = true,
          .evidence = Evidence::kNone,
          .recognises = [](const Input&) { return true; },
          .decode = decode_raw};
}

}  // namespace rngaudit::input
