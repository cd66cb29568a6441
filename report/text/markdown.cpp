#include <fmt/format.h>

#include <array>

#include "report/text/document.hpp"
#include "report/text/escape.hpp"

namespace rngaudit::report::doc {
namespace {

// At the start of a line, more characters mean something: "- ", "1. ", "===", four spaces.
std::string markdown_line(const std::string& text) {
  std::string line = escape_markdown(text);
  const auto mark = line.find_first_not_of("0123456789");
  const std::string_view marks = mark == 0 ? " -+=:" : ".)";
  if (mark == std::string::npos || marks.find(line[mark]) == std::string_view::npos) return line;
  return fmt::format("{}&#{};{}", line.substr(0, mark), static_cast<int>(line[mark]),
                     line.substr(mark + 1));
}

std::string markdown_text(const Text& text) {
  const std::string escaped = escape_markdown(text.text);
  return text.tone == Tone::kBad && !escaped.empty() ? "**" + escaped + "**" : escaped;
}

struct MarkdownWriter {
  std::string operator()(const Banner& banner) const {
    constexpr std::array kSigns = {"", "✅ ", "⚠️ ", "❌ ", ""};
    return fmt::format("## {}{}: {}\n", kSigns.at(static_cast<std::size_t>(banner.word.tone)),
                       escape_markdown(banner.word.text), escape_markdown(banner.sentence));
  }

  std::string operator()(const Heading& heading) const {
    return "### " + escape_markdown(heading.text) + "\n";
  }

  std::string operator()(const Lines& lines) const {
    std::string out;
    for (const std::string& line : lines.lines) out += markdown_line(line) + "\n";
    return out;
  }

  std::string operator()(const Item& item) const {
    std::string out =
        fmt::format("**{}** {}\n", escape_markdown(item.label.text), escape_markdown(item.title));
    for (const std::string& line : item.lines) out += "- " + markdown_line(line) + "\n";
    return out;
  }

  std::string operator()(const Facts& facts) const {
    std::string out;
    for (const auto& [name, value] : facts.pairs) {
      out += fmt::format("{}**{}:** {}", out.empty() ? "" : "\\\n", escape_markdown(name),
                         escape_markdown(value));
    }
    return out.empty() ? out : out + "\n";
  }

  std::string operator()(const Table& table) const {
    std::string out = "|";
    for (const Column& column : table.columns) out += " " + escape_markdown(column.title) + " |";
    out += "\n|";
    for (const Column& column : table.columns) out += column.numeric ? " ---: |" : " --- |";
    for (const auto& row : table.rows) {
      out += "\n|";
      for (const Text& cell : row) out += " " + markdown_text(cell) + " |";
    }
    if (table.folded_as.empty()) return out + "\n";
    return fmt::format("<details><summary>{}</summary>\n\n{}\n\n</details>\n",
                       escape_markup(table.folded_as), out);
  }

  std::string operator()(const Picture& /*picture*/) const { return ""; }
  std::string operator()(const Strip& /*strip*/) const { return ""; }
  std::string operator()(const HeatMaps& /*maps*/) const { return ""; }
};

}  // namespace

std::string to_markdown(const Document& document) {
  std::string out;
  // The last blank line lets a job summary take one report after another.
  for (const Block& block : document) {
    if (const std::string text = std::visit(MarkdownWriter{}, block); !text.empty()) {
      out += text + "\n";
    }
  }
  return out;
}

}  // namespace rngaudit::report::doc
