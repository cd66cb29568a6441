#include "input/rows/records.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/error.hpp"
#include "support/units.hpp"

namespace rngaudit::input {
namespace {

constexpr std::string_view kWhiteSpace = " \t\r\v\f\n";

// A token may start with #, but it holds no blank.
bool is_comment_line(std::string_view text) {
  if (!is_among(text[0], "#/`-") || !starts_comment(text)) return false;
  return text[0] != '#' || text.size() == 1 || text.find_first_of(" \t") != text.npos;
}

struct RecordCut {
  std::size_t length = 0;  // 0 when more text is needed.
  std::string_view text;   // Empty when that much holds no record.
};

RecordCut cut_after(std::string_view text, std::size_t end, bool is_whole) {
  if (end != text.npos) return {end + 1, text.substr(0, end)};
  return is_whole ? RecordCut{text.size(), text} : RecordCut{};
}

// Requires some text.
RecordCut cut_record(std::string_view text, bool is_whole, Framing framing) {
  if (framing == Framing::kLines || text.starts_with("# ") || text.starts_with("// ")) {
    RecordCut cut = cut_after(text, text.find('\n'), is_whole);
    cut.text = trimmed(cut.text);
    if (!cut.text.empty() && is_comment_line(cut.text)) cut.text = {};
    return cut;
  }
  if (is_among(text[0], kWhiteSpace)) return {1, {}};
  if (framing == Framing::kCharacters) {
    if (!is_whole && text.size() < 4) return {};
    return {first_character(text).size(), first_character(text)};
  }
  if (framing == Framing::kLists) {
    RecordCut cut = cut_after(text, text.find(']'), is_whole);
    const std::size_t open = cut.text.rfind('[');
    cut.text = open == text.npos ? "" : trimmed(cut.text.substr(open + 1), kWhiteSpace);
    return cut;
  }
  const std::string_view ends = framing == Framing::kCommas ? ",;\n" : kWhiteSpace;
  RecordCut cut = cut_after(text, text.find_first_of(ends), is_whole);
  cut.text = trimmed(cut.text, " \t\r\v\f\"'[]()");
  return cut;
}

// Moves `line` past the cut, and returns the line on which its record starts.
std::uint64_t pass_lines(std::string_view text, const RecordCut& cut, Framing framing,
                         std::uint64_t& line) {
  if (framing != Framing::kLists) return text[cut.length - 1] == '\n' ? line++ : line;
  const char* const start = cut.text.empty() ? text.data() : cut.text.data();
  const std::uint64_t first = line + std::count(text.data(), start, '\n');
  line = first + std::count(start, text.data() + cut.length, '\n');
  return first;
}

}  // namespace

std::vector<Record> sample_records(std::string_view sample, bool is_whole, Framing framing,
                                   std::size_t most) {
  std::vector<Record> records;
  std::uint64_t line = 1;
  for (std::size_t offset = 0; offset < sample.size() && records.size() < most;) {
    const std::string_view rest = sample.substr(offset);
    const RecordCut cut = cut_record(rest, is_whole, framing);
    if (cut.length == 0) break;
    const std::uint64_t first_line = pass_lines(rest, cut, framing, line);
    if (!cut.text.empty()) {
      const std::size_t skipped =
          framing == Framing::kLists ? rest.substr(0, cut.text.data() - rest.data()).rfind('[') : 0;
      const std::string_view indent(rest.data() + skipped, cut.text.data());
      records.push_back({cut.text, first_line - std::ranges::count(indent, '\n'), offset + skipped,
                         indent.size()});
    }
    offset += cut.length;
  }
  return records;
}

RecordReader::RecordReader(engines::ByteReader reader, Framing framing, const Record& first)
    : reader_(std::move(reader)), framing_(framing), line_(first.line), record_line_(first.line) {
  reader_.consume(first.offset);
}

std::optional<Record> RecordReader::next(const engines::Cancelled& cancelled) {
  for (std::uint64_t idle_bytes = 0; idle_bytes <= kLongestIdleBytes;) {
    const std::string_view window = reader_.window();
    const RecordCut cut =
        window.empty() ? RecordCut() : cut_record(window, reader_.ended(), framing_);
    if (cut.length == 0) {
      record_line_ = line_;
      if (window.size() > kLongestItemBytes) {
        refuse(disclosed(
            fmt::format("the row is longer than the limit of {}. Write one row on each line",
                        format_size(kLongestItemBytes))));
      }
      if (reader_.ended() || (!reader_.extend(cancelled) && !reader_.ended())) return {};
      continue;
    }
    record_line_ = pass_lines(window, cut, framing_, line_);
    reader_.consume(cut.length);
    if (!cut.text.empty()) return Record{cut.text, record_line_};
    idle_bytes += cut.length;
  }
  refuse(disclosed(fmt::format("the limit of {} of text without a row is passed. Check the format",
                               format_size(kLongestIdleBytes))));
}

void RecordReader::refuse(const Text& complaint, std::string_view excerpt) const {
  throw Error({reader_.name(), FaultPlace::Unit::kLine, record_line_}, complaint + ".", excerpt);
}

}  // namespace rngaudit::input
