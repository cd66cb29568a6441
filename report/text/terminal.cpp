#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "report/text/document.hpp"
#include "support/printable.hpp"

namespace rngaudit::report::doc {
namespace {

std::size_t width_of(std::string_view text) {
  const auto starts_character = [](char c) { return (c & 0xC0) != 0x80; };
  return static_cast<std::size_t>(std::count_if(text.begin(), text.end(), starts_character));
}

struct TerminalWriter {
  bool colour = false;

  std::string styled(const std::string& text, std::string_view style) const {
    if (!colour || style.empty() || text.empty()) return printable(text);
    return fmt::format("\x1b[{}m{}\x1b[0m", style, printable(text));
  }

  std::string toned(const Text& text) const {
    constexpr std::array kStyles = {"", "32", "1;33", "1;31", "2"};
    return styled(text.text, kStyles.at(static_cast<std::size_t>(text.tone)));
  }

  std::string operator()(const Banner& banner) const {
    return toned(banner.word) + "  " + styled(banner.sentence, "1") + "\n";
  }

  std::string operator()(const Heading& heading) const { return styled(heading.text, "1") + "\n"; }

  std::string operator()(const Lines& lines) const {
    std::string out;
    for (const std::string& line : lines.lines) out += printable(line) + "\n";
    return out;
  }

  std::string operator()(const Item& item) const {
    std::string out = "  " + toned(item.label) + "  " + styled(item.title, "1") + "\n";
    for (const std::string& line : item.lines)
      out += (item.is_list ? "    - " : "    ") + printable(line) + "\n";
    return out;
  }

  std::string operator()(const Facts& facts) const {
    std::size_t width = 0;
    for (const auto& pair : facts.pairs) width = std::max(width, width_of(pair.first));
    std::string out;
    for (const auto& [name, value] : facts.pairs) {
      out += toned({name, Tone::kMuted}) + std::string(width + 2 - width_of(name), ' ') +
             printable(value) + "\n";
    }
    return out;
  }

  std::string operator()(const Picture& /*picture*/) const { return ""; }
  std::string operator()(const Strip& /*strip*/) const { return ""; }

  std::string operator()(const HeatMaps& maps) const {
    std::string out;
    for (const HeatMap& map : maps.maps) {
      if (map.has_text) out += lettered_map(map);
    }
    return out;
  }

  std::string lettered_map(const HeatMap& map) const {
    const auto in_column = [this](Text text, std::size_t width) {
      text.text = fmt::format("{:>{}}", text.text, width);
      return toned(text);
    };
    std::string out = (*this)(Heading{map.title}) + printable(map.caption) + "\n      ";
    for (const std::string& column : map.columns) out += in_column({column, Tone::kMuted}, 4);
    for (const HeatMap::Row& row : map.rows) {
      if (!row.heading.empty()) out += "\n  " + printable(row.heading);
      out += "\n" + in_column({row.label, Tone::kMuted}, 6);
      for (const HeatMap::Cell& cell : row.cells) out += in_column(cell.text, 4);
    }
    out += '\n';
    for (const auto& entry : map.legend)
      out += fmt::format("  {} = {}", toned(entry.first.text), printable(entry.second));
    return out + '\n';
  }

  std::string operator()(const Table& table) const {
    std::vector<std::vector<Text>> rows(1);
    for (const Column& column : table.columns) rows[0].push_back({column.title, Tone::kMuted});
    rows.insert(rows.end(), table.rows.begin(), table.rows.end());
    std::vector<std::size_t> widths(table.columns.size());
    for (const auto& row : rows) {
      for (std::size_t i = 0; i < widths.size(); ++i) {
        widths[i] = std::max(widths[i], width_of(printable(row[i].text)));
      }
    }
    std::string out;
    for (const auto& row : rows) {
      std::string line;
      for (std::size_t i = 0; i < widths.size(); ++i) {
        const std::string padding(widths[i] - width_of(printable(row[i].text)), ' ');
        line += table.columns[i].numeric ? padding + toned(row[i]) : toned(row[i]) + padding;
        line += "  ";
      }
      out += line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
    }
    return out;
  }
};

}  // namespace

std::string to_terminal(const Document& document, bool colour) {
  std::string out;
  for (const Block& block : document) {
    const std::string text = std::visit(TerminalWriter{colour}, block);
    if (!out.empty() && !text.empty()) out += '\n';
    out += text;
  }
  return out;
}

}  // namespace rngaudit::report::doc
