#include "input/text_file.hpp"

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "input/encodings/text_encoding.hpp"
#include "support/error.hpp"
#include "support/units.hpp"

namespace rngaudit::input {
namespace {

constexpr std::size_t kTextFilePiece = 4096;

// Stops once it has more than `most_bytes`, which bounds what a wrong path such as a device costs.
std::string read_file_bytes(const std::string& path, std::size_t most_bytes) {
  const auto close = [](std::FILE* file) {
    if (file != stdin) std::fclose(file);
  };
  const std::unique_ptr<std::FILE, decltype(close)> file(
      path == "-" ? stdin : std::fopen(path.c_str(), "rbe"), close);
  if (!file) throw Error(std::generic_category().message(errno));
  std::string bytes;
  std::array<char, kTextFilePiece> piece{};
  while (bytes.size() <= most_bytes && std::feof(file.get()) == 0) {
    bytes.append(piece.data(), std::fread(piece.data(), 1, piece.size(), file.get()));
    if (std::ferror(file.get()) != 0) throw Error(std::generic_category().message(errno));
  }
  return bytes;
}

std::string decode_file_bytes(std::string bytes) {
  auto encoding = marked_encoding(bytes);
  if (!encoding) encoding = detect_encoding(std::string_view(bytes).substr(0, kTextFilePiece));
  return as_utf8(std::move(bytes), encoding.value_or(TextEncoding()));
}

}  // namespace

std::string read_text_file(const std::string& path, std::size_t most_bytes) {
  std::string bytes = read_file_bytes(path, most_bytes);
  if (bytes.size() > most_bytes) throw Error("it is over " + format_size(most_bytes));
  return decode_file_bytes(std::move(bytes));
}

std::string read_text_start(const std::string& path, std::size_t most_bytes) {
  return decode_file_bytes(read_file_bytes(path, most_bytes));
}

}  // namespace rngaudit::input
