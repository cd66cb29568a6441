#include "report/text/heat_map_svg.hpp"

#include <fmt/format.h>

#include <array>

#include "report/text/escape.hpp"

namespace rngaudit::report::doc {
namespace {

// In the units of the picture.
constexpr double kMapWidth = 448;
constexpr double kMapMargin = 24;
constexpr double kMapLine = 20;

std::string shaded_box(const HeatMap::Cell& cell, double x, double y, double width, double height) {
  constexpr std::array kColours = {"data", "good", "warning", "bad", "muted"};
  const Text& text = cell.text;
  std::string box = fmt::format(
      R"svg(<rect x="{:g}" y="{:g}" width="{:g}" height="{:g}" fill="var(--{})" opacity="{:.2f}"/>)svg",
      x, y, width, height, kColours.at(static_cast<std::size_t>(text.tone)), cell.heat);
  if (text.text.empty()) return box;
  return fmt::format(R"(<g><title>{}</title>{}<text class="mark" x="{:g}" y="{:g}">{}</text></g>)",
                     escape_markup(text.hint), box, x + width / 2, y + height / 2,
                     escape_markup(text.text));
}

std::string map_label(const std::string& text, const char* kind, double x, double y) {
  if (text.empty()) return "";
  return fmt::format(R"(<text class="{}" x="{:g}" y="{:g}">{}</text>)", kind, x, y,
                     escape_markup(text));
}

}  // namespace

std::string heat_map_figure(const HeatMap& map) {
  const double width = kMapWidth / static_cast<double>(map.columns.size());
  const double height = map.has_text ? 23 : width;
  const double gap = map.has_text ? 1 : 0;
  std::string picture;
  double x = kMapMargin + width / 2, y = kMapLine;
  for (const std::string& column : map.columns) {
    picture += map_label(column, "column", x, kMapLine / 2);
    x += width;
  }
  for (const HeatMap::Row& row : map.rows) {
    if (!row.heading.empty()) {
      picture += map_label(row.heading, "axis-title", kMapMargin, y + kMapLine / 2);
      y += kMapLine;
    }
    picture += map_label(row.label, "row", kMapMargin - 6, y + height / 2);
    x = kMapMargin;
    for (const HeatMap::Cell& cell : row.cells) {
      picture += shaded_box(cell, x, y, width - gap, height - gap);
      x += width;
    }
    picture += '\n';
    y += height;
  }
  std::string legend;
  for (auto [cell, meaning] : map.legend) {
    cell.text.hint = meaning;
    legend += fmt::format(R"(<li><svg viewBox="0 0 22 18" aria-hidden="true">{}</svg>{}</li>)",
                          shaded_box(cell, 0, 0, 22, 18), escape_markup(meaning));
  }
  return fmt::format(
      R"(<figure><figcaption>{0}</figcaption><svg viewBox="0 0 {1:g} {2:g}" role="img" aria-label="{0}">{3}</svg>)"
      R"(<ul>{4}</ul><p class="caption">{5}</p></figure>)",
      escape_markup(map.title), kMapMargin + kMapWidth, y, picture, legend,
      escape_markup(map.caption));
}

}  // namespace rngaudit::report::doc
