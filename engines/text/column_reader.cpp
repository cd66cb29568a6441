#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "engines/text/cells.hpp"
#include "engines/text/text_reader.hpp"

namespace rngaudit {
namespace {

bool is_summary_label(std::string_view cell) {
  static constexpr std::array kLabels = {"total", "totals", "grand total",
                                         "sum",   "mean",   "average"};
  return std::ranges::any_of(kLabels, [&](auto label) { return equal_ignoring_case(cell, label); });
}

class ColumnReader final : public TextReader {
 public:
  ColumnReader(ByteReader reader, const TableLayout& layout)
      : TextReader(std::move(reader), layout.start), layout_(layout), column_(*layout.column) {}

 private:
  void scan(std::span<Number> numbers, std::size_t& count) override {
    while (count < numbers.size()) {
      count += scan_plain(numbers.subspan(count));
      const std::string_view text = reader_.window();
      const std::size_t end = text.find('\n');
      if (count == numbers.size() || text.empty() || (end == text.npos && !reader_.ended())) return;
      if (const auto number = parse_row(text.substr(0, end))) {
        numbers[count] = *number;
        numbers[count++].place = line_;
      }
      reader_.consume(end == text.npos ? text.size() : end + 1);
      ++line_;
    }
  }

  // Rows of nothing but numbers and single delimiters, which need no cutting into cells.
  std::size_t scan_plain(std::span<Number> numbers) {
    if (layout_.delimiter == kAnySeparator || layout_.delimiter == kWholeLine) return 0;
    for (std::size_t count = 0; count < numbers.size(); ++count) {
      const char* const start = reader_.window().data();
      const char* at = start;
      Number other;
      for (std::size_t column = 0; column < layout_.width; ++column) {
        if (column > 0 && *at++ != layout_.delimiter) return count;
        at = parse_number(at, layout_.style, column == column_ ? numbers[count] : other);
        if (at == nullptr) return count;
      }
      if (*at == '\r') ++at;
      if (*at != '\n') return count;
      numbers[count].place = line_++;
      reader_.consume(at + 1 - start);
    }
    return numbers.size();
  }

  // Absent for a blank line or a comment.
  std::optional<Number> parse_row(std::string_view row) {
    if (starts_comment(trimmed(row))) return {};
    split_cells(row, layout_.delimiter, layout_.style, cells_);
    if (cells_.empty()) return {};
    const std::string_view cell = column_ < cells_.size() ? cells_[column_] : "";
    const auto number = parse_cell(cell, layout_.style);
    if (!number) refuse_value(cell);
    const auto index = layout_.index_column;
    if (is_summary_label(cells_[0]) ||
        (index && !(*index < cells_.size() && parse_cell(cells_[*index], layout_.style)))) {
      refuse(quoted_text(trimmed(row)) +
             " is not a row like the others. If it is a total, remove it.");
    }
    // A note at the end of a row is harmless; a further number means that the columns have slipped.
    if (cells_.size() > layout_.width && parse_cell(cells_[layout_.width], layout_.style)) {
      refuse(fmt::format("the row has {} cells, and the others have {}. Correct it.", cells_.size(),
                         layout_.width));
    }
    return number;
  }

  TableLayout layout_;
  std::size_t column_;
  std::vector<std::string_view> cells_;
};

}  // namespace

std::unique_ptr<NumberReader> read_column(ByteReader reader, const TableLayout& layout) {
  return std::make_unique<ColumnReader>(std::move(reader), layout);
}

}  // namespace rngaudit
