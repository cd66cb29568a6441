#include "input/formats/dump.hpp"

#include <fmt/format.h>

#include <charconv>
#include <utility>

#include "engines/note_kinds.hpp"
#include "input/formats/symbols.hpp"
#include "input/formats/table.hpp"
#include "input/text/line_rewriter.hpp"
#include "input/text/text_reader.hpp"

namespace rngaudit::input {
namespace {

using DumpCells = DumpLayout::Cells;

// The data of a dump: its bytes in hexadecimal, or its numbers. Each line is held until the next
// offset shows whether it was padded, or stands for a run of equal lines.
class DumpData final : public LineRewriter {
 public:
  DumpData(engines::ByteReader reader, const DumpLayout& layout)
      : LineRewriter(std::move(reader)), layout_(layout) {}

 private:
  void rewrite(std::string_view line, std::string& out) override {
    const std::string_view text = trimmed(line);
    if (line_number() < layout_.first_line || text.empty() || starts_comment(text) ||
        line.starts_with(' ') || text == "*") {
      is_repeated_ = is_repeated_ || text == "*";
      if (held_.empty()) out += '\n';
      if (!held_.empty()) ++held_lines_;
      return;
    }
    cut_.cut(line, layout_);
    std::uint64_t offset = 0;
    const char* const end = cut_.offset.data() + cut_.offset.size();
    if (cut_.offset.empty() ||
        std::from_chars(cut_.offset.data(), end, offset, layout_.offset_radix).ptr != end) {
      refuse(quoted_text(text) + " is not a line of the dump. Correct or remove it.", text);
    }
    release(offset == 0 ? held_bytes_ : offset - held_offset_, out);
    hold(offset);
    if (held_.empty()) out += '\n';
  }

  void finish(std::string& out) override {
    if (is_repeated_)
      refuse("the dump ends where it leaves out repeated lines. Make it again with -v.");
    release(held_bytes_, out);
  }

  void hold(std::uint64_t offset) {
    bytes_.clear();
    for (const std::string_view word : cut_.words) {
      if (layout_.cells == DumpCells::kNumbers) {
        held_.append(word) += ' ';
      } else if (!append_dumped_bytes(word, layout_, bytes_)) {
        refuse(quoted_text(word) + " is not a word of the dump. Correct it.", word);
      }
    }
    for (const unsigned char byte : bytes_)
      held_.append({"0123456789abcdef"[byte >> 4], "0123456789abcdef"[byte & 15]});
    held_bytes_ = layout_.cells == DumpCells::kNumbers ? cut_.words.size() * layout_.word_bytes
                                                       : bytes_.size();
    held_offset_ = offset;
    held_lines_ = 1;
  }

  // `bytes` lie between the held line's offset and the next.
  void release(std::uint64_t bytes, std::string& out) {
    constexpr std::uint64_t kMostRepeatedBytes = std::uint64_t{16} << 20;
    const bool is_repeated = std::exchange(is_repeated_, false);
    if (held_.empty()) return;
    if (bytes > (is_repeated ? kMostRepeatedBytes : held_bytes_)) {
      refuse(
          is_repeated
              ? "the dump leaves out more than the limit of 16 MiB of repeated lines. Make it "
                "again with -v."
              : "the offset does not follow from the line before. Check that the dump is whole.");
    }
    for (; bytes >= held_bytes_; bytes -= held_bytes_) out += held_;
    std::size_t length = 2 * bytes;
    if (layout_.cells == DumpCells::kNumbers) {
      for (length = 0; bytes >= layout_.word_bytes; bytes -= layout_.word_bytes)
        length = held_.find(' ', length) + 1;
    }
    out.append(held_, 0, length).append(held_lines_, '\n');
    held_.clear();
  }

  DumpLayout layout_;
  DumpLine cut_;
  std::string bytes_;
  std::string held_;  // As it is to be written.
  std::uint64_t held_bytes_ = 0;
  std::uint64_t held_offset_ = 0;
  std::size_t held_lines_ = 0;
  bool is_repeated_ = false;
};

// What stands between the braces of xxd -i.
class ArrayData final : public LineRewriter {
 public:
  using LineRewriter::LineRewriter;

 private:
  void rewrite(std::string_view line, std::string& out) override {
    if (!line.starts_with("unsigned ") && !line.starts_with("};")) out += line;
    out += '\n';
  }
};

const char* format_of_dump(const DumpLayout& layout) {
  return layout.cells == DumpCells::kNumbers ? format_of_radix(layout.radix) : "hex";
}

}  // namespace

std::optional<DumpLayout> find_dump(const Input& input) {
  const InputRequest& request = input.request;
  if (request.options.column || request.decimal_mark) return {};
  if (request.format && request.format->values == FormatValues::kWords) return {};
  const auto layout = detect_dump(input.lines, input.reader.name());
  if (!layout || !request.format || request.format->name == format_of_dump(*layout)) return layout;
  return layout->cells == DumpCells::kNumbers && layout->radix == request.format->radix
             ? layout
             : std::nullopt;
}

Decoded open_dump(Input& input, const DumpLayout& layout) {
  input.info.format = input.request.format ? input.request.format->name : format_of_dump(layout);
  const bool are_numbers = layout.cells == DumpCells::kNumbers;
  input.info.notes.push_back({notes::kDump, {{"of_words", are_numbers}}});
  std::string name = input.reader.name();
  std::unique_ptr<engines::ByteStream> data;
  if (layout.cells == DumpCells::kSource) {
    data = std::make_unique<ArrayData>(std::move(input.reader));
  } else {
    data = std::make_unique<DumpData>(std::move(input.reader), layout);
  }
  input.reader = {std::move(data), std::move(name)};
  const Line start{input.reader.window()};
  if (are_numbers)
    return read_list(std::move(input.reader), {.start = start, .style = {.radix = layout.radix}},
                     false);
  return open_symbols(input, {.alphabet = Alphabet::kHex, .start = start});
}

}  // namespace rngaudit::input
