#include "input/text/symbol_stream.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "engines/numbers/line_map.hpp"
#include "support/error.hpp"
#include "support/units.hpp"

namespace rngaudit::input {
namespace {

class SymbolStream final : public engines::ByteStream {
 public:
  SymbolStream(engines::ByteReader reader, const SymbolLayout& layout)
      : reader_(std::move(reader)),
        layout_(layout),
        symbol_bits_(layout.alphabet == Alphabet::kHex      ? 4
                     : layout.alphabet == Alphabet::kBase64 ? 6
                                                            : 8),
        line_(layout.start.number) {
    reader_.consume(layout.start.text.data() - reader_.window().data());
    for (std::size_t letter = 0; letter < values_.size(); ++letter) {
      const int value = symbol_value(layout.alphabet, static_cast<char>(letter));
      const bool allowed = layout.alphabet != Alphabet::kDigits ||
                           (value >= layout.least_digit && value <= layout.most_digit);
      values_[letter] = static_cast<std::int16_t>(allowed ? value : -1);
    }
    start_line();
  }

  std::optional<std::size_t> read(std::span<char> bytes,
                                  const engines::Cancelled& cancelled) override {
    for (std::uint64_t idle_bytes = 0; idle_bytes <= kLongestIdleBytes;) {
      const std::size_t before = reader_.window().size();
      std::size_t count = 0;
      do {
        if (part_ == Part::kData) count += take_symbols(bytes.subspan(count));
      } while (count < bytes.size() && take_other(count > 0));
      if (count > 0) return count;
      if (reader_.ended()) {
        if (held_bits_ >= symbol_bits_)
          refuse("the input ends within a byte. Check that it is whole");
        return 0;
      }
      idle_bytes += before - reader_.window().size();
      if (!reader_.extend(cancelled) && !reader_.ended()) return {};
    }
    refuse(
        disclosed(fmt::format("the limit of {} of text without a value is passed. Check the format",
                              format_size(kLongestIdleBytes))));
  }

  engines::InputPlace trace(std::uint64_t first, std::uint64_t last) const override {
    return lines_.lines_of(first, last);
  }

 private:
  enum class Part { kIndent, kCounter, kData, kRest };

  // The padding after the window is no symbol, and ends the run.
  std::size_t take_symbols(std::span<char> bytes) {
    const char* const start = reader_.window().data();
    const char* at = start;
    std::uint32_t held = held_;
    int held_bits = held_bits_;
    const int symbol_bits = symbol_bits_;
    std::size_t count = 0;
    for (int value = 0;
         count < bytes.size() && (value = values_[static_cast<unsigned char>(*at)]) >= 0; ++at) {
      held = held << symbol_bits | static_cast<std::uint32_t>(value);
      held_bits += symbol_bits;
      if (held_bits < 8) continue;
      held_bits -= 8;
      bytes[count++] = static_cast<char>(held >> held_bits);
    }
    held_ = held;
    held_bits_ = held_bits;
    reader_.consume(at - start);
    lines_.add(count, line_);
    return count;
  }

  // Takes what is not a symbol. Returns false if it needs more input, or if it met a stray letter
  // while `has_output` that must be handed out first.
  bool take_other(bool has_output) {
    constexpr std::size_t kLookAhead = 12;
    const std::string_view text = reader_.window();
    if (text.empty()) return false;
    const char letter = text[0];
    const bool blank = letter == ' ' || is_among(letter, symbol_separators(layout_.alphabet));
    if (letter == '\n') {
      ++line_;
      start_line();
    } else if (part_ == Part::kRest) {
      reader_.consume(std::min(text.find('\n'), text.size()));
      return true;
    } else if (!reader_.ended() && text.size() < kLookAhead && text.find('\n') == text.npos) {
      return false;
    } else if (blank) {
      if (part_ == Part::kCounter) part_ = Part::kData;
    } else if (starts_comment(text)) {
      part_ = Part::kRest;
    } else if (part_ == Part::kIndent && !layout_.has_counter) {
      part_ = Part::kData;
      return true;
    } else if (part_ != Part::kData && symbol_value(Alphabet::kHex, letter) >= 0) {
      part_ = Part::kCounter;
    } else if (part_ == Part::kCounter && is_among(letter, ":.")) {
      part_ = Part::kData;
    } else if (ends_group(letter)) {
      held_bits_ = 0;
    } else {
      if (!has_output) refuse_letter(text);
      return false;
    }
    reader_.consume(1);
    return true;
  }

  // Base64's padding, or the x of 0x.
  bool ends_group(char letter) const {
    if (layout_.alphabet == Alphabet::kBase64) return letter == '=' && held_bits_ < 6;
    return layout_.alphabet == Alphabet::kHex && is_among(letter, "xX") && held_bits_ == 4 &&
           (held_ & 0xf) == 0;
  }

  void start_line() {
    part_ = Part::kIndent;
    if (layout_.lines_stand_alone) held_bits_ = 0;
  }

  [[noreturn]] void refuse_letter(std::string_view text) const {
    if (text[0] == '*' && layout_.alphabet == Alphabet::kHex) {
      refuse("the dump leaves out repeated lines. Make it again with -v");
    }
    const std::string kind =
        layout_.alphabet == Alphabet::kBits ? "0 or 1"
        : layout_.alphabet == Alphabet::kDigits
            ? fmt::format("a digit from {} to {}", layout_.least_digit, layout_.most_digit)
        : layout_.alphabet == Alphabet::kHex ? "part of hex"
                                             : "part of base64";
    const std::string_view letter = text.substr(0, std::max<std::size_t>(utf8_length(text), 1));
    refuse(say("{} is not {}. Correct it, or name the right format with --format",
               quoted_text(letter), disclosed(kind)),
           letter);
  }

  [[noreturn]] void refuse(const Text& complaint, std::string_view excerpt = {}) const {
    throw Error({reader_.name(), FaultPlace::Unit::kLine, line_}, complaint + ".", excerpt);
  }

  engines::ByteReader reader_;
  SymbolLayout layout_;
  int symbol_bits_;
  std::uint64_t line_;
  engines::LineMap lines_;
  std::array<std::int16_t, 256> values_{};
  Part part_ = Part::kIndent;
  std::uint32_t held_ = 0;  // Its lowest `held_bits_` bits are not yet part of a byte.
  int held_bits_ = 0;
};

}  // namespace

int symbol_value(Alphabet alphabet, char letter) {
  const int digit = is_digit(letter) ? letter - '0' : -1;
  const int place = is_letter(letter) ? (letter | 0x20) - 'a' : -1;
  if (alphabet == Alphabet::kBits) return digit <= 1 ? digit : -1;
  if (alphabet == Alphabet::kDigits) return digit;
  if (alphabet == Alphabet::kHex) return place >= 0 && place < 6 ? place + 10 : digit;
  if (place >= 0) return letter >= 'a' ? place + 26 : place;
  if (digit >= 0) return digit + 52;
  // Both of RFC 4648's alphabets.
  if (letter == '+' || letter == '-') return 62;
  return letter == '/' || letter == '_' ? 63 : -1;
}

std::string_view symbol_separators(Alphabet alphabet) {
  if (alphabet == Alphabet::kBase64) return " \t\r\v\f\"";
  return alphabet == Alphabet::kHex ? " \t\r\v\f\"',;:[]" : " \t\r\v\f\"',;[]\x1a";
}

std::unique_ptr<engines::ByteStream> decode_symbols(engines::ByteReader reader,
                                                    const SymbolLayout& layout) {
  return std::make_unique<SymbolStream>(std::move(reader), layout);
}

}  // namespace rngaudit::input
