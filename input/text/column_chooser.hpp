#pragma once

#include <optional>
#include <string>
#include <vector>

#include "input/text/table_sample.hpp"
#include "support/text.hpp"

namespace rngaudit::input {

// Sorts a table's columns into labels, row numbers and data, and says which to test. It refers to
// the table and the name, which must outlive it.
class ColumnChooser {
 public:
  ColumnChooser(const TableSample& table, char delimiter, const std::string& name);

  std::optional<std::size_t> index_column() const;

  // Absent for a list. Throws Error if the user must choose, or `wanted` is no column.
  std::optional<std::size_t> choose(const std::optional<std::string>& wanted,
                                    bool has_thousands) const;

  std::optional<std::string_view> name_of(std::size_t column) const;

 private:
  std::size_t shift(const SampleRow& row) const;
  const SampleRow* find_header(char delimiter) const;
  bool is_r_index(std::size_t column) const;
  std::vector<double> values_of(std::size_t column) const;
  bool has_empty_column() const;
  bool columns_differ() const;
  std::size_t find(const std::string& wanted) const;
  Text list_columns() const;

  const TableSample& table_;
  const std::string& name_;
  const SampleRow* header_;
  std::vector<std::size_t> indices_;
  std::vector<std::size_t> data_;
  bool has_only_counters_ = false;
};

}  // namespace rngaudit::input
