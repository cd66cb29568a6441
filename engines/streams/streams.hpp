#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engines/streams/seeded_generator.hpp"

namespace rngaudit::engines {

inline constexpr int kMostStreams = 16384;

struct Streams {
  std::vector<std::unique_ptr<Source>> sources;
  bool from_seeds = false;  // Stream I has the first seed plus I.
  std::string origin;       // "from consecutive seeds", "2^127 values apart".
};

// `count` streams from number `first` on. Stream I starts I * spacing values into the first seed's.
// Without a spacing, an engine that can jump uses its own, and any other takes consecutive seeds.
// `spacing` is as typed. Throws Error.
Streams open_streams(const SeededGenerator& generator, std::uint64_t first, std::size_t count,
                     const std::optional<std::string>& spacing);

// Value n comes from stream n mod N. It ends when one of the streams does.
std::unique_ptr<Source> interleave(Streams streams);

}  // namespace rngaudit::engines
