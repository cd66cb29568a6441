#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "input/text/cells.hpp"
#include "input/text/plain_numbers.hpp"
#include "input/text/text_reader.hpp"

namespace rngaudit::input {
namespace {

class ListReader final : public TextReader {
 public:
  ListReader(engines::ByteReader reader, const TableLayout& layout, bool balanced)
      : TextReader(std::move(reader), layout.start),
        style_(layout.style),
        has_counter_(layout.index_column.has_value()),
        balanced_(balanced),
        plain_(std::string(kListSeparators) + (style_.point == ',' ? "\n" : "\n,"), style_.point) {}

 private:
  void scan(std::span<engines::Number> numbers, std::size_t& count) override {
    do {
      if (in_comment_ || has_counter_) continue;
      std::string_view text = reader_.window();
      if (style_.radix == 10) count += plain_.scan_list(text, line_, numbers.subspan(count));
      count += scan_numbers(text, numbers.subspan(count));
      reader_.consume(reader_.window().size() - text.size());
    } while (count < numbers.size() && scan_one(numbers, count));
  }

  // A stretch of numbers in any form: signed, hexadecimal or with exponents. The padding stops it
  // at the window's end, since it is neither a number nor a separator.
  std::size_t scan_numbers(std::string_view& text, std::span<engines::Number> numbers) {
    constexpr std::size_t kStretch = 16;
    const char* at = text.data();
    std::size_t count = 0;
    for (std::size_t plain = 0; count < numbers.size() && plain < kStretch; ++count) {
      for (; separates(*at); ++at) line_ += *at == '\n' ? 1 : 0;
      const char* const end = parse_number(at, style_, numbers[count]);
      if (end == nullptr || !separates(*end)) break;
      numbers[count].place = line_;
      plain = numbers[count].negative ? 0 : plain + 1;
      at = end;
    }
    text.remove_prefix(at - text.data());
    return count;
  }

  // Takes one item of any kind. Returns false if the window holds no whole one.
  bool scan_one(std::span<engines::Number> numbers, std::size_t& count) {
    const std::string_view text = reader_.window();
    if (text.empty()) return false;
    if (in_comment_) {
      const std::size_t end = text.find('\n');
      in_comment_ = end == text.npos;
      reader_.consume(std::min(end, text.size()));
      return true;
    }
    if (ends_word(text[0])) {
      line_ += text[0] == '\n' ? 1 : 0;
      follow_bracket(text[0]);
      reader_.consume(1);
      return true;
    }
    const std::string_view word(text.begin(), std::ranges::find_if(text, [this](char letter) {
                                  return ends_word(letter);
                                }));
    if (word.size() == text.size() && !reader_.ended()) return false;
    const bool is_counter = has_counter_ && counted_line_ != line_ &&
                            std::ranges::any_of(word, is_digit) && !starts_comment(text);
    if (is_counter) {
      counted_line_ = line_;
    } else if (const auto number = parse_plain_cell(word, style_)) {
      numbers[count] = *number;
      numbers[count++].place = line_;
    } else if (starts_comment(text)) {
      in_comment_ = true;
    } else if (word != "\x1a" && word != "\xef\xbb\xbf") {
      // Those two are left by DOS editors, and by joining files that have byte-order marks.
      refuse_value(word);
    }
    reader_.consume(word.size());
    return true;
  }

  void follow_bracket(char letter) {
    if (letter == ']' && depth_ > 0) --depth_;
    if (letter == '[' && ++depth_ > kDeepestNesting) {
      refuse(
          disclosed(fmt::format("brackets are nested beyond the limit of {}.", kDeepestNesting)));
    }
  }

  void finish() override {
    if (balanced_ && depth_ > 0)
      refuse("the list is never closed. Check that it was written whole.");
  }

  bool separates(char letter) const { return plain_.separates(letter); }
  bool ends_word(char letter) const {
    return separates(letter) || (!is_digit(letter) && is_among(letter, kBrackets));
  }

  NumberStyle style_;
  bool has_counter_;
  bool balanced_;
  PlainNumberScanner plain_;
  bool in_comment_ = false;
  std::uint64_t counted_line_ = 0;  // The last line whose counter was skipped.
  std::size_t depth_ = 0;
};

}  // namespace

std::unique_ptr<engines::NumberReader> read_list(engines::ByteReader reader,
                                                 const TableLayout& layout, bool balanced) {
  return std::make_unique<ListReader>(std::move(reader), layout, balanced);
}

}  // namespace rngaudit::input
