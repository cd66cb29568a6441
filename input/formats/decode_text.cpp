#include "input/formats/decode_text.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engines/generator_error.hpp"
#include "input/encodings/text_encoding.hpp"
#include "input/text/cells.hpp"
#include "input/text/json_reader.hpp"
#include "input/text/symbol_layout.hpp"
#include "input/text/text_reader.hpp"

namespace rngaudit {
namespace {

class TextDecoder {
 public:
  TextDecoder(ByteReader reader, std::string_view sample, InputRequest& request, SourceInfo& info)
      : reader_(std::move(reader)),
        sample_(sample),
        lines_(content_lines(sample, reader_.ended() && sample.size() < kLayoutSampleBytes)),
        request_(request),
        info_(info) {}

  Decoded decode() {
    if (lines_.empty()) {
      throw Error(fmt::format(
          "{} has no numbers{}, only blank lines and comments. Check how it was written.",
          reader_.name(), sample_.size() < kLayoutSampleBytes ? "" : " in its first 64 KiB"));
    }
    const std::string_view text = sample_.substr(lines_[0].text.data() - sample_.data());
    if (may_be(Format::kDieharder) && (request_.format || has_dieharder_header())) {
      return decode_dieharder();
    }
    if (may_be(Format::kJson) && starts_json_object(text)) {
      info_.format = name_of(Format::kJson);
      return read_json(std::move(reader_), lines_[0], text, request_, info_);
    }
    if (auto layout = detect_symbols()) return open_symbols(*layout);
    return open_table();
  }

 private:
  bool may_be(Format format) const { return request_.format.value_or(format) == format; }

  std::optional<SymbolLayout> detect_symbols() const {
    if (request_.wants_numbers || request_.options.column || request_.decimal_mark) return {};
    std::optional<SymbolLayout> layout;
    if (may_be(Format::kHex)) layout = detect_hex_dump(lines_, request_, reader_.name());
    if (!layout && (may_be(Format::kBits) || may_be(Format::kDigits))) {
      layout = detect_digit_symbols(lines_, request_);
    }
    if (!layout && may_be(Format::kBase64)) layout = detect_base64(lines_, request_);
    return layout;
  }

  Decoded open_symbols(SymbolLayout& layout) {
    RawLayout words{request_.reading.word_bytes, request_.domain};
    if (layout.format == Format::kBits || layout.format == Format::kDigits) {
      const int most = layout.format == Format::kBits ? 1 : 9;
      const Domain domain = request_.domain.value_or(
          Domain::of_range(layout.least_digit, std::min(layout.most_digit, most)));
      if (domain.low < 0 || domain.low + domain.max > most) {
        throw Error(
            fmt::format("in the format '{}' each character is a value from 0 to {}. Leave out "
                        "--bits and --range.",
                        name_of(layout.format), most));
      }
      layout.least_digit = static_cast<int>(domain.low);
      layout.most_digit = static_cast<int>(domain.low + domain.max);
      words = {1, domain};
    }
    describe(layout.format, layout.notes);
    std::string name = reader_.name();
    ByteReader bytes(decode_symbols(std::move(reader_), layout), std::move(name));
    // A bad character is reported now, even if the run would stop before it.
    bytes.peek(request_.is_repeat ? 1 : std::size_t{1} << 20, request_.options.cancelled);
    if (const auto failure = bytes.failure()) {
      try {
        std::rethrow_exception(failure);
      } catch (const GeneratorError&) {
        if (bytes.window().empty()) throw;
      }
    }
    return DecodedWords{std::move(bytes), words};
  }

  Decoded open_table() {
    if (request_.format == Format::kBase64) refuse_table_options(request_, Format::kBase64);
    if (!request_.domain && request_.format == Format::kBits) request_.domain = Domain::of_bits(1);
    if (!request_.domain && request_.format == Format::kDigits) {
      request_.domain = Domain::of_range(0, 9);
    }
    const bool bare_hex =
        request_.format == Format::kHex || (!request_.format && looks_hexadecimal(lines_));
    const TableLayout layout = detect_table_layout(lines_, bare_hex, request_, reader_.name());
    const std::string_view first = trimmed(lines_[0].text);
    const bool is_array = first.starts_with('[') && !layout.column && !layout.index_column;
    const std::string_view row = layout.start.text;
    const bool hex = bare_hex || row.find("0x") != row.npos || row.find("0X") != row.npos;
    describe(request_.format.value_or(layout.column && layout.width > 1 && !bare_hex ? Format::kCsv
                                      : hex                                          ? Format::kHex
                                      : is_array                                     ? Format::kJson
                                                 : Format::kDec),
             layout.notes);
    if (layout.column) return read_column(std::move(reader_), layout);
    return read_list(std::move(reader_), layout, is_array);
  }

  std::optional<std::string_view> header_entry(std::string_view key) const {
    for (const Line& line : std::span(lines_).first(std::min<std::size_t>(lines_.size(), 3))) {
      const std::string_view text = trimmed(line.text);
      if (text.starts_with(key)) return trimmed(text.substr(key.size()));
    }
    return {};
  }

  bool has_dieharder_header() const { return header_entry("type:") && header_entry("numbit:"); }

  Decoded decode_dieharder() {
    refuse_table_options(request_, Format::kDieharder);
    const auto type = header_entry("type:");
    const auto numbit = parse_plain_cell(header_entry("numbit:").value_or(""), {});
    const Int128 bits = numbit ? to_integer(*numbit).value_or(0) : 0;
    const auto values = std::ranges::find_if(
        lines_, [](const Line& line) { return line.text.find(':') == std::string_view::npos; });
    if (!type || type->size() != 1 || !is_among((*type)[0], "diuxXfeg") || bits < 1 || bits > 64 ||
        values == lines_.end()) {
      throw Error(
          fmt::format("{} needs dieharder's header, 'type: d' (or i, u, x, f), 'count: N' and "
                      "'numbit: N' with 1 to 64 bits, and then its values.",
                      reader_.name()));
    }
    if (!request_.domain) request_.domain = Domain::of_bits(static_cast<int>(bits));
    describe(Format::kDieharder, {});
    return read_list(std::move(reader_),
                     {.start = *values, .style = {.hex = is_among((*type)[0], "xX")}}, false);
  }

  void describe(Format format, const std::vector<std::string>& notes) {
    info_.format = name_of(format);
    info_.notes.insert(info_.notes.end(), notes.begin(), notes.end());
  }

  ByteReader reader_;
  std::string_view sample_;
  std::vector<Line> lines_;
  InputRequest& request_;
  SourceInfo& info_;
};

}  // namespace

Decoded decode_text(ByteReader reader, InputRequest& request, SourceInfo& info) {
  const Cancelled& cancelled = request.options.cancelled;
  const auto encoding = detect_encoding(reader.peek(kSniffedBytes, cancelled));
  reader = as_plain_text(std::move(reader), encoding.value_or(TextEncoding()), cancelled);
  const std::string_view sample = reader.peek(kLayoutSampleBytes, cancelled);
  const std::exception_ptr failure = reader.failure();
  try {
    return TextDecoder(std::move(reader), sample, request, info).decode();
  } catch (const Error&) {
    // Text that makes no sense because its source broke down is not the news.
    if (failure) std::rethrow_exception(failure);
    throw;
  }
}

}  // namespace rngaudit
