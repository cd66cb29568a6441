#include "input/decode_input.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "input/containers/foreign_files.hpp"
#include "input/encodings/text_encoding.hpp"
#include "input/registry.hpp"
#include "support/error.hpp"

namespace rngaudit::input {
namespace {

engines::ByteReader unpacked(engines::ByteReader reader, const engines::Cancelled& cancelled,
                             engines::SourceInfo& info) {
  constexpr std::size_t kMostLayers = 4;
  std::vector<std::string_view> layers;
  while (const auto container = detect_container(reader.peek(kSniffedBytes, cancelled))) {
    if (layers.size() == kMostLayers) {
      throw Error(fmt::format("{} is {} within {}, more than {} deep. Unpack it first.",
                              reader.name(), container->name, layers.back(), kMostLayers));
    }
    if (std::ranges::count(layers, container->name) == 0) {
      info.notes.push_back(
          fmt::format("The input is {}, and is decompressed first.", container->name));
    }
    layers.push_back(container->name);
    reader = container->open(std::move(reader));
  }
  return reader;
}

InputFormat detect_format(const Input& input, bool is_text) {
  std::vector<InputFormat> formats = input_formats();
  std::ranges::stable_sort(formats, {}, &InputFormat::evidence);
  // There is always one: "dec" takes any text, and "raw" any bytes.
  return *std::ranges::find_if(formats, [&](const InputFormat& format) {
    return format.is_text == is_text && format.recognises != nullptr && format.recognises(input);
  });
}

Decoded decode_as(const InputFormat& format, Input& input) {
  input.info.format = format.name;
  return format.decode(input);
}

Decoded decode_text(Input& input, const std::optional<InputFormat>& declared) {
  const engines::Cancelled& cancelled = input.request.options.cancelled;
  const TextEncoding encoding = detect_encoding(input.sample).value_or(TextEncoding());
  input.reader = as_plain_text(std::move(input.reader), encoding, cancelled);
  input.sample = input.reader.peek(kLayoutSampleBytes, cancelled);
  const bool is_short = input.sample.size() < kLayoutSampleBytes;
  const std::exception_ptr failure = input.reader.failure();
  try {
    input.lines = content_lines(input.sample, input.reader.ended() && is_short);
    if (input.lines.empty()) {
      throw Error(fmt::format(
          "{} has no numbers{}, only blank lines and comments. Check how it was written.",
          input.reader.name(), is_short ? "" : " in its first 64 KiB"));
    }
    return decode_as(declared ? *declared : detect_format(input, /*is_text=*/true), input);
  } catch (const Error&) {
    // Text that makes no sense because its source broke down is not the news.
    if (failure) std::rethrow_exception(failure);
    throw;
  }
}

}  // namespace

std::optional<Container> detect_container(std::string_view sample) {
  for (const Container& container : input_containers()) {
    if (container.recognises(sample)) return container;
  }
  return {};
}

Decoded decode_input(engines::ByteReader reader, InputRequest& request, engines::SourceInfo& info) {
  const engines::Cancelled& cancelled = request.options.cancelled;
  reader = unpacked(std::move(reader), cancelled, info);
  const std::string_view sample = reader.peek(kSniffedBytes, cancelled);
  if (sample.empty() && reader.failure()) std::rethrow_exception(reader.failure());
  if (sample.empty() && reader.ended()) {
    throw Error(
        fmt::format("{} is empty. Check that the numbers were written to it.", reader.name()));
  }
  Input input{.reader = std::move(reader), .sample = sample, .request = request, .info = info};
  // An input that was interrupted before its first byte has no format to find.
  if (sample.empty()) return decode_as(find_format("raw").format, input);
  if (request.format) {
    const InputFormat declared = find_format(std::string(request.format->name)).format;
    return declared.is_text ? decode_text(input, declared) : decode_as(declared, input);
  }
  const InputFormat binary = detect_format(input, /*is_text=*/false);
  if (binary.evidence == Evidence::kSignature) return decode_as(binary, input);
  refuse_foreign_file(input.reader.name(), sample);
  return detect_encoding(sample) ? decode_text(input, {}) : decode_as(binary, input);
}

}  // namespace rngaudit::input
