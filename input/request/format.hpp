#pragma once

#include <array>
#include <string>
#include <string_view>

namespace rngaudit {

enum class Format {
  kRaw,
  kBits,
  kDigits,
  kDec,
  kHex,
  kFloat,
  kBase64,
  kDieharder,
  kCsv,
  kJson,
  kNpy,
  kF32,
  kF64,
};

// In the order of Format.
inline constexpr std::array<std::string_view, 13> kFormatNames = {
    "raw",       "bits", "digits", "dec", "hex", "float", "base64",
    "dieharder", "csv",  "json",   "npy", "f32", "f64"};

inline std::string name_of(Format format) {
  return std::string(kFormatNames[static_cast<std::size_t>(format)]);
}

}  // namespace rngaudit
