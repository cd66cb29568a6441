#pragma once

// Texts of shuffles, draws, symbols, counts and tokens: fair, or with the flaw that a bound names.

#include <numeric>

#include "battery/modes/row_run.hpp"
#include "engines/rows/row_source.hpp"
#include "tests/support/check_harness.hpp"
#include "tests/support/input_harness.hpp"

namespace rngaudit::testing {

struct RowSetting {
  std::string kind;  // As --as takes it.
  std::size_t items = 0;
  std::size_t width = 1;
  std::size_t rows = 0;
};

class RowPlanter {
 public:
  // With no bound, the rows are fair.
  RowPlanter(RowSetting setting, std::optional<RuledOut> bound, std::uint64_t trial)
      : setting_(std::move(setting)),
        bound_(std::move(bound)),
        bits_(trial),
        item_(bits_() % setting_.items),
        position_(bits_() % setting_.width) {}

  std::string text() {
    std::vector<Row> rows(setting_.rows);
    for (Row& row : rows) row = next_row();
    if (bound_ && bound_->kind == "row-repeat") {
      const std::size_t later = 1 + bits_() % (rows.size() - 1);
      rows[later] = rows[bits_() % later];
    }
    if (setting_.kind == "counts") return table_of(rows);
    std::string text;
    for (const Row& row : rows) {
      for (const std::size_t item : row) text += name_of(item);
      text += '\n';
    }
    return text;
  }

 private:
  using Row = std::vector<std::size_t>;

  std::string name_of(std::size_t item) const {
    constexpr std::string_view kLetters =
        "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
    if (setting_.kind == "tokens") return {kLetters[item]};
    return setting_.width == 1 ? "side" + std::to_string(item) : std::to_string(item + 1) + " ";
  }

  std::string table_of(const std::vector<Row>& rows) const {
    std::vector<std::size_t> counts(setting_.items);
    for (const Row& row : rows) ++counts[row[0]];
    std::string text;
    for (std::size_t item = 0; item < counts.size(); ++item)
      text += name_of(item) + "," + std::to_string(counts[item]) + "\n";
    return text;
  }

  Row fair_row() {
    Row row(setting_.kind == "tokens" || setting_.width == 1 ? setting_.width : setting_.items);
    if (setting_.kind == "tokens" || setting_.width == 1) {
      for (std::size_t& item : row) item = bits_() % setting_.items;
      return row;
    }
    std::iota(row.begin(), row.end(), 0);
    for (std::size_t at = 0; at < setting_.width; ++at)
      std::swap(row[at], row[at + bits_() % (row.size() - at)]);
    row.resize(setting_.width);
    return row;
  }

  // A row that lacks the event, whose fair chance is p, is given it with the chance that lifts p by
  // the bound.
  Row next_row() {
    Row row = fair_row();
    if (!bound_ || bound_->kind == "row-repeat") return row;
    const bool is_anywhere = bound_->kind == "row-item-bias";
    if (!is_anywhere && bound_->kind != "row-position-bias")
      throw std::out_of_range("no planter is written for " + bound_->kind);
    const double fair =
        static_cast<double>(is_anywhere ? setting_.width : 1) / static_cast<double>(setting_.items);
    const auto found = std::ranges::find(row, item_);
    if (is_anywhere ? found != row.end() : row[position_] == item_) return row;
    if (static_cast<double>(bits_() >> 11) * 0x1p-53 >= bound_->bound * fair / (1 - fair))
      return row;
    if (setting_.kind == "shuffles") *found = row[position_];
    row[is_anywhere ? bits_() % row.size() : position_] = item_;
    return row;
  }

  RowSetting setting_;
  std::optional<RuledOut> bound_;
  SoundBits bits_;
  std::size_t item_;
  std::size_t position_;
};

// With the checks of its kind of rows, and one of the values that they are turned into.
inline RunResult run_on_rows(const RowSetting& setting, const std::string& text,
                             const RunOptions& options) {
  const auto source = open_input({std::make_unique<MemoryStream>(text, SIZE_MAX), "the rows"}, {},
                                 {.as = setting.kind});
  Battery battery{.checks = {default_check("bits")}};
  adapt_to_rows(battery, rows_behind(*source)->shape());
  RunResult result = run_battery(*source, battery, options);
  explain_recoded_findings(result);
  return result;
}

}  // namespace rngaudit::testing
