#include "input/open_input.hpp"

#include <fmt/core.h>

#include <array>

#include "input/containers/gzip.hpp"
#include "input/encodings/text_encoding.hpp"
#include "input/formats/decode_text.hpp"
#include "input/formats/npy.hpp"
#include "input/values/number_source.hpp"
#include "support/error.hpp"

namespace rngaudit {
namespace {

// Bytes of these kinds would be tested as they are, and the verdict would be on the container.
void refuse_container(const ByteReader& reader, std::string_view sample) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 8> kContainers = {{
      {"PK\x03\x04", "a zip archive or a spreadsheet. Unpack it, or save the sheet as CSV"},
      {"\xd0\xcf\x11\xe0", "an Office file. Save the sheet as CSV"},
      {"\xfd\x37zXZ", "compressed with xz. Pipe it in: xz -dc FILE | rngaudit test -"},
      {"\x28\xb5\x2f\xfd", "compressed with zstd. Pipe it in: zstd -dc FILE | rngaudit test -"},
      {"BZh91AY&", "compressed with bzip2. Pipe it in: bzip2 -dc FILE | rngaudit test -"},
      {"%PDF-", "a PDF document. Copy its numbers into a text file"},
      {"{\\rtf", "rich text. Save it as plain text"},
      {"\x7f\x45LF", "a program or a library. Write exec:./PROGRAM or plugin:LIBRARY"},
  }};
  for (const auto& [magic, what] : kContainers) {
    if (!sample.starts_with(magic)) continue;
    throw Error(
        fmt::format("{} is {}. To test its own bytes, give --format raw.", reader.name(), what));
  }
}

ByteReader decompressed(ByteReader reader, const Cancelled& cancelled, SourceInfo& info) {
  constexpr int kMostLayers = 4;
  for (int layers = 0; starts_as_gzip(reader.peek(kSniffedBytes, cancelled)); ++layers) {
    std::string name = reader.name();
    if (layers == kMostLayers) {
      throw Error(fmt::format("{} is gzip within gzip, more than {} deep. Unpack it first.", name,
                              kMostLayers));
    }
    if (layers == 0) info.notes.emplace_back("The input is gzip, and is decompressed first.");
    reader = ByteReader(open_gzip(std::move(reader)), std::move(name));
  }
  return reader;
}

// Absent for text, whose format needs a closer look.
std::optional<Format> detect_binary_format(const ByteReader& reader, std::string_view sample,
                                           const InputRequest& request) {
  if (sample.starts_with(kNpyMagic)) return Format::kNpy;
  refuse_container(reader, sample);
  if (detect_encoding(sample)) return {};
  const auto reals = request.options.bits ? std::nullopt : detect_binary_reals(sample);
  return reals.value_or(Format::kRaw);
}

std::unique_ptr<InputSource> open_requested(ByteReader reader, InputRequest request,
                                            SourceInfo info) {
  Decoded decoded = decode_input(std::move(reader), request, info);
  if (auto* words = std::get_if<DecodedWords>(&decoded)) {
    return open_raw(std::move(words->bytes), words->layout, std::move(info),
                    request.options.cancelled);
  }
  return open_uniform_numbers(std::move(std::get<1>(decoded)), request, std::move(info));
}

}  // namespace

Decoded decode_input(ByteReader reader, InputRequest& request, SourceInfo& info) {
  const Cancelled& cancelled = request.options.cancelled;
  reader = decompressed(std::move(reader), cancelled, info);
  const std::string_view sample = reader.peek(kSniffedBytes, cancelled);
  if (sample.empty() && reader.failure()) std::rethrow_exception(reader.failure());
  if (sample.empty() && reader.ended()) {
    throw Error(
        fmt::format("{} is empty. Check that the numbers were written to it.", reader.name()));
  }
  // An input that was interrupted before its first byte has no format to find.
  const auto format = sample.empty()   ? Format::kRaw
                      : request.format ? request.format
                                       : detect_binary_format(reader, sample, request);
  if (format == Format::kNpy) {
    info.format = name_of(*format);
    const ArrayLayout layout = read_npy_header(reader, request, info);
    return read_array(std::move(reader), layout);
  }
  if (format != Format::kRaw && format != Format::kF32 && format != Format::kF64) {
    return decode_text(std::move(reader), request, info);
  }
  info.format = name_of(*format);
  if (!sample.empty()) refuse_table_options(request, *format);
  if (format == Format::kRaw) {
    return DecodedWords{std::move(reader), {request.reading.word_bytes, request.domain}};
  }
  const ArrayLayout layout{.item_bytes = format == Format::kF32 ? 4U : 8U};
  if (const auto size = reader.size()) info.length = *size / layout.item_bytes;
  return read_array(std::move(reader), layout);
}

std::unique_ptr<InputSource> open_input(ByteReader reader, SourceInfo info,
                                        const SourceOptions& options) {
  return open_requested(std::move(reader), parse_input_request(options), std::move(info));
}

std::unique_ptr<InputSource> open_input_like(ByteReader reader, const InputSource& earlier,
                                             const SourceOptions& options) {
  SourceOptions settled = options;
  settled.format = earlier.info().format;
  InputRequest request = parse_input_request(settled);
  request.reading = earlier.reading();
  request.domain = earlier.info().domain;
  request.is_repeat = true;
  return open_requested(std::move(reader), request, {.spec = earlier.info().spec});
}

std::unique_ptr<InputSource> open_plain_words(ByteReader reader, int word_bytes, SourceInfo info,
                                              const SourceOptions& options) {
  const InputRequest request = parse_input_request(options);
  refuse_table_options(request, Format::kRaw);
  if (request.format.value_or(Format::kRaw) != Format::kRaw ||
      request.reading.word_bytes.value_or(word_bytes) != word_bytes) {
    throw Error(fmt::format("'{}' is always raw words of {} bits. For another format, write '-'.",
                            info.spec, 8 * word_bytes));
  }
  const std::string_view sample = reader.peek(kSniffedBytes, options.cancelled);
  if (sample.size() >= 64 && (starts_as_gzip(sample) || detect_encoding(sample))) {
    info.notes.push_back(
        fmt::format("The input looks like text or gzip, but '{}' takes its bytes as they are; '-' "
                    "decodes them.",
                    info.spec));
  }
  info.format = name_of(Format::kRaw);
  return open_raw(std::move(reader), {word_bytes, request.domain}, std::move(info),
                  options.cancelled);
}

}  // namespace rngaudit
