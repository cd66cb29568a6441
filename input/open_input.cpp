#include "input/open_input.hpp"

#include <fmt/core.h>

#include "input/decode_input.hpp"
#include "input/encodings/text_encoding.hpp"
#include "input/parse_request.hpp"
#include "input/values/number_source.hpp"
#include "support/error.hpp"

namespace rngaudit::input {
namespace {

std::unique_ptr<InputSource> open_requested(engines::ByteReader reader, InputRequest request,
                                            engines::SourceInfo info) {
  Decoded decoded = decode_input(std::move(reader), request, info);
  if (auto* words = std::get_if<DecodedWords>(&decoded)) {
    return open_raw(std::move(words->bytes), words->layout, std::move(info),
                    request.options.cancelled);
  }
  return open_uniform_numbers(std::move(std::get<1>(decoded)), request, std::move(info));
}

}  // namespace

std::unique_ptr<InputSource> open_input(engines::ByteReader reader, engines::SourceInfo info,
                                        const engines::SourceOptions& options) {
  return open_requested(std::move(reader), parse_input_request(options), std::move(info));
}

std::unique_ptr<InputSource> open_input_like(engines::ByteReader reader, const InputSource& earlier,
                                             const engines::SourceOptions& options) {
  engines::SourceOptions settled = options;
  settled.format = earlier.info().format;
  InputRequest request = parse_input_request(settled);
  request.reading = earlier.reading();
  request.domain = earlier.info().domain;
  request.is_repeat = true;
  return open_requested(std::move(reader), request, {.spec = earlier.info().spec});
}

std::unique_ptr<InputSource> open_plain_words(engines::ByteReader reader, int word_bytes,
                                              engines::SourceInfo info,
                                              const engines::SourceOptions& options) {
  const InputRequest request = parse_input_request(options);
  info.format = "raw";
  refuse_table_options(request, info.format);
  if ((request.format && request.format->name != info.format) ||
      request.reading.word_bytes.value_or(word_bytes) != word_bytes) {
    throw Error(fmt::format("'{}' is always raw words of {} bits. For another format, write '-'.",
                            info.spec, 8 * word_bytes));
  }
  const std::string_view sample = reader.peek(kSniffedBytes, options.cancelled);
  const auto container = detect_container(sample);
  if (sample.size() >= 64 && (container || detect_encoding(sample))) {
    info.notes.push_back(
        fmt::format("The input looks like text or {}, but '{}' takes its bytes as they are; '-' "
                    "decodes them.",
                    container ? container->name : "gzip", info.spec));
  }
  return open_raw(std::move(reader), {word_bytes, request.domain}, std::move(info),
                  options.cancelled);
}

}  // namespace rngaudit::input
