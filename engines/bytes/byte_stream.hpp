#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "engines/source.hpp"

namespace rngaudit::engines {

// Bytes, read once from their start: a file, a pipe, or a decoding of other bytes.
class ByteStream {
 public:
  virtual ~ByteStream() = default;

  // Writes some bytes to the start of `bytes`, which must not be empty, and returns how many: 0 at
  // the end, or nothing when `cancelled` became true first. Throws Error.
  virtual std::optional<std::size_t> read(std::span<char> bytes, const Cancelled& cancelled) = 0;

  // The whole length, when it is known in advance.
  virtual std::optional<std::uint64_t> size() const { return {}; }
};

}  // namespace rngaudit::engines
