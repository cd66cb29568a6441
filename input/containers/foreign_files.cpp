#include "input/containers/foreign_files.hpp"

#include <fmt/format.h>

#include <utility>

#include "support/error.hpp"

namespace rngaudit::input {

void refuse_foreign_file(const std::string& name, std::string_view sample) {
  using namespace std::string_view_literals;
  constexpr std::string_view kArchive = "an archive of a kind that is not read. Unpack it first";
  constexpr std::string_view kPicture = "a picture. Save its pixels as raw bytes";
  constexpr std::string_view kSound = "compressed sound or video. Save the recording as WAV";
  constexpr std::string_view kRecording = "a recording of a kind that is not read. Save it as WAV";
  constexpr std::string_view kData =
      "another program's data file. Export the numbers as CSV or .npy";
  // Random bytes start with none of these more often than once in 2^32.
  constexpr std::pair<std::string_view, std::string_view> kForeignFiles[] = {
      {"\xd0\xcf\x11\xe0", "an old or encrypted Office file. Save the sheet as .xlsx or CSV"},
      {"%PDF-", "a PDF document. Copy its numbers into a text file"},
      {"{\\rtf", "rich text. Save it as plain text"},
      {"\x7f\x45LF", "a program or a library. Write exec:./PROGRAM or plugin:LIBRARY"},
      {"Rar!\x1a\x07", kArchive},
      {"MSCF\0\0"sv, kArchive},
      {"!<arch>\n", kArchive},
      {"\x89LZO", kArchive},
      {"\xff\x06\0\0sNaPpY"sv, kArchive},
      {"LRZI", kArchive},
      {"\x89PNG", kPicture},
      {"\xff\xd8\xff\xe0", kPicture},
      {"\xff\xd8\xff\xe1", kPicture},
      {"GIF87a", kPicture},
      {"GIF89a", kPicture},
      {"II*\0\x08\0"sv, kPicture},
      {"MM\0*\0\0"sv, kPicture},
      {"OggS", kSound},
      {"ID3\x03", kSound},
      {"ID3\x04", kSound},
      {"RIFF", kSound},
      {"\x1a\x45\xdf\xa3", kSound},
      {"caff\0\x01"sv, kRecording},
      {"\0ds."sv, kRecording},
      {"\x89HDF", kData},
      {"PAR1\x15", kData},
      {"ARROW1", kData},
      {"SQLite format 3", kData},
      {"MATLAB 5.0 MAT", kData},
      {"MATLAB 7.3 MAT", kData},
      {"RDX2\nX\n", kData},
      {"RDX3\nX\n", kData},
      {"X\n\0\0\0"sv, kData},
      {"\xac\xed\0\x05"sv, kData},
  };
  std::string_view what;
  // These have short signatures, so more is asked of what follows.
  const bool is_pickle =
      sample.size() > 11 &&
      (sample.starts_with("\x80\x04\x95") || sample.starts_with("\x80\x05\x95")) &&
      sample.substr(7, 4) == "\0\0\0\0"sv;
  const bool is_compress =
      sample.size() > 4 && sample.starts_with("\x1f\x9d\x90") && (sample[4] & 1) == 0;
  const bool is_cpio = sample.starts_with("07070") && sample.find('\0') != sample.npos;
  if (is_pickle) what = kData;
  if (is_compress || is_cpio) what = kArchive;
  for (const auto& [magic, kind] : kForeignFiles) {
    if (sample.starts_with(magic)) what = kind;
  }
  if (!what.empty())
    throw Error(
        disclosed(fmt::format("{} is {}. To test its own bytes, give --format raw.", name, what)));
}

}  // namespace rngaudit::input
