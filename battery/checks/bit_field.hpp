#pragma once

#include <string>
#include <vector>

#include "battery/parameters.hpp"
#include "battery/views/block.hpp"

namespace rngaudit::battery {

// The part of each word that a check reads, from its parameters `field` and `field_bits`.
struct BitField {
  BitField(const engines::Domain& domain, const Parameters& parameters);

  // Those two specs, followed by `others`.
  static std::vector<ParameterSpec> with_parameters(std::vector<ParameterSpec> others);

  std::uint64_t of(std::uint64_t word) const { return word >> offset & UINT64_MAX >> (64 - width); }
  std::span<const std::uint64_t> stream(const Block& block) const {
    return block.packed(offset, width);
  }

  // "the words", "the low 4 bits of the words".
  Text text() const;

  // Names the bit at `place` in the stream: "bit 3 of x[n+2]". The finding ends with the
  // layout's `explanation_of_bits`.
  Text bit_text(std::size_t place) const;

  // How many words give `bits` bits of the stream.
  double words_for(std::uint64_t bits) const { return static_cast<double>(bits) / width; }

  WordLayout layout;
  int offset = 0;
  int width = 0;
};

}  // namespace rngaudit::battery
