#include "input/open_input.hpp"

#include <fmt/format.h>

#include "engines/declared_domain.hpp"
#include "engines/note_kinds.hpp"
#include "input/decode_input.hpp"
#include "input/encodings/text_encoding.hpp"
#include "input/formats/number_array.hpp"
#include "input/kept_input.hpp"
#include "input/parse_request.hpp"
#include "input/values/number_source.hpp"
#include "input/values/row_values.hpp"
#include "support/error.hpp"

namespace rngaudit::input {
namespace {

std::unique_ptr<InputSource> open_words(DecodedWords words, const InputRequest& request,
                                        engines::SourceInfo info) {
  const engines::Cancelled& cancelled = request.options.cancelled;
  if (request.wants_reals) {
    throw Error(disclosed(
        fmt::format("{} is read as words, so --range and --step must be whole numbers. For binary "
                    "reals, give --format f32 or --format f64.",
                    words.bytes.name())));
  }
  if (!request.options.step)
    return open_raw(std::move(words.bytes), words.layout, std::move(info), cancelled);
  const WordLayout layout = settle_words(words.bytes, words.layout, info, cancelled);
  auto numbers =
      read_array(std::move(words.bytes), {.kind = layout.domain.low < 0 ? 'i' : 'u',
                                          .item_bytes = static_cast<std::size_t>(layout.word_bytes),
                                          .big_endian = layout.big_endian});
  return open_uniform_numbers(std::move(numbers), request, std::move(info));
}

// `others` takes the formats that a guess may have missed.
std::unique_ptr<InputSource> open_requested(engines::ByteReader reader, InputRequest request,
                                            engines::SourceInfo info,
                                            std::vector<OtherReading>& others) {
  Decoded decoded = decode_input(std::move(reader), request, info, others);
  return reading_data([&] {
    if (auto* words = std::get_if<DecodedWords>(&decoded))
      return open_words(std::move(*words), request, std::move(info));
    if (auto* rows = std::get_if<std::unique_ptr<engines::RowReader>>(&decoded))
      return open_row_values(std::move(*rows), std::move(info));
    return open_uniform_numbers(std::move(std::get<1>(decoded)), request, std::move(info));
  });
}

InputRequest request_for(engines::SourceOptions options, const OtherReading& other) {
  if (other.format) options.format = other.format;
  if (other.bits) options.bits = other.bits;
  if (other.range && !other.range_is_inferred) options.range = other.range;
  if (other.step) options.step = other.step;
  InputRequest request = parse_input_request(options);
  if (other.range_is_inferred)
    request.reading.seen_range =
        engines::declared_domain({.bits = other.bits, .range = other.range});
  return request;
}

class OpenedInput final : public InputSource, public Rereadable, public engines::SourceWrapper {
 public:
  OpenedInput(engines::ByteReader reader, const engines::SourceInfo& info,
              const engines::SourceOptions& options)
      : kept_(reader),
        first_info_(info),
        options_(options),
        source_(open_requested(std::move(reader), parse_input_request(options), info,
                               other_formats_)) {}

  const engines::SourceInfo& info() const override { return source_->info(); }
  engines::Source& wrapped() const override { return *source_; }
  Reading reading() const override { return source_->reading(); }
  std::uint64_t position() const override { return source_->position(); }
  bool is_kept_whole() const override { return kept_.is_whole(); }

  std::size_t fill(std::span<std::uint64_t> values, const engines::Cancelled& cancelled) override {
    return source_->fill(values, cancelled);
  }

  std::optional<std::size_t> fill_narrow(std::span<std::byte> bytes,
                                         const engines::Cancelled& cancelled) override {
    return source_->fill_narrow(bytes, cancelled);
  }

  engines::InputPlace trace(std::uint64_t first, std::uint64_t last) const override {
    return source_->trace(first, last);
  }

  std::vector<OtherReading> other_readings() const override {
    std::vector<OtherReading> others = other_formats_;
    for (OtherReading& other : source_->other_readings()) others.push_back(std::move(other));
    return others;
  }

  std::unique_ptr<InputSource> reread(const OtherReading* other,
                                      const engines::Cancelled& cancelled) const override {
    InputRequest request = request_for(options_, other != nullptr ? *other : OtherReading());
    request.options.cancelled = cancelled;
    std::vector<OtherReading> unused;
    return open_requested(kept_.reopen(), request, first_info_, unused);
  }

 private:
  KeptInput kept_;
  engines::SourceInfo first_info_;
  engines::SourceOptions options_;
  std::vector<OtherReading> other_formats_;
  std::unique_ptr<InputSource> source_;
};

}  // namespace

std::unique_ptr<InputSource> open_input(engines::ByteReader reader, const engines::SourceInfo& info,
                                        const engines::SourceOptions& options) {
  return std::make_unique<OpenedInput>(std::move(reader), info, options);
}

std::unique_ptr<InputSource> open_input_like(engines::ByteReader reader, const InputSource& earlier,
                                             const engines::SourceOptions& options) {
  engines::SourceOptions settled = options;
  settled.format = earlier.info().format;
  InputRequest request = parse_input_request(settled);
  request.reading = earlier.reading();
  // Words with a --step are numbers, and their own range tells their size.
  if (!request.options.step || !request.declares(FormatValues::kWords))
    request.domain = earlier.info().domain;
  request.is_repeat = true;
  std::vector<OtherReading> unused;
  return open_requested(std::move(reader), request, {.spec = earlier.info().spec}, unused);
}

std::unique_ptr<InputSource> open_plain_words(engines::ByteReader reader, int word_bytes,
                                              engines::SourceInfo info,
                                              const engines::SourceOptions& options) {
  const InputRequest request = parse_input_request(options);
  info.format = "raw";
  declare_traits(request, info.traits);
  info.traits.declare(engines::Trait::kFormat);
  info.traits.declare(engines::Trait::kWordSize);
  refuse_table_options(request, info.format);
  if (request.wants_rows())
    throw Error(
        disclosed(fmt::format("'{}' is always raw words. For --as, write '-'.", info.spec)));
  if (!options.members.empty())
    throw Error(
        disclosed(fmt::format("'{}' unpacks nothing. For --member, write '-'.", info.spec)));
  if ((request.format && request.format->name != info.format) ||
      request.reading.word_bytes.value_or(word_bytes) != word_bytes) {
    throw Error(
        disclosed(fmt::format("'{}' is always raw words of {} bits. For another format, write '-'.",
                              info.spec, 8 * word_bytes)));
  }
  const std::string_view sample = reader.peek(kSniffedBytes, options.cancelled);
  const auto container = detect_container(sample);
  if (sample.size() >= 64 && (container || detect_encoding(sample))) {
    info.notes.push_back(
        {notes::kLeftUndecoded,
         {{"container", disclosed(std::string(container ? container->name : "gzip"))},
          {"source", disclosed(info.spec)}}});
  }
  return reading_data([&] {
    return open_words({std::move(reader),
                       {word_bytes, request.domain, request.reading.big_endian.value_or(false)}},
                      request, std::move(info));
  });
}

}  // namespace rngaudit::input
