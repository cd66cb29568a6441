#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "input/text/cells.hpp"
#include "input/text/plain_numbers.hpp"
#include "input/text/text_reader.hpp"

namespace rngaudit::input {
namespace {

bool is_summary_label(std::string_view cell) {
  static constexpr std::array kLabels = {"total", "totals", "grand total",
                                         "sum",   "mean",   "average"};
  return std::ranges::any_of(kLabels, [&](auto label) { return equal_ignoring_case(cell, label); });
}

class ColumnReader final : public TextReader {
 public:
  ColumnReader(engines::ByteReader reader, const TableLayout& layout)
      : TextReader(std::move(reader), layout.start),
        layout_(layout),
        column_(*layout.column),
        plain_({&layout_.delimiter, 1}, layout.style.point) {}

 private:
  void scan(std::span<engines::Number> numbers, std::size_t& count) override {
    while (count < numbers.size()) {
      count += scan_plain(numbers.subspan(count));
      const std::string_view text = reader_.window();
      const std::size_t end = text.find('\n');
      if (count == numbers.size() || text.empty() || (end == text.npos && !reader_.ended())) return;
      if (const auto number = parse_row(text.substr(0, end))) {
        numbers[count] = *number;
        numbers[count++].place = last_line_ = line_;
      }
      reader_.consume(end == text.npos ? text.size() : end + 1);
      ++line_;
    }
  }

  std::size_t scan_plain(std::span<engines::Number> numbers) {
    if (layout_.delimiter == kAnySeparator || layout_.delimiter == layout_.style.point ||
        layout_.style.radix != 10)
      return 0;
    std::string_view text = reader_.window();
    const std::size_t count = plain_.scan_rows(text, line_, layout_.width, column_, numbers);
    reader_.consume(reader_.window().size() - text.size());
    if (count > 0) last_line_ = line_ - 1;
    return count;
  }

  // Absent for a blank line or a comment.
  std::optional<engines::Number> parse_row(std::string_view row) {
    if (starts_comment(trimmed(row))) return {};
    split_cells(row, layout_.delimiter, layout_.style, cells_);
    if (cells_.empty()) return {};
    const std::string_view cell = column_ < cells_.size() ? cells_[column_] : "";
    const auto number = parse_cell(cell, layout_.style);
    if (!number) refuse_value(cell);
    const auto index = layout_.index_column;
    if (is_summary_label(cells_[0])) refuse_total(row);
    const std::string_view counter = index && *index < cells_.size() ? cells_[*index] : "";
    if (index && std::ranges::none_of(counter, is_digit) && !is_missing_value(counter)) {
      uncounted_row_ = row;
      uncounted_line_ = line_;
    }
    // A note at the end of a row is harmless; a further number means that the columns have slipped.
    if (cells_.size() > layout_.width && parse_cell(cells_[layout_.width], layout_.style)) {
      refuse(disclosed(fmt::format("the row has {} cells, and the others have {}. Correct it.",
                                   cells_.size(), layout_.width)));
    }
    return number;
  }

  // A row without its number has a bad cell; but the last may be a total, in any language.
  void finish() override {
    if (uncounted_line_ == 0 || uncounted_line_ != last_line_) return;
    line_ = uncounted_line_;
    refuse_total(uncounted_row_);
  }

  [[noreturn]] void refuse_total(std::string_view row) const {
    refuse(
        quoted_text(trimmed(row)) + " is not a row like the others. If it is a total, remove it.",
        trimmed(row));
  }

  TableLayout layout_;
  std::size_t column_;
  PlainNumberScanner plain_;
  std::vector<std::string_view> cells_;
  std::uint64_t last_line_ = 0;  // With a value.
  std::uint64_t uncounted_line_ = 0;
  std::string uncounted_row_;
};

}  // namespace

std::unique_ptr<engines::NumberReader> read_column(engines::ByteReader reader,
                                                   const TableLayout& layout) {
  return std::make_unique<ColumnReader>(std::move(reader), layout);
}

}  // namespace rngaudit::input
