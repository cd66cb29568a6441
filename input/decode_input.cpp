#include "input/decode_input.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engines/note_kinds.hpp"
#include "input/containers/foreign_files.hpp"
#include "input/encodings/text_encoding.hpp"
#include "input/formats/dump.hpp"
#include "input/registry.hpp"
#include "input/rows/detect_rows.hpp"
#include "input/text/log_pattern.hpp"
#include "support/error.hpp"

namespace rngaudit::input {
namespace {

// Plain `--format raw` is the way to test a container's own bytes, but gzip is always taken off.
bool is_wanted_packed(const Container& container, const InputRequest& request) {
  return request.format && request.format->name == "raw" && !request.reading.word_bytes &&
         request.options.members.empty() && container.name != "gzip";
}

engines::ByteReader unpacked(engines::ByteReader reader, InputRequest& request,
                             engines::SourceInfo& info) {
  constexpr std::size_t kMostLayers = 4;
  Unpacking unpacking{request, info};
  while (const auto container =
             detect_container(reader.peek(kSniffedBytes, request.options.cancelled))) {
    const NoteValue which{"container", disclosed(std::string(container->name))};
    if (is_wanted_packed(*container, request)) {
      info.notes.push_back({notes::kLeftPacked, {which}});
      break;
    }
    const std::string name = reader.name();
    const Note note(notes::kDecompressed, {which});
    if (std::ranges::count(info.notes, note) == 0) info.notes.push_back(note);
    if (++unpacking.layers <= kMostLayers) reader = container->open(std::move(reader), unpacking);
    if (unpacking.layers > kMostLayers) {
      throw Error(disclosed(
          fmt::format("{} has {} within other containers, more than {} deep. Unpack it first.",
                      name, container->name, kMostLayers)));
    }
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

void sample_lines(Input& input) {
  input.sample = input.reader.peek(kLayoutSampleBytes, input.request.options.cancelled);
  const bool is_short = input.sample.size() < kLayoutSampleBytes;
  input.lines = content_lines(input.sample, input.reader.ended() && is_short);
  if (!input.lines.empty()) return;
  if (input.reader.failure()) std::rethrow_exception(input.reader.failure());
  throw Error(disclosed(
      fmt::format("{} has no numbers{}, only blank lines and comments. Check how it was written.",
                  input.reader.name(), is_short ? "" : " in its first 64 KiB")));
}

// A text with a header of its own is what that says. Any other may be a dump, hold rows, or be
// wrapped in a log, whose values are then a text like any other.
Decoded decode_lines(Input& input, const std::optional<InputFormat>& declared) {
  const bool has_header = std::ranges::any_of(input_formats(), [&](const InputFormat& format) {
    return format.evidence == Evidence::kHeader &&
           (declared ? declared->name == format.name : format.recognises(input));
  });
  if (!has_header && !input.request.wants_rows()) {
    if (const auto dump = find_dump(input)) return open_dump(input, *dump);
  }
  if (auto rows = open_rows(input)) return rows;
  sample_lines(input);
  if (!has_header) {
    if (const auto log = detect_log(input.lines, input.request, input.reader.name())) {
      input.add_notes(log->notes);
      input.info.traits.infer(engines::Trait::kColumn);
      if (log->takes_column) input.request.options.column.reset();
      input.reader = values_of_log(std::move(input.reader), *log);
      sample_lines(input);
      if (log->has_several_fields) input.request.options.column = "all";
    }
  }
  return decode_as(declared ? *declared : detect_format(input, /*is_text=*/true), input);
}

Decoded decode_text(Input& input, const std::optional<InputFormat>& declared) {
  const TextEncoding encoding = detect_encoding(input.sample).value_or(TextEncoding());
  input.reader = as_plain_text(std::move(input.reader), encoding, input.request.options.cancelled);
  sample_lines(input);
  const std::exception_ptr failure = input.reader.failure();
  try {
    return decode_lines(input, declared);
  } catch (const Error&) {
    // Text that makes no sense because its source broke down is not the news.
    if (failure) std::rethrow_exception(failure);
    throw;
  }
}

Decoded decode_unpacked(Input& input) {
  // An input that was interrupted before its first byte has no format to find.
  if (input.sample.empty()) return decode_as(find_format("raw").format, input);
  if (input.request.format) {
    const InputFormat declared = find_format(std::string(input.request.format->name)).format;
    return declared.is_text ? decode_text(input, declared) : decode_as(declared, input);
  }
  const InputFormat binary = detect_format(input, /*is_text=*/false);
  if (binary.evidence == Evidence::kSignature) return decode_as(binary, input);
  refuse_foreign_file(input.reader.name(), input.sample);
  return detect_encoding(input.sample) ? decode_text(input, {}) : decode_as(binary, input);
}

void refuse_unused_options(const Decoded& decoded, const InputRequest& request,
                           const std::string& name, const std::string& format) {
  if (!request.options.members.empty()) {
    throw Error(
        disclosed(fmt::format("{} has no members to choose {} from. Leave out that --member.", name,
                              quoted_name(request.options.members[0]))));
  }
  if (request.wants_rows() &&
      !std::holds_alternative<std::unique_ptr<engines::RowReader>>(decoded)) {
    throw Error(disclosed(
        fmt::format("--as {} needs text, and {} is in the format '{}'. Write one row on each line.",
                    *request.options.as, name, format)));
  }
  if (request.options.endian && !std::holds_alternative<DecodedWords>(decoded) && format != "f32" &&
      format != "f64") {
    throw Error(disclosed(fmt::format(
        "--endian has no meaning for input in the format '{}'. Leave it out.", format)));
  }
}

}  // namespace

std::optional<Container> detect_container(std::string_view sample) {
  for (const Container& container : input_containers()) {
    if (container.recognises(sample)) return container;
  }
  return {};
}

Decoded decode_input(engines::ByteReader reader, InputRequest& request, engines::SourceInfo& info,
                     std::vector<OtherReading>& others) {
  const engines::Cancelled& cancelled = request.options.cancelled;
  declare_traits(request, info.traits);
  info.traits.infer(engines::Trait::kFormat);
  info.traits.infer(engines::Trait::kKind);
  reader = reading_data([&] { return unpacked(std::move(reader), request, info); });
  const std::string_view sample = reader.peek(kSniffedBytes, cancelled);
  if (sample.empty() && reader.failure()) std::rethrow_exception(reader.failure());
  if (sample.empty() && reader.ended()) {
    throw Error(disclosed(
        fmt::format("{} is empty. Check that the numbers were written to it.", reader.name())));
  }
  const std::string name = reader.name();
  Input input{.reader = std::move(reader),
              .sample = sample,
              .request = request,
              .info = info,
              .others = others};
  Decoded decoded = reading_data([&] { return decode_unpacked(input); });
  if (!sample.empty()) refuse_unused_options(decoded, request, name, info.format);
  return decoded;
}

}  // namespace rngaudit::input
