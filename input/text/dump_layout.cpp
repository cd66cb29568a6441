#include "input/text/dump_layout.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "input/text/cells.hpp"
#include "support/error.hpp"

namespace rngaudit::input {
namespace {

constexpr std::string_view kHexDigits = "0123456789abcdefABCDEF";
constexpr std::size_t kLetterWidth = 4;

std::optional<std::uint64_t> dumped_number(std::string_view text, int radix) {
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value, radix);
  return error == std::errc() && end == text.data() + text.size() ? std::optional(value)
                                                                  : std::nullopt;
}

// A letter, an escape as in C, or three octal digits. A blank leaves its cell empty.
std::optional<std::uint64_t> dumped_letter(std::string_view cell) {
  constexpr std::string_view kEscapes = "0......abtnvfr";
  if (cell.size() <= 1) return cell.empty() ? ' ' : static_cast<unsigned char>(cell[0]);
  if (cell.size() == 3) return dumped_number(cell, 8);
  if (cell == "\\\\") return '\\';
  if (cell[0] != '\\' || cell[1] == '.' || kEscapes.find(cell[1]) == kEscapes.npos) return {};
  return kEscapes.find(cell[1]);
}

// The lines with offsets, in order.
std::vector<DumpLine> sample_dump(std::span<const Line> lines, const DumpLayout& layout) {
  constexpr std::size_t kMostLines = 200;
  std::vector<DumpLine> sample;
  for (const Line& line : lines) {
    if (sample.size() == kMostLines) break;
    if (line.text.starts_with('*') && !sample.empty()) {
      sample.back().is_repeated = true;
      continue;
    }
    sample.emplace_back().cut(line.text, layout);
    if (!sample.back().offset.empty()) continue;
    sample.pop_back();
    // With several types, od indents the lines of all but the first.
    if (!line.text.starts_with(' ')) break;
  }
  return sample;
}

// Whether each offset follows from the line before it. The last line of data may be padded.
bool offsets_follow(std::span<const DumpLine> sample, int radix, std::size_t line_bytes) {
  for (std::size_t i = 1; i < sample.size() && !sample[i - 1].words.empty(); ++i) {
    const auto before = dumped_number(sample[i - 1].offset, radix);
    const auto here = dumped_number(sample[i].offset, radix);
    if (!before || !here || *here <= *before) return false;
    if (sample[i - 1].is_repeated) continue;
    if (sample[i].words.empty() ? *here - *before > line_bytes : *here - *before != line_bytes)
      return false;
  }
  return true;
}

bool choose_offset_radix(std::span<const DumpLine> sample, DumpLayout& layout) {
  const std::string_view first = sample[0].offset;
  // Seven digits are od's octal or hexdump's hexadecimal, which only the next offsets tell apart.
  for (const int radix : {first.size() == 7 ? 8 : 16, first.size() == 7 ? 16 : 8, 10}) {
    layout.offset_radix = radix;
    if (offsets_follow(sample, radix, sample[0].words.size() * layout.word_bytes)) return true;
  }
  return false;
}

bool all_words_decode(std::span<const DumpLine> sample, const DumpLayout& layout) {
  std::string bytes;
  // The bad word of a damaged line is for the reader to show.
  const std::size_t sound = std::ranges::count_if(sample, [&](const DumpLine& line) {
    return std::ranges::all_of(line.words,
                               [&](auto word) { return append_dumped_bytes(word, layout, bytes); });
  });
  return sound + sample.size() / 16 >= sample.size();
}

// xxd -e has the same groups as xxd -g4, and only its gutter shows that they are reversed.
bool gutter_is_reversed(std::span<const Line> lines, DumpLayout layout) {
  std::array<std::size_t, 2> matches{};
  DumpLine cut;
  for (const Line& line : lines.first(std::min<std::size_t>(lines.size(), 50))) {
    cut.cut(line.text, layout);
    for (const bool little_endian : {false, true}) {
      layout.little_endian = little_endian;
      std::string shown;
      for (const std::string_view word : cut.words) append_dumped_bytes(word, layout, shown);
      std::ranges::replace_if(
          shown, [](char byte) { return byte < ' ' || byte > '~'; }, '.');
      matches[little_endian ? 1 : 0] += trimmed(line.text, "\r").ends_with(shown) ? 1 : 0;
    }
  }
  return matches[1] > matches[0];
}

std::optional<DumpLayout> as_xxd(std::span<const Line> lines, DumpLayout layout) {
  const std::string_view data = lines[0].text.substr(lines[0].text.find(':') + 1);
  layout.data_width = data.find("  ", 1);
  layout.little_endian = false;
  const std::vector<DumpLine> sample = sample_dump(lines, layout);
  if (sample.empty() || sample[0].words.empty()) return {};
  layout.word_width = sample[0].words[0].size();
  for (const int radix : {2, 16}) {
    layout.radix = radix;
    layout.word_bytes = layout.word_width / (radix == 2 ? 8 : 2);
    if (layout.word_bytes == 0 || !all_words_decode(sample, layout)) continue;
    // A line need not be a whole number of groups.
    std::string bytes;
    for (const std::string_view word : sample[0].words) append_dumped_bytes(word, layout, bytes);
    for (const int offset_radix : {16, 10}) {
      layout.offset_radix = offset_radix;
      if (!offsets_follow(sample, offset_radix, bytes.size())) continue;
      layout.little_endian = gutter_is_reversed(lines, layout);
      return layout;
    }
  }
  return {};
}

// od and hexdump pad octal and hexadecimal words with zeros, so the width tells the type.
std::optional<DumpLayout> as_padded_words(std::span<const DumpLine> sample, DumpLayout layout) {
  struct Type {
    std::size_t width;
    int radix;
    std::size_t bytes;
  };
  constexpr std::array<Type, 8> kTypes = {{{2, 16, 1},
                                           {3, 8, 1},
                                           {4, 16, 2},
                                           {6, 8, 2},
                                           {8, 16, 4},
                                           {11, 8, 4},
                                           {16, 16, 8},
                                           {22, 8, 8}}};
  const auto* const type = std::ranges::find(kTypes, sample[0].words[0].size(), &Type::width);
  if (type == kTypes.end()) return {};
  layout.word_width = type->width;
  layout.radix = type->radix;
  layout.word_bytes = type->bytes;
  const bool is_no_decimal = std::ranges::any_of(sample, [](const DumpLine& line) {
    return std::ranges::any_of(line.words, [](std::string_view word) {
      return word[0] == '0' || std::ranges::any_of(word, is_letter);
    });
  });
  if (!is_no_decimal || !all_words_decode(sample, layout) || !choose_offset_radix(sample, layout))
    return {};
  if (layout.word_bytes >= 4) layout.cells = DumpLayout::Cells::kNumbers;
  return layout;
}

std::optional<DumpLayout> as_decimal_words(std::span<const DumpLine> sample, DumpLayout layout) {
  const auto has_numbers = [](const DumpLine& line) {
    return std::ranges::all_of(line.words,
                               [](auto word) { return parse_plain_cell(word, {}).has_value(); });
  };
  if (sample.size() < 3 ||
      !std::ranges::all_of(sample.first(std::min<std::size_t>(sample.size(), 16)), has_numbers))
    return {};
  layout.cells = DumpLayout::Cells::kNumbers;
  layout.radix = 10;
  for (const std::size_t bytes : {1, 2, 4, 8}) {
    layout.word_bytes = bytes;
    if (sample[0].words.size() * bytes % 8 == 0 && choose_offset_radix(sample, layout))
      return layout;
  }
  return {};
}

std::optional<DumpLayout> as_letters(std::span<const Line> lines, DumpLayout layout,
                                     const std::string& name) {
  layout.cells = DumpLayout::Cells::kLetters;
  layout.data_width = std::string_view::npos;
  const std::vector<DumpLine> sample = sample_dump(lines, layout);
  if (sample.size() < 2 || sample[0].words.size() % 8 != 0 || !choose_offset_radix(sample, layout))
    return {};
  if (all_words_decode(sample, layout)) return layout;
  throw Error(disclosed(
      name +
      " is a dump that does not show every bit, as from od -a. Make it again with od -tx1."));
}

bool starts_with_offset(const Line& line) {
  const std::size_t end = line.text.find_first_not_of(kHexDigits);
  return end >= 6 && end <= 16 && line.text.starts_with('0') && is_among(line.text[end], " :");
}

}  // namespace

void DumpLine::cut(std::string_view line, const DumpLayout& layout) {
  line = line.substr(0, line.find_last_not_of('\r') + 1);
  offset = line.substr(0, line.find_first_not_of(kHexDigits));
  line.remove_prefix(offset.size());
  if (offset.size() < 6 || (!line.empty() && !is_among(line[0], " :"))) offset = {};
  data = line.substr(line.starts_with(':') ? 1 : 0, layout.data_width);
  words.clear();
  if (layout.cells == DumpLayout::Cells::kLetters) {
    for (std::size_t at = 0; at + kLetterWidth <= data.size(); at += kLetterWidth)
      words.push_back(trimmed(data.substr(at, kLetterWidth), " "));
    return;
  }
  for (std::size_t at = 0; (at = data.find_first_not_of(' ', at)) != data.npos;
       at += words.back().size()) {
    words.push_back(data.substr(at, data.find(' ', at) - at));
  }
}

bool append_dumped_bytes(std::string_view word, const DumpLayout& layout, std::string& bytes) {
  if (layout.cells == DumpLayout::Cells::kLetters) {
    const auto letter = dumped_letter(word);
    bytes += static_cast<char>(letter.value_or(0));
    return letter && *letter < 256;
  }
  if (layout.radix == 8) {
    const auto value = dumped_number(word, 8);
    for (std::size_t i = 0; i < layout.word_bytes; ++i)
      bytes += static_cast<char>(value.value_or(0) >> 8 * i);
    return value && word.size() == layout.word_width && *value >> (8 * layout.word_bytes - 1) <= 1;
  }
  // The last word of a dump may be short.
  const std::size_t width = layout.radix == 2 ? 8 : 2;
  if (word.size() % width != 0 || word.size() > layout.word_width) return false;
  for (std::size_t at = 0; at < word.size(); at += width) {
    const auto byte = dumped_number(
        word.substr(layout.little_endian ? word.size() - width - at : at, width), layout.radix);
    if (!byte) return false;
    bytes += static_cast<char>(*byte);
  }
  return true;
}

std::optional<DumpLayout> detect_dump(std::span<const Line> lines, const std::string& name) {
  if (lines[0].text.starts_with("unsigned char ") && trimmed(lines[0].text).ends_with("[] = {") &&
      lines.size() > 1 && trimmed(lines[1].text).starts_with("0x")) {
    return DumpLayout{.cells = DumpLayout::Cells::kSource, .first_line = lines[1].number};
  }
  // The command itself may stand above its output.
  constexpr std::ptrdiff_t kMostHeadings = 4;
  const auto first = std::ranges::find_if(lines, starts_with_offset);
  if (first == lines.end() || first - lines.begin() > kMostHeadings) return {};
  if (std::any_of(lines.begin(), first, [](const Line& line) {
        return line.text.find_first_not_of(" \r0123456789abcdefABCDEF") == line.text.npos;
      }))
    return {};
  lines = {first, lines.end()};
  DumpLayout layout{.first_line = first->number};
  DumpLine top;
  top.cut(first->text, layout);
  if (first->text[top.offset.size()] == ':') return as_xxd(lines, layout);
  const std::string_view end = trimmed(top.data);
  if (end.ends_with('|') || end.ends_with('<'))
    layout.data_width = top.data.find(end.ends_with('|') ? " |" : " >");
  const std::vector<DumpLine> sample = sample_dump(lines, layout);
  if (sample.empty() || sample[0].words.empty()) return {};
  // Without a gutter or a second offset, a line of zeros is no evidence.
  if (sample.size() < 2 && layout.data_width == std::string_view::npos) return {};
  if (const auto padded = as_padded_words(sample, layout)) return padded;
  if (const auto decimal = as_decimal_words(sample, layout)) return decimal;
  return as_letters(lines, layout, name);
}

}  // namespace rngaudit::input
