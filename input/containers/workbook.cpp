// The parts and elements are those of SpreadsheetML, in ECMA-376.
#include "input/containers/workbook.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <map>

#include "engines/note_kinds.hpp"
#include "input/containers/worksheet.hpp"
#include "input/containers/xml_reader.hpp"
#include "input/request/members.hpp"
#include "input/text/cells.hpp"
#include "input/text/lines.hpp"

namespace rngaudit::input {
namespace {

constexpr std::string_view kWorkbookPart = "xl/workbook.xml";
constexpr std::size_t kMostSheets = 256;
constexpr std::size_t kMostStringBytes = std::size_t{32} << 20;

// Reads a part that the sheets depend on. One that is absent is empty.
class PartReader : public XmlReader {
 public:
  PartReader(const StoredArchive& zip, std::string_view path)
      : XmlReader({zip.open(path), zip.name()}), exists_(zip.has(path)) {}

  void read_all(std::uint64_t most_bytes, const engines::Cancelled& cancelled) {
    while (exists_ && !has_enough() && advance(cancelled)) {
      if (position() > most_bytes)
        refuse(fmt::format("one of its parts passes the limit of {} MiB", most_bytes >> 20));
    }
  }

 private:
  virtual bool has_enough() const { return false; }

  bool exists_;
};

struct Relationships final : PartReader {
  using PartReader::PartReader;

  void start(std::string_view name, const XmlAttributes& attributes) override {
    if (name != "Relationship") return;
    const std::string_view target = attributes["Target"];
    const std::string_view type = attributes["Type"];
    const std::string path =
        target.starts_with('/') ? std::string(target.substr(1)) : "xl/" + std::string(target);
    if (type.ends_with("/worksheet")) sheets[std::string(attributes["Id"])] = path;
    if (type.ends_with("/sharedStrings")) strings = path;
    if (type.ends_with("/styles")) styles = path;
  }

  std::map<std::string, std::string> sheets;  // Their paths, by id.
  std::string strings = "xl/sharedStrings.xml";
  std::string styles = "xl/styles.xml";
};

struct SheetList final : PartReader {
  using PartReader::PartReader;

  void start(std::string_view name, const XmlAttributes& attributes) override {
    if (name != "sheet") return;
    if (sheets.size() == kMostSheets)
      refuse(fmt::format("it has more sheets than the limit of {}", kMostSheets));
    sheets.emplace_back(attributes["name"], attributes["id"]);
  }

  std::vector<std::pair<std::string, std::string>> sheets;  // Names and ids.
};

struct SharedStrings final : PartReader {
  SharedStrings(const StoredArchive& zip, std::string_view path, CellTables& into)
      : PartReader(zip, path), tables(into) {}

  void start(std::string_view name, const XmlAttributes& /*attributes*/) override {
    if (name == "rPh") in_phonetics = true;
    in_text = name == "t" && !in_phonetics;
  }

  void text(std::string_view piece) override {
    if (in_text) current += piece.substr(0, kLongestCellBytes + 1 - current.size());
  }

  void end(std::string_view name) override {
    in_text = false;
    if (name == "rPh") in_phonetics = false;
    if (name != "si") return;
    tables.strings += current;
    tables.string_ends.push_back(static_cast<std::uint32_t>(tables.strings.size()));
    current.clear();
  }

  bool has_enough() const override {
    return tables.strings.size() + 4 * tables.string_ends.size() > kMostStringBytes;
  }

  CellTables& tables;
  std::string current;
  bool in_text = false;
  bool in_phonetics = false;
};

// Whether a number format shows days or hours, outside its literal text and its colours.
bool is_date_format(std::string_view code) {
  for (std::size_t at = 0; at < code.size(); ++at) {
    if (code[at] == '"' || code[at] == '[') {
      at = std::min(code.find(code[at] == '"' ? '"' : ']', at + 1), code.size());
    } else if (is_among(code[at], "\\_*")) {
      ++at;
    } else if (is_among(code[at], "ydhsmYDHSM")) {
      return true;
    }
  }
  return false;
}

struct Styles final : PartReader {
  Styles(const StoredArchive& zip, std::string_view path, CellTables& into)
      : PartReader(zip, path), tables(into) {}

  void start(std::string_view name, const XmlAttributes& attributes) override {
    const std::string_view digits = attributes["numFmtId"];
    int id = 0;
    std::from_chars(digits.data(), digits.data() + digits.size(), id);
    if (name == "numFmt") own_formats[id] = is_date_format(attributes["formatCode"]);
    if (name == "cellXfs") in_cell_styles = true;
    if (name != "xf" || !in_cell_styles) return;
    const bool is_built_in_date = (id >= 14 && id <= 22) || (id >= 45 && id <= 47);
    tables.is_date_style.push_back(own_formats.contains(id) ? own_formats[id] : is_built_in_date);
  }

  void end(std::string_view name) override { in_cell_styles = in_cell_styles && name != "cellXfs"; }

  CellTables& tables;
  std::map<int, bool> own_formats;
  bool in_cell_styles = false;
};

bool starts_with_numbers(engines::ByteReader sheet, const engines::Cancelled& cancelled) {
  std::vector<std::string_view> cells;
  const std::string_view sample = sheet.peek(kLayoutSampleBytes, cancelled);
  if (sheet.failure()) std::rethrow_exception(sheet.failure());
  return std::ranges::any_of(content_lines(sample, true), [&](const Line& line) {
    split_cells(line.text, '\t', {}, cells);
    return std::ranges::any_of(cells, [](std::string_view cell) {
      return parse_cell(cell, {}) || parse_cell(cell, {.point = ','});
    });
  });
}

}  // namespace

bool is_workbook(const StoredArchive& zip) { return zip.has(kWorkbookPart); }

engines::ByteReader open_workbook(const StoredArchive& zip, Unpacking& unpacking) {
  constexpr std::uint64_t kMostPartBytes = std::uint64_t{16} << 20;
  const engines::Cancelled& cancelled = unpacking.request.options.cancelled;
  Relationships parts(zip, "xl/_rels/workbook.xml.rels");
  parts.read_all(kMostPartBytes, cancelled);
  SheetList list(zip, kWorkbookPart);
  list.read_all(kMostPartBytes, cancelled);
  const auto tables = std::make_shared<CellTables>();
  SharedStrings(zip, parts.strings, *tables).read_all(4 * kMostStringBytes, cancelled);
  Styles(zip, parts.styles, *tables).read_all(kMostPartBytes, cancelled);

  std::vector<std::string> names;
  std::vector<std::string> paths;
  for (const auto& [name, id] : list.sheets) {
    if (!parts.sheets.contains(id)) continue;  // A chart.
    names.push_back(name);
    paths.push_back(parts.sheets[id]);
  }
  const auto open_sheet = [&](std::size_t index) {
    const std::string name = fmt::format("sheet {} of {}", quoted_name(names[index]), zip.name());
    return engines::ByteReader(read_worksheet({zip.open(paths[index]), name}, tables), name);
  };
  const auto wanted = take_member(unpacking.request);
  std::vector<std::size_t> filled;
  for (std::size_t i = 0; !wanted && names.size() > 1 && i < names.size() && filled.size() < 2;
       ++i) {
    if (starts_with_numbers(open_sheet(i), cancelled)) filled.push_back(i);
  }
  const std::size_t chosen =
      filled.size() == 1 ? filled[0] : choose_member(zip.name(), wanted, "sheet", names);
  unpacking.info.notes.back() = {notes::kSheet, {{"name", disclosed(shortened(names[chosen]))}}};
  return open_sheet(chosen);
}

}  // namespace rngaudit::input
