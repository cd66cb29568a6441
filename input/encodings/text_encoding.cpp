#include "input/encodings/text_encoding.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "input/text/lines.hpp"
#include "support/error.hpp"

namespace rngaudit::input {
namespace {

// How a terminal's control sequences start, such as those for colours.
constexpr std::string_view kColourCode = "\x1b[";

std::uint32_t code_unit(const char* bytes, const TextEncoding& encoding) {
  std::uint32_t unit = 0;
  for (std::size_t i = 0; i < encoding.unit_bytes; ++i) {
    const std::size_t at = encoding.big_endian ? i : encoding.unit_bytes - 1 - i;
    unit = unit << 8 | static_cast<unsigned char>(bytes[at]);
  }
  return unit;
}

bool is_surrogate(std::uint32_t unit) { return unit >= 0xd800 && unit < 0xe000; }

// Returns the number of bytes written, at most 4.
std::size_t put_utf8(std::uint32_t character, char* bytes) {
  constexpr std::array<std::uint32_t, 4> kLeads = {0, 0xc0, 0xe0, 0xf0};
  const std::size_t more = character < 0x80      ? 0
                           : character < 0x800   ? 1
                           : character < 0x10000 ? 2
                                                 : 3;
  for (std::size_t i = more; i > 0; --i, character >>= 6) {
    bytes[i] = static_cast<char>(0x80 | (character & 0x3f));
  }
  bytes[0] = static_cast<char>(kLeads[more] | character);
  return more + 1;
}

bool is_ascii_text(std::uint32_t unit) {
  return (unit >= ' ' && unit < 0x7f) || unit == '\t' || unit == '\n' || unit == '\r';
}

// A title in a code page or a stray control character must not turn text into raw bytes.
bool is_narrow_text(std::string_view sample) {
  std::size_t controls = 0;
  std::size_t malformed = 0;
  for (std::size_t at = 0; at < sample.size();) {
    const auto byte = static_cast<unsigned char>(sample[at]);
    const std::size_t length = utf8_length(sample.substr(at));
    if (length == 0 && !is_ascii_text(byte) && !sample.substr(at).starts_with(kColourCode))
      ++(byte < 0x80 ? controls : malformed);
    at += std::max<std::size_t>(length, 1);
  }
  return controls <= sample.size() / 64 && malformed <= sample.size() / 8;
}

bool is_wide_text(std::string_view sample, const TextEncoding& encoding) {
  const std::size_t units = sample.size() / encoding.unit_bytes;
  std::size_t ascii = 0;
  std::size_t breaks = 0;
  for (std::size_t i = 0; i < units; ++i) {
    const std::uint32_t unit = code_unit(sample.data() + i * encoding.unit_bytes, encoding);
    ascii += is_ascii_text(unit) ? 1 : 0;
    breaks += unit == '\n' ? 1 : 0;
  }
  if (encoding.mark_bytes > 0) return 2 * ascii >= units;
  // Small integers in wide words must stay raw, so text without a mark has to be plain.
  return ascii == units && breaks >= 2 && 2 * breaks <= units &&
         sample.find_first_of("0123456789") != sample.npos;
}

class PlainTextStream final : public engines::ByteStream {
 public:
  PlainTextStream(engines::ByteReader reader, const TextEncoding& encoding)
      : reader_(std::move(reader)), encoding_(encoding) {}

  // ByteReader asks for far more than the three bytes that a unit can give.
  std::optional<std::size_t> read(std::span<char> bytes,
                                  const engines::Cancelled& cancelled) override {
    std::size_t count = 0;
    for (const std::uint64_t start = reader_.position(); count == 0;) {
      if (reader_.position() - start > kLongestIdleBytes) {
        throw Error(
            disclosed(reader_.name() +
                      " passes the limit of 64 MiB of text without a value. Check the format."));
      }
      while (reader_.window().size() < encoding_.unit_bytes) {
        if (!reader_.extend(cancelled))
          return reader_.ended() ? std::optional(count) : std::nullopt;
      }
      while (reader_.window().size() >= encoding_.unit_bytes && count + 3 <= bytes.size()) {
        const std::uint32_t unit = code_unit(reader_.window().data(), encoding_);
        reader_.consume(encoding_.unit_bytes);
        if (is_in_control_sequence(unit)) continue;
        if (std::exchange(after_return_, unit == '\r') && unit == '\n') continue;
        count += put(unit == '\r' ? '\n' : unit, bytes.data() + count);
      }
    }
    return count;
  }

 private:
  // In ECMA-48, ESC [ is followed by parameters below @, and a last character from @ on. Other
  // sequences, such as ESC ( B, end at the first character from 0 on.
  bool is_in_control_sequence(std::uint32_t unit) {
    if (unit == 0x1b) {
      sequence_ends_from_ = '0';
      return true;
    }
    if (unit < ' ') sequence_ends_from_ = 0;
    if (sequence_ends_from_ == 0) return false;
    if (unit >= sequence_ends_from_)
      sequence_ends_from_ = unit == '[' && sequence_ends_from_ == '0' ? '@' : 0;
    return true;
  }

  // Characters beyond the basic plane can only be in titles, and become question marks.
  std::size_t put(std::uint32_t unit, char* bytes) const {
    if (encoding_.unit_bytes > 1) {
      return put_utf8(unit > 0xffff || is_surrogate(unit) ? '?' : unit, bytes);
    }
    bytes[0] = static_cast<char>(unit);
    return 1;
  }

  engines::ByteReader reader_;
  TextEncoding encoding_;
  bool after_return_ = false;
  std::uint32_t sequence_ends_from_ = 0;  // 0 outside a control sequence.
};

bool has_lone_return(std::string_view text) {
  for (std::size_t at = 0; (at = text.find('\r', at)) < text.size() - 1; ++at) {
    if (text[at + 1] != '\n' && text[at + 1] != '\r') return true;
  }
  return false;
}

}  // namespace

std::optional<TextEncoding> marked_encoding(std::string_view text) {
  for (const std::size_t unit_bytes : {4, 2}) {
    for (const bool big_endian : {false, true}) {
      const TextEncoding encoding{unit_bytes, big_endian, unit_bytes};
      if (text.size() >= unit_bytes && code_unit(text.data(), encoding) == 0xfeff) return encoding;
    }
  }
  return {};
}

std::optional<TextEncoding> detect_encoding(std::string_view sample) {
  // Random bytes can start like a mark.
  const auto marked = marked_encoding(sample);
  if (marked && is_wide_text(sample.substr(marked->mark_bytes), *marked)) return marked;
  for (const bool big_endian : {false, true}) {
    if (const TextEncoding bare{2, big_endian}; is_wide_text(sample, bare)) return bare;
  }
  if (!is_narrow_text(sample)) return {};
  return TextEncoding{.mark_bytes = sample.starts_with("\xef\xbb\xbf") ? 3U : 0U};
}

std::string as_utf8(std::string bytes, const TextEncoding& encoding) {
  bytes.erase(0, encoding.mark_bytes);
  const std::size_t step = encoding.unit_bytes;
  if (step == 1) return bytes;
  std::string text;
  for (std::size_t at = 0; at + step <= bytes.size(); at += step) {
    std::uint32_t character = code_unit(&bytes[at], encoding);
    const std::uint32_t next =
        at + 2 * step <= bytes.size() ? code_unit(&bytes[at + step], encoding) : 0;
    if (character >> 10 == 0xd800 >> 10 && next >> 10 == 0xdc00 >> 10) {
      character = 0x10000 + ((character & 0x3ff) << 10 | (next & 0x3ff));
      at += step;
    }
    if (is_surrogate(character) || character > 0x10ffff) character = 0xfffd;
    std::array<char, 4> encoded{};
    text.append(encoded.data(), put_utf8(character, encoded.data()));
  }
  return text;
}

engines::ByteReader as_plain_text(engines::ByteReader reader, const TextEncoding& encoding,
                                  const engines::Cancelled& cancelled) {
  reader.consume(encoding.mark_bytes);
  const std::string_view sample = reader.peek(kLayoutSampleBytes, cancelled);
  // To the readers a carriage return is a blank, so most text needs no pass of its own.
  if (sample.empty() || (encoding.unit_bytes == 1 && !has_lone_return(sample) &&
                         sample.find(kColourCode) == sample.npos))
    return reader;
  std::string name = reader.name();
  return {std::make_unique<PlainTextStream>(std::move(reader), encoding), std::move(name)};
}

}  // namespace rngaudit::input
