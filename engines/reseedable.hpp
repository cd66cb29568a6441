#pragma once

#include <cstdint>
#include <span>

#include "engines/source.hpp"

namespace rngaudit::engines {

// A user's generator that can be started again from other seeds, without being opened again: a
// header, a plugin or a command with {seed}. Ask for it with dynamic_cast on an opened Source.
class Reseedable : public Source {
 public:
  // Seeds run from 0 to 2^seed_bits() - 1. It is 0 when the generator takes no seed. A command
  // gets a negative seed with its sign; a plugin gets its two's complement.
  virtual int seed_bits() const = 0;

  // False when each seed costs a process of its own: milliseconds, not nanoseconds.
  virtual bool reseeds_cheaply() const = 0;

  // Writes the first values.size() / seeds.size() values of each seed's stream, one seed after
  // another, as fill() would. Leaves the stream of fill() alone. Returns false when cancelled.
  // Throws Error when the generator refuses a seed, breaks down or ends too soon.
  virtual bool read_first_values(std::span<const Int128> seeds, std::span<std::uint64_t> values,
                                 const Cancelled& cancelled) = 0;
};

}  // namespace rngaudit::engines
