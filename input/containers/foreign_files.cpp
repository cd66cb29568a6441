#include "input/containers/foreign_files.hpp"

#include <fmt/core.h>

#include <array>
#include <utility>

#include "support/error.hpp"

namespace rngaudit::input {

void refuse_foreign_file(const std::string& name, std::string_view sample) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 8> kForeignFiles = {{
      {"PK\x03\x04", "a zip archive or a spreadsheet. Unpack it, or save the sheet as CSV"},
      {"\xd0\xcf\x11\xe0", "an Office file. Save the sheet as CSV"},
      {"\xfd\x37zXZ", "compressed with xz. Pipe it in: xz -dc FILE | rngaudit test -"},
      {"\x28\xb5\x2f\xfd", "compressed with zstd. Pipe it in: zstd -dc FILE | rngaudit test -"},
      {"BZh91AY&", "compressed with bzip2. Pipe it in: bzip2 -dc FILE | rngaudit test -"},
      {"%PDF-", "a PDF document. Copy its numbers into a text file"},
      {"{\\rtf", "rich text. Save it as plain text"},
      {"\x7f\x45LF", "a program or a library. Write exec:./PROGRAM or plugin:LIBRARY"},
  }};
  for (const auto& [magic, what] : kForeignFiles) {
    if (!sample.starts_with(magic)) continue;
    throw Error(fmt::format("{} is {}. To test its own bytes, give --format raw.", name, what));
  }
}

}  // namespace rngaudit::input
