#include "input/text/wrapped_dump.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include "input/text/lines.hpp"

namespace rngaudit::input {
namespace {

// Room for two lines, and for what closes a PEM file.
constexpr std::size_t kEndBytes = 512;

std::string end_of_text(const engines::ByteReader& reader) {
  if (const std::string_view window = reader.window(); reader.ended())
    return std::string(window.substr(window.size() - std::min(window.size(), kEndBytes)));
  const std::uint64_t size = reader.size().value_or(0);
  const auto file = size > kEndBytes ? reader.reopen_at(size - kEndBytes) : nullptr;
  if (!file) return "";
  std::string end(kEndBytes, ' ');
  end.resize(file->read(end, {}).value_or(0));
  return end;
}

}  // namespace

bool ends_as_wrapped_dump(const engines::ByteReader& reader) {
  const std::string end = end_of_text(reader);
  const std::vector<Line> lines = content_lines(end, /*is_whole=*/true);
  if (lines.size() < 2) return false;
  const std::string_view last = trimmed(lines.back().text);
  const std::string_view full = trimmed(lines[lines.size() - 2].text);
  const std::size_t width = full.size();
  return (width == kHexDumpWidth || width == kPemWidth || width == kMimeWidth) &&
         !full.ends_with('=') && (last.size() < width || last.ends_with('='));
}

}  // namespace rngaudit::input
