#include "input/text/column_chooser.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "input/request/input_request.hpp"
#include "input/text/column_names.hpp"
#include "support/error.hpp"

namespace rngaudit::input {

ColumnChooser::ColumnChooser(const TableSample& table, char delimiter, const std::string& name)
    : table_(table), name_(name), header_(find_header(delimiter)) {
  for (std::size_t column = 0; column < table.width; ++column) {
    const std::vector<double> values = values_of(column);
    if (table.is_label[column] || values.empty()) continue;
    const bool is_index = is_index_column(values, header_ != nullptr) || is_r_index(column);
    (is_index ? indices_ : data_).push_back(column);
  }
  // A counter is a stream like any other, when there is nothing else.
  has_only_counters_ = data_.empty();
  if (has_only_counters_) std::swap(data_, indices_);
}

std::optional<std::size_t> ColumnChooser::index_column() const {
  return indices_.empty() ? std::nullopt : std::optional(indices_[0]);
}

std::optional<std::size_t> ColumnChooser::choose(const std::optional<std::string>& wanted,
                                                 bool has_thousands) const {
  const bool can_be_list = std::ranges::count(table_.is_label, true) == 0 && !has_thousands &&
                           (indices_.empty() || indices_ == std::vector<std::size_t>{0});
  if (wanted && *wanted != "all") return find(*wanted);
  if (!wanted && has_only_counters_ && has_empty_column()) {
    throw Error(disclosed(fmt::format(
        "{} has a column without values, and its only numbers count the rows. Check how it was "
        "written; to test those numbers, give --column {}.",
        name_, data_.empty() ? 1 : data_[0] + 1)));
  }
  if (data_.size() == 1 && (table_.width > 1 || has_thousands)) return data_[0];
  if (can_be_list && (wanted || data_.size() < 2 || (header_ == nullptr && !columns_differ()))) {
    return {};
  }
  throw Error(say(
      "{} has several columns of numbers: {}. Choose one with --column NAME or --column N{}{}.",
      disclosed(name_), list_columns(),
      can_be_list ? ", or read them row by row with --column all" : "",
      header_ == nullptr && table_.width == 2 ? "; for decimal commas give --decimal comma" : ""));
}

std::optional<std::string_view> ColumnChooser::name_of(std::size_t column) const {
  if (header_ == nullptr || column < shift(*header_)) return {};
  return header_->cells[column - shift(*header_)];
}

// R leaves out the name above its row names.
std::size_t ColumnChooser::shift(const SampleRow& row) const {
  return table_.width - row.cells.size();
}

const SampleRow* ColumnChooser::find_header(char delimiter) const {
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
bool ColumnChooser::is_r_index(std::size_t column) const {
  const std::string_view text = trimmed(table_.body[0].line.text);
  return column == 0 && table_.width > 1 && text.starts_with("[1] ");
}

std::vector<double> ColumnChooser::values_of(std::size_t column) const {
  std::vector<double> values;
  for (const SampleRow& row : table_.body) {
    if (row.has_number(column)) values.push_back(*row.values[column]);
  }
  return values;
}

bool ColumnChooser::has_empty_column() const {
  for (std::size_t column = 0; column < table_.width; ++column) {
    const auto is_empty = [&](const SampleRow& row) {
      return column >= row.cells.size() || row.cells[column].empty() ||
             is_missing_value(row.cells[column]);
    };
    if (std::ranges::all_of(table_.body, is_empty)) return true;
  }
  // Empty cells at the end of a row are dropped, so only the header shows them. Unlike a title, it
  // has no blank after a delimiter, unless the rows have that delimiter too.
  const std::string_view header =
      (table_.headings.empty() ? table_.body[0] : table_.headings.back()).line.text;
  if (table_.headings.empty()) return trimmed(header) == ",0";  // As pandas writes it.
  std::vector<std::string_view> names;
  return std::ranges::any_of(std::string_view("\t;|,"), [&](char delimiter) {
    split_cells(header, delimiter, {}, names);
    return names.size() > table_.width && (is_among(delimiter, table_.body[0].line.text) ||
                                           header.find(std::string{delimiter, ' '}) == header.npos);
  });
}

// Whether one column's median lies outside another's range, so that they cannot be one stream.
bool ColumnChooser::columns_differ() const {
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

std::size_t ColumnChooser::find(const std::string& wanted) const {
  if (const auto index = column_index(wanted, table_.width)) return *index;
  for (std::size_t above = table_.headings.size(); above > 0; --above) {
    const SampleRow* const row = &table_.headings[above - 1];
    if (row->cells.size() > table_.width) continue;
    if (table_.width > 1 && row != header_ && shift(*row) > 0) continue;
    if (const auto found = find_column_name(row->cells, wanted)) return *found + shift(*row);
  }
  throw Error(say("{} has no column {}. Give --column one of these: {}.", disclosed(name_),
                  disclosed(quoted_name(wanted)), list_columns()));
}

Text ColumnChooser::list_columns() const {
  std::vector<Text> names;
  names.reserve(data_.size());
  for (const std::size_t column : data_) names.push_back(describe_column(column, name_of(column)));
  return list_choices(names);
}

}  // namespace rngaudit::input
