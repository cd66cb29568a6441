#pragma once

#include <array>
#include <span>
#include <string_view>

#include "engines/numbers/number.hpp"

namespace rngaudit::input {

// Nearly all text is unsigned decimals with a separator after each. This reads those, and stops
// before anything else, which is left to parse_number.
class PlainNumberScanner {
 public:
  // For a list, `separators` includes the line feed.
  PlainNumberScanner(std::string_view separators, char point);

  bool separates(char letter) const { return separates_[static_cast<unsigned char>(letter)]; }

  // Both take numbers from the front of `text`, the window of a ByteReader, count the lines that
  // they pass in `line`, and return how many numbers they wrote.
  std::size_t scan_list(std::string_view& text, std::uint64_t& line,
                        std::span<engines::Number> numbers) const;

  // Whole rows of `width` numbers, with one separator between them. It keeps `column` < `width`.
  std::size_t scan_rows(std::string_view& text, std::uint64_t& line, std::size_t width,
                        std::size_t column, std::span<engines::Number> numbers) const;

 private:
  std::array<bool, 256> separates_{};
  char point_;
};

}  // namespace rngaudit::input
