// The elements are those of SpreadsheetML, in ECMA-376.
#include "input/containers/worksheet.hpp"

#include <algorithm>
#include <charconv>

#include "input/containers/xml_reader.hpp"
#include "input/text/lines.hpp"

namespace rngaudit::input {
namespace {

// Excel's own limits are 2^20 rows and 2^14 columns; some programs write more rows.
constexpr std::size_t kMostSheetRows = std::size_t{1} << 26;
constexpr std::size_t kMostSheetColumns = std::size_t{1} << 14;

std::size_t index_in(std::string_view text, std::size_t otherwise) {
  std::from_chars(text.data(), text.data() + text.size(), otherwise);
  return otherwise;
}

class WorksheetStream final : public engines::ByteStream, private XmlReader {
 public:
  WorksheetStream(engines::ByteReader xml, std::shared_ptr<const CellTables> tables)
      : XmlReader(std::move(xml)), tables_(std::move(tables)) {}

  std::optional<std::size_t> read(std::span<char> bytes,
                                  const engines::Cancelled& cancelled) override {
    if (taken_ == lines_.size()) lines_.clear(), taken_ = 0;
    for (const std::uint64_t start = position(); lines_.empty();) {
      if (!advance(cancelled)) return finished() ? std::optional<std::size_t>(0) : std::nullopt;
      if (position() - start > kLongestIdleBytes)
        refuse("it passes the limit of 64 MiB without a value");
    }
    const std::size_t count = lines_.copy(bytes.data(), bytes.size(), taken_);
    taken_ += count;
    return count;
  }

 private:
  void start(std::string_view name, const XmlAttributes& attributes) override {
    if (name == "c") {
      start_cell(attributes);
    } else if (name == "v" || name == "t") {
      in_value_ = !in_phonetics_;
    } else if (name == "row") {
      const std::size_t row = index_in(attributes["r"], row_ + 1);
      if (row <= row_ || row > kMostSheetRows) refuse("its rows are out of order");
      row_ = row;
      column_ = tabs_ = 0;
    } else if (name == "f") {
      has_formula_ = true;
    } else if (name == "rPh") {
      in_phonetics_ = true;
    }
  }

  void start_cell(const XmlAttributes& attributes) {
    std::size_t column = 0;
    for (const char letter : attributes["r"].substr(0, 4)) {
      if (is_letter(letter)) column = 26 * column + ((letter | 0x20) - 'a' + 1);
    }
    if (column == 0) column = column_ + 1;
    if (column <= column_ || column > kMostSheetColumns) refuse("its cells are out of order");
    column_ = column;
    type_ = attributes["t"];
    const std::size_t style = index_in(attributes["s"], 0);
    is_date_ = style < tables_->is_date_style.size() && tables_->is_date_style[style];
    has_formula_ = false;
    value_.clear();
  }

  void text(std::string_view piece) override {
    if (in_value_) value_ += piece.substr(0, kLongestCellBytes + 1 - value_.size());
  }

  void end(std::string_view name) override {
    in_value_ = false;
    if (name == "c") end_cell();
    if (name == "rPh") in_phonetics_ = false;
    if (name == "sheetData") lines_ += '\n';
  }

  void end_cell() {
    const bool is_number = type_.empty() || type_ == "n" || type_ == "b";
    if (type_ == "s") look_up_string();
    if (value_.empty() && has_formula_ && is_number) value_ = "=formula-without-its-result";
    if (value_.empty() || column_ == 0) return;
    // Stored as a count of days, it would pass for data.
    if (is_number && is_date_) value_.insert(0, "day-");
    if (value_.size() > kLongestCellBytes) value_ += "...";
    std::ranges::replace_if(
        value_, [](char letter) { return is_among(letter, "\t\r\n\""); }, ' ');
    const bool needs_quotes = !is_number && value_.find_first_of(",;|") != value_.npos;
    for (; line_ < row_; ++line_) lines_ += '\n';
    for (; tabs_ + 1 < column_; ++tabs_) lines_ += '\t';
    lines_ += needs_quotes ? '"' + value_ + '"' : value_;
  }

  void look_up_string() {
    const std::vector<std::uint32_t>& ends = tables_->string_ends;
    const std::size_t index = index_in(value_, SIZE_MAX);
    if (index >= ends.size()) {
      value_ = "text-beyond-the-limit";
      return;
    }
    const std::size_t start = index == 0 ? 0 : ends[index - 1];
    value_.assign(tables_->strings, start, ends[index] - start);
  }

  std::shared_ptr<const CellTables> tables_;
  std::string lines_;
  std::size_t taken_ = 0;  // Of `lines_`.
  std::size_t line_ = 1;   // The one that is being written, and its tabs so far.
  std::size_t tabs_ = 0;

  std::size_t row_ = 0;  // These describe the current cell, and count from 1.
  std::size_t column_ = 0;
  std::string type_;
  std::string value_;
  bool is_date_ = false;
  bool has_formula_ = false;
  bool in_value_ = false;
  bool in_phonetics_ = false;
};

}  // namespace

std::unique_ptr<engines::ByteStream> read_worksheet(engines::ByteReader xml,
                                                    std::shared_ptr<const CellTables> tables) {
  return std::make_unique<WorksheetStream>(std::move(xml), std::move(tables));
}

}  // namespace rngaudit::input
