#include "input/formats/symbols.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engines/generator_error.hpp"
#include "engines/note_kinds.hpp"
#include "input/text/wrapped_dump.hpp"

namespace rngaudit::input {

bool may_hold_symbols(const Input& input) {
  return !input.request.wants_numbers && !input.request.options.column &&
         !input.request.decimal_mark && !input.request.wants_reals;
}

void keep_possible_tokens_secret(Input& input) {
  // Shorter strings are words of up to 64 bits. Longer ones are a stream on one line.
  constexpr std::size_t kShortest = 17;
  constexpr std::size_t kLongest = 4096;
  const InputRequest& request = input.request;
  if (request.kind) return;
  const std::string_view line = trimmed(input.lines[input.lines.size() / 2].text, " \t\r\"',;[]");
  const bool is_one_string = line.find_first_of(" \t,;") == line.npos;
  if (!is_one_string || line.size() < kShortest || line.size() > kLongest) return;
  // Keys of 64 hexadecimal digits, of which the last is cut short, end as a dump of base64 does.
  const bool is_hex = line.find_first_not_of("0123456789abcdefABCDEF") == line.npos;
  if ((!is_hex || line.size() == kHexDumpWidth) && ends_as_wrapped_dump(input.reader)) return;
  input.info.may_hold_tokens = true;
  input.info.notes.push_back({notes::kMayBeTokens, {{"kind", "values"}}});
}

Decoded open_symbols(Input& input, SymbolLayout layout) {
  RawLayout words{input.request.reading.word_bytes, input.request.domain,
                  input.request.reading.big_endian};
  if (layout.alphabet == Alphabet::kBits || layout.alphabet == Alphabet::kDigits) {
    const int most = layout.alphabet == Alphabet::kBits ? 1 : 9;
    const engines::Domain domain = input.request.domain.value_or(
        engines::Domain::of_range(layout.least_digit, std::min(layout.most_digit, most)));
    if (domain.low < 0 || domain.low + domain.max > most) {
      throw Error(disclosed(
          fmt::format("in the format '{}' each character is a value from 0 to {}. Leave out "
                      "--bits and --range.",
                      input.info.format, most)));
    }
    layout.least_digit = static_cast<int>(domain.low);
    layout.most_digit = static_cast<int>(domain.low + domain.max);
    words = {1, domain};
    if (domain.max < static_cast<std::uint64_t>(most))
      input.info.traits.infer(engines::Trait::kRange);
  }
  input.add_notes(layout.notes);
  std::string name = input.reader.name();
  engines::ByteReader bytes(decode_symbols(std::move(input.reader), layout), std::move(name));
  // A bad character is reported now, even if the run would stop before it.
  bytes.peek(input.request.is_repeat ? 1 : std::size_t{1} << 20, input.request.options.cancelled);
  if (const auto failure = bytes.failure()) {
    try {
      std::rethrow_exception(failure);
    } catch (const engines::GeneratorError&) {
      if (bytes.window().empty()) throw;
    }
  }
  return DecodedWords{std::move(bytes), words};
}

}  // namespace rngaudit::input
