#include "audit/campaign/hashes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <vector>

#include "battery/kernels/hash.hpp"

namespace rngaudit::audit {

std::string hash_of_values(std::span<const std::uint64_t> values) {
  const auto hash = battery::hash128(values);
  return fmt::format("{:016x}{:016x}", hash[1], hash[0]);
}

std::string hash_of_text(const std::string& text) {
  std::vector<std::uint64_t> words(text.size() / 8 + 2);
  words[0] = text.size();
  std::memcpy(&words[1], text.data(), text.size());
  return hash_of_values(words);
}

std::string hash_of_file(const std::string& path) {
  constexpr std::uint64_t kPieceBytes = 1 << 20;
  constexpr std::uint64_t kMostPieces = 256;
  std::error_code error;
  const std::uint64_t size = std::filesystem::file_size(path, error);
  if (error) return "";
  std::ifstream file(path, std::ios::binary);
  const std::uint64_t stride = std::max(kPieceBytes, size / kMostPieces);
  std::string hashes = std::to_string(size);
  for (std::uint64_t at = 0; at < size; at += stride) {
    std::string piece(std::min(kPieceBytes, size - at), '\0');
    file.seekg(static_cast<std::streamoff>(at));
    file.read(piece.data(), static_cast<std::streamsize>(piece.size()));
    hashes += hash_of_text(piece);
  }
  return file ? hash_of_text(hashes) : "";
}

}  // namespace rngaudit::audit
