#include "input/text/text_reader.hpp"

#include <fmt/format.h>

#include "support/error.hpp"
#include "support/units.hpp"

namespace rngaudit::input {

TextReader::TextReader(engines::ByteReader reader, const Line& start)
    : reader_(std::move(reader)), line_(start.number) {
  reader_.consume(start.text.data() - reader_.window().data());
}

std::size_t TextReader::read(std::span<engines::Number> numbers,
                             const engines::Cancelled& cancelled) {
  if (failure_) std::rethrow_exception(failure_);
  for (std::uint64_t idle_bytes = 0;;) {
    const std::size_t before = reader_.window().size();
    std::size_t count = 0;
    try {
      scan(numbers, count);
    } catch (const Error&) {
      failure_ = std::current_exception();
      if (count == 0) throw;
    }
    if (count > 0) return count;
    if (reader_.ended()) {
      finish();
      return 0;
    }
    if (reader_.window().size() > kLongestItemBytes) {
      refuse(disclosed(
          fmt::format("a row, a number or a string is longer than the limit of {}. Check the "
                      "format and the line ends.",
                      format_size(kLongestItemBytes))));
    }
    const std::size_t passed = before - reader_.window().size();
    if ((idle_bytes += passed) > kLongestIdleBytes) {
      refuse(disclosed(
          fmt::format("the limit of {} of text without a value is passed. Check the format.",
                      format_size(kLongestIdleBytes))));
    }
    if (!reader_.extend(cancelled) && !reader_.ended()) return 0;
  }
}

FaultPlace TextReader::locate(std::uint64_t place) const {
  return {reader_.name(), FaultPlace::Unit::kLine, place};
}

void TextReader::refuse(const Text& complaint, std::string_view excerpt) const {
  throw Error(locate(line_), complaint, excerpt);
}

void TextReader::refuse_value(std::string_view text) const {
  if (text.empty()) refuse("the value is missing. Fill it in, or remove the row.");
  const bool is_hex = text.find_first_not_of("0123456789abcdefxABCDEFX") == text.npos;
  if (is_hex && text.size() > 16)
    refuse(quoted_text(text) + " is wider than 64 bits. Correct or remove it.", text);
  refuse(quoted_text(text) + " is not a number. Correct or remove it" +
             (is_hex && text.find_first_of("xX") == text.npos
                  ? "; or name the base with --format hex or --format dec."
                  : "."),
         text);
}

}  // namespace rngaudit::input
