#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "report/text/document.hpp"
#include "report/text/escape.hpp"
#include "report/text/heat_map_svg.hpp"

namespace rngaudit::report::doc {
namespace {

constexpr std::size_t kLongestLabel = 40;  // A longer cell gets a wide column, even on a phone.

std::string_view class_of(Tone tone) {
  constexpr std::array kClasses = {"plain", "good", "warning", "bad", "muted"};
  return kClasses.at(static_cast<std::size_t>(tone));
}

std::string html_cell(const Text& cell, const Column& column, bool heads_row) {
  std::string attributes = fmt::format(R"( class="{}{}")", class_of(cell.tone),
                                       column.numeric                     ? " number"
                                       : cell.text.size() > kLongestLabel ? " prose"
                                                                          : "");
  if (heads_row) attributes += R"( scope="row")";
  if (cell.rank) attributes += fmt::format(R"( data-rank="{}")", *cell.rank);
  if (!cell.hint.empty()) attributes += fmt::format(R"( title="{}")", escape_markup(cell.hint));
  return fmt::format("<{0}{1}>{2}</{0}>", heads_row ? "th" : "td", attributes,
                     escape_markup(cell.text));
}

// A reference in brackets at its end, such as a finding's id and p-value, is set smaller.
std::string html_paragraph(std::string_view line) {
  const auto reference = line.ends_with(']') ? line.rfind(" [") : std::string_view::npos;
  if (reference == std::string_view::npos) return "<p>" + escape_markup(line) + "</p>";
  return fmt::format("<p>{} <small>{}</small></p>", escape_markup(line.substr(0, reference)),
                     escape_markup(line.substr(reference + 1)));
}

std::string html_list(const std::vector<std::string>& entries) {
  std::string out;
  for (const std::string& entry : entries) out += "<li>" + escape_markup(entry) + "</li>";
  return "<ul>" + out + "</ul>";
}

struct HtmlWriter {
  std::string operator()(const Banner& banner) const {
    return fmt::format(R"(<h1 class="banner {}"><strong>{}</strong> <span>{}</span></h1>)",
                       class_of(banner.word.tone), escape_markup(banner.word.text),
                       escape_markup(banner.sentence));
  }

  std::string operator()(const Heading& heading) const {
    return fmt::format("</section>\n<section{}><h2>{}</h2>",
                       heading.printed ? "" : R"( class="screen-only")",
                       escape_markup(heading.text));
  }

  std::string operator()(const Lines& lines) const {
    std::string out;
    for (const std::string& line : lines.lines) out += html_paragraph(line);
    return out;
  }

  std::string operator()(const Item& item) const {
    return fmt::format(
        R"(<article class="item{}"><div><h2><span class="label {}">{}</span> {}</h2>{}</div>{}</article>)",
        item.printed ? "" : " screen-only", class_of(item.label.tone),
        escape_markup(item.label.text), escape_markup(item.title),
        item.is_list ? html_list(item.lines) : (*this)(Lines{item.lines}),
        item.picture ? (*this)(*item.picture) : "");
  }

  std::string operator()(const Facts& facts) const {
    std::string out;
    for (const auto& [name, value] : facts.pairs) {
      out += fmt::format("<dt>{}</dt><dd>{}</dd>", escape_markup(name), escape_markup(value));
    }
    return "<dl>" + out + "</dl>";
  }

  std::string operator()(const Table& table) const {
    std::string out = fmt::format(R"(<div class="table{}" tabindex="0"><table><thead><tr>)",
                                  table.searchable ? " searchable" : "");
    for (const Column& column : table.columns) {
      out += fmt::format(R"(<th scope="col"{}>{}</th>)", column.numeric ? R"( class="number")" : "",
                         escape_markup(column.title));
    }
    out += "</tr></thead><tbody>\n";
    for (const auto& row : table.rows) {
      out += "<tr>";
      for (std::size_t i = 0; i < row.size(); ++i)
        out += html_cell(row[i], table.columns[i], i == 0);
      out += "</tr>\n";
    }
    return out + "</tbody></table></div>";
  }

  std::string operator()(const Strip& strip) const {
    std::string bar;
    std::string legend;
    for (const Strip::Part& part : strip.parts) {
      const double from = std::clamp(part.from, 0.0, 1.0);
      const double width = std::clamp(part.to, from, 1.0) - from;
      const std::string_view tone = class_of(part.label.tone);
      const std::string label = escape_markup(part.label.text);
      bar += fmt::format(R"(<i class="{}" style="left:{:.4f}%;width:{:.4f}%" title="{}"></i>)",
                         tone, 100 * from, 100 * width, label);
      legend += fmt::format(R"(<li><i class="{}"></i>{}</li>)", tone, label);
    }
    return fmt::format(
        R"(<div class="strip"><b>{}</b><div aria-hidden="true">{}</div><ul>{}</ul></div>)",
        escape_markup(strip.title), bar, legend);
  }

  std::string operator()(const HeatMaps& maps) const {
    std::string figures;
    for (const HeatMap& map : maps.maps) figures += heat_map_figure(map);
    return R"(<div class="maps">)" + figures + "</div>";
  }

  std::string operator()(const Picture& picture) const {
    if (picture.gallery) {
      return fmt::format(R"(<div class="gallery" data-run="{}"></div>)"
                         "<noscript><p>The plots need JavaScript.</p></noscript>",
                         picture.run);
    }
    return fmt::format(R"(<div class="picture" data-run="{}" data-statistic="{}"></div>)",
                       picture.run, escape_markup(picture.statistic));
  }
};

}  // namespace

std::string to_html(const Document& document) {
  std::string out = "<section>\n";
  for (const Block& block : document) out += std::visit(HtmlWriter{}, block) + "\n";
  return out + "</section>\n";
}

}  // namespace rngaudit::report::doc
