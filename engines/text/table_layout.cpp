#include "engines/text/table_layout.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engines/support/error.hpp"
#include "engines/text/punctuation.hpp"
#include "engines/text/table_sample.hpp"

namespace rngaudit {
namespace {

// Drops "x = " or "array(" from before a bracketed list.
std::vector<Line> without_code_prefix(std::span<const Line> lines) {
  std::vector<std::string_view> cells;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const std::string_view text = lines[i].text;
    if (!is_letter(trimmed(text)[0])) break;
    const std::size_t bracket = text.find_first_of("[({", std::min(text.find('='), text.find('(')));
    if (bracket == text.npos) continue;
    split_cells(text.substr(bracket), kAnySeparator, {}, cells);
    const auto is_number = [](std::string_view cell) {
      return parse_plain_cell(cell, {}).has_value();
    };
    if (cells.size() < 3 || !std::ranges::all_of(cells, is_number)) continue;
    std::vector<Line> rest(lines.begin() + std::ptrdiff_t(i), lines.end());
    rest[0].text.remove_prefix(bracket);
    return rest;
  }
  return {lines.begin(), lines.end()};
}

class ColumnChooser {
 public:
  ColumnChooser(const TableSample& table, char delimiter, const std::string& name)
      : table_(table), name_(name), header_(find_header(delimiter)) {
    for (std::size_t column = 0; column < table.width; ++column) {
      const std::vector<double> values = values_of(column);
      if (table.is_label[column] || values.empty()) continue;
      const bool is_index = is_index_column(values, header_ != nullptr) || is_r_index(column);
      (is_index ? indices_ : data_).push_back(column);
    }
    // A counter is a stream like any other, when there is nothing else.
    if (data_.empty()) std::swap(data_, indices_);
  }

  std::optional<std::size_t> index_column() const {
    return indices_.empty() ? std::nullopt : std::optional(indices_[0]);
  }

  // Absent for a list.
  std::optional<std::size_t> choose(const std::optional<std::string>& wanted,
                                    bool has_thousands) const {
    const bool can_be_list = std::ranges::count(table_.is_label, true) == 0 && !has_thousands &&
                             (indices_.empty() || indices_ == std::vector<std::size_t>{0});
    if (wanted && *wanted != "all") return find(*wanted);
    if (data_.size() == 1 && (table_.width > 1 || has_thousands)) return data_[0];
    if (can_be_list && (wanted || data_.size() < 2 || (header_ == nullptr && !columns_differ()))) {
      return {};
    }
    throw Error(fmt::format(
        "{} has several columns of numbers: {}. Choose one with --column NAME or --column N{}{}.",
        name_, list_columns(), can_be_list ? ", or read them row by row with --column all" : "",
        header_ == nullptr && table_.width == 2 ? "; for decimal commas give --decimal comma"
                                                : ""));
  }

  // "2 ('value')".
  std::string describe(std::size_t column) const {
    const bool named = header_ != nullptr && column >= shift(*header_);
    return fmt::to_string(column + 1) +
           (named ? " (" + quoted_text(header_->cells[column - shift(*header_)]) + ")" : "");
  }

 private:
  // R leaves out the name above its row names.
  std::size_t shift(const SampleRow& row) const { return table_.width - row.cells.size(); }

  const SampleRow* find_header(char delimiter) const {
    const SampleRow* header = nullptr;
    for (const SampleRow& row : table_.headings) {
      if (row.cells.size() > table_.width || table_.width < 2) continue;
      const std::string_view text = trimmed(row.line.text);
      const bool from_r = shift(row) == 1 && text.starts_with('"') && delimiter == kBlankRuns;
      if (shift(row) > 0 && !from_r) continue;
      if (row.count_numbers() > 0 && !row.cells[0].empty()) continue;
      // A title can have as many words as there are columns.
      const bool set_apart =
          &row == &table_.headings.back() && row.line.number + 1 < table_.body[0].line.number;
      if (delimiter == kBlankRuns && (text.ends_with(':') || set_apart)) continue;
      if (header == nullptr || row.count_texts() > header->count_texts()) header = &row;
    }
    return header;
  }

  // R prints "[1]" before the first row of a vector.
  bool is_r_index(std::size_t column) const {
    const std::string_view text = trimmed(table_.body[0].line.text);
    return column == 0 && table_.width > 1 && text.starts_with("[1] ");
  }

  std::vector<double> values_of(std::size_t column) const {
    std::vector<double> values;
    for (const SampleRow& row : table_.body) {
      if (row.has_number(column)) values.push_back(*row.values[column]);
    }
    return values;
  }

  // Whether one column's median lies outside another's range, so that they cannot be one stream.
  bool columns_differ() const {
    constexpr std::size_t kFewestRows = 64;
    constexpr std::size_t kMostColumns = 8;
    if (data_.size() > kMostColumns) return false;
    std::vector<std::vector<double>> columns;
    for (const std::size_t column : data_) {
      std::ranges::sort(columns.emplace_back(values_of(column)));
      if (columns.back().size() < kFewestRows) return false;
    }
    return std::ranges::any_of(columns, [&](const std::vector<double>& one) {
      const double median = one[one.size() / 2];
      return std::ranges::any_of(columns, [&](const std::vector<double>& other) {
        return median < other.front() || median > other.back();
      });
    });
  }

  std::size_t find(const std::string& wanted) const {
    if (const auto index = column_index(wanted, table_.width)) return *index;
    for (std::size_t above = table_.headings.size(); above > 0; --above) {
      const SampleRow* const row = &table_.headings[above - 1];
      if (row->cells.size() > table_.width) continue;
      if (table_.width > 1 && row != header_ && shift(*row) > 0) continue;
      auto found = std::ranges::find(row->cells, wanted);
      if (found == row->cells.end()) {
        found = std::ranges::find_if(row->cells, [&](std::string_view cell) {
          return equal_ignoring_case(cell, trimmed(wanted, " []()"));
        });
      }
      if (found != row->cells.end()) return found - row->cells.begin() + shift(*row);
    }
    throw Error(fmt::format("{} has no column {}. Give --column one of these: {}.", name_,
                            quoted_text(wanted), list_columns()));
  }

  std::string list_columns() const {
    constexpr std::size_t kMostListed = 12;
    std::vector<std::string> names;
    for (const std::size_t column : data_) {
      names.push_back(names.size() < kMostListed ? describe(column) : "...");
      if (names.size() > kMostListed) break;
    }
    return fmt::format("{}", fmt::join(names, ", "));
  }

  const TableSample& table_;
  const std::string& name_;
  const SampleRow* header_;
  std::vector<std::size_t> indices_;
  std::vector<std::size_t> data_;
};

bool has_thousands_marks(const TableSample& table, NumberStyle style) {
  return std::ranges::any_of(table.body, [&](const SampleRow& row) {
    for (std::size_t column = 0; column < row.cells.size(); ++column) {
      if (row.values[column] && !parse_plain_cell(row.cells[column], style)) return true;
    }
    return false;
  });
}

// Whether the lines hold nothing but numbers once every separator counts: "1: 4, 8, 15".
bool is_mixed_list(const TableSample& strict, const TableSample& loose) {
  const auto has_labels = [](const TableSample& table) {
    return table.body.empty() || std::ranges::count(table.is_label, true) > 0;
  };
  if (has_labels(loose)) return false;
  // Times of day are labels, though their parts are numbers.
  return strict.body.empty() ||
         (has_labels(strict) && loose.width > 1 &&
          std::ranges::none_of(strict.body.back().cells, [](auto cell) {
            return cell.find(':') != cell.npos && cell.find(": ") == cell.npos;
          }));
}

}  // namespace

TableLayout detect_table_layout(std::span<const Line> all_lines, bool hex,
                                const InputRequest& request, const std::string& name) {
  const std::vector<Line> lines = without_code_prefix(all_lines);
  const Punctuation punctuation = detect_punctuation(lines, request, name);
  TableLayout layout{.style = {punctuation.point, hex}, .delimiter = punctuation.delimiter};
  TableSample table = sample_table(lines, layout.delimiter, layout.style);
  if (table.body.empty() || std::ranges::count(table.is_label, true) > 0) {
    if (TableSample loose = sample_table(lines, kAnySeparator, layout.style);
        table.headings.size() >= loose.headings.size() && is_mixed_list(table, loose)) {
      table = std::move(loose);
      layout.delimiter = kAnySeparator;
    }
  }
  if (table.body.empty()) {
    throw Error(
        fmt::format("{}, line {}: {} is not a number, and no line of numbers follows. Name the "
                    "format with --format; 'raw' tests the bytes themselves.",
                    name, lines[0].number, quoted_text(trimmed(lines[0].text))));
  }
  const ColumnChooser chooser(table, layout.delimiter, name);
  layout.column = chooser.choose(request.options.column, has_thousands_marks(table, layout.style));
  layout.index_column = chooser.index_column();
  layout.width = table.width;
  // Lines of brackets alone are not rows, but a list must count them.
  layout.start = table.headings.empty() && !layout.column ? lines[0] : table.body[0].line;

  if (!table.headings.empty()) {
    layout.notes.push_back(describe_skipped(table.headings[0].line, table.headings.back().line));
  }
  if (layout.column && table.width > 1) {
    layout.notes.push_back(fmt::format("Column {} is tested.", chooser.describe(*layout.column)));
  } else if (layout.index_column) {
    layout.notes.emplace_back("The first number of each line is a counter, and is skipped.");
  }
  if (layout.style.point == ',') layout.notes.emplace_back("Commas are read as decimal marks.");
  if (layout.delimiter == kWholeLine) {
    layout.notes.emplace_back("Each line is read as one number, with its thousands set apart.");
  }
  return layout;
}

}  // namespace rngaudit
