#include "input/text/punctuation.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "input/text/cells.hpp"
#include "support/error.hpp"

namespace rngaudit::input {
namespace {

// The later half of the lines with digits, where headings cannot mislead.
std::vector<Line> telling_lines(std::span<const Line> lines) {
  std::vector<Line> telling;
  for (const Line& line : lines) {
    if (std::ranges::any_of(line.text, is_digit)) telling.push_back(line);
  }
  telling.erase(telling.begin(), telling.begin() + std::ssize(telling) / 2);
  return telling;
}

char commonest_delimiter(const std::vector<Line>& lines, bool allow_comma) {
  std::vector<std::string_view> cells;
  for (const char delimiter : {'\t', ';', '|', ','}) {
    if (delimiter == ',' && !allow_comma) break;
    const std::size_t count = std::ranges::count_if(lines, [&](const Line& line) {
      split_cells(trimmed(line.text), delimiter, {}, cells);
      return cells.size() > 1;
    });
    if (count > 0 && 2 * count >= lines.size()) return delimiter;
  }
  return kBlankRuns;
}

// "0,25" on every line could be two columns, but then the first would be all zeros.
bool has_bare_decimal_commas(const std::vector<Line>& lines) {
  std::size_t with_comma = 0;
  std::size_t fractions = 0;
  std::vector<std::string_view> words;
  for (const Line& line : lines) {
    split_cells(line.text, kBlankRuns, {}, words);
    for (const std::string_view word : words) {
      if (word.find(',') == word.npos) continue;
      if (!parse_plain_cell(word, {.point = ','})) return false;
      ++with_comma;
      const bool starts_with_zero = word.starts_with("0,") || word.starts_with("-0,");
      fractions += starts_with_zero && word.size() > 2 && word != "0,0" && word != "0,1" ? 1 : 0;
    }
  }
  return with_comma > 0 && 10 * fractions >= 7 * with_comma;
}

// "12,045,678" could be three numbers, but they would not be padded with zeros, all but the first.
bool has_bare_thousands(const std::vector<Line>& lines) {
  bool padded = false;
  std::vector<double> leads;
  for (const Line& line : lines) {
    const std::string_view text = trimmed(line.text);
    const auto number = parse_cell(text, {});
    if (!number) return false;
    padded = padded || text.find(",0") != text.npos || text.find(" 0") != text.npos;
    engines::Number lead;
    if (parse_number(text.data(), {}, lead) != nullptr) leads.push_back(engines::to_double(lead));
  }
  return padded && !is_index_column(leads, false);
}

char decimal_mark_in_cells(const std::vector<Line>& lines, char delimiter,
                           const std::string& name) {
  std::size_t points = 0;
  std::size_t commas = 0;
  std::optional<Line> doubtful;
  std::vector<std::string_view> cells;
  for (const Line& line : lines) {
    split_cells(line.text, delimiter, {}, cells);
    for (const std::string_view cell : cells) {
      const bool as_point = parse_cell(cell, {}).has_value();
      const bool as_comma = parse_cell(cell, {.point = ','}).has_value();
      points += as_point && !as_comma ? 1 : 0;
      commas += as_comma && !as_point ? 1 : 0;
      if (as_point && as_comma && cell.find(',') != cell.npos) doubtful = {cell, line.number};
    }
  }
  if (points == 0 && commas == 0 && doubtful) {
    throw Error({name, FaultPlace::Unit::kLine, doubtful->number},
                say("the comma in {} may mark decimals or thousands. Give --decimal comma or "
                    "--decimal point.",
                    quoted_text(doubtful->text)),
                doubtful->text);
  }
  return commas > points ? ',' : '.';
}

}  // namespace

Punctuation detect_punctuation(std::span<const Line> lines, const InputRequest& request,
                               const std::string& name) {
  const std::vector<Line> telling = telling_lines(lines);
  std::optional<char> point = request.decimal_mark;
  if (!point && has_bare_decimal_commas(telling)) point = ',';
  // Beside a decimal comma, a comma can only separate cells that are in quotes.
  const bool quoted = !telling.empty() && telling[0].text.find('"') != std::string_view::npos;
  const char delimiter = commonest_delimiter(telling, point != ',' || quoted);
  if ((delimiter == ',' || delimiter == kBlankRuns) && point != ',' && !request.options.column &&
      has_bare_thousands(telling)) {
    return {kWholeLine, '.'};
  }
  return {delimiter, point ? *point : decimal_mark_in_cells(telling, delimiter, name)};
}

}  // namespace rngaudit::input
