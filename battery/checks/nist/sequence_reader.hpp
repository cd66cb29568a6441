#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "battery/checks/nist/bit_string.hpp"
#include "battery/parameters.hpp"
#include "engines/domain.hpp"

namespace rngaudit::battery::nist {

// Turns values into bits, and cuts those into sequences where NIST's program would.
class SequenceReader {
 public:
  // Reads the parameters `sequence_bits` and `bit_order`.
  SequenceReader(const engines::Domain& domain, const Parameters& parameters);

  void add(std::span<const std::uint64_t> values);

  // The next sequence, if all of it has arrived.
  std::optional<BitString> next();

  // About how many more values it takes to complete `sequences` more, at least one.
  std::uint64_t values_missing(std::uint64_t sequences) const;

 private:
  enum class Order { kBytes, kHighFirst, kLowFirst };

  template <class Arrange>
  void add_words(std::span<const std::uint64_t> values, Arrange arrange);
  void add_range_values(std::span<const std::uint64_t> values);

  engines::Domain domain_;
  Order order_ = Order::kHighFirst;
  std::size_t length_;
  std::size_t stride_;  // From the start of one sequence to that of the next.
  BitString pending_;
  std::size_t start_ = 0;  // Of the next sequence; may lie past the end of `pending_`.
};

}  // namespace rngaudit::battery::nist
