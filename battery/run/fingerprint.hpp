#pragma once

#include <optional>
#include <span>
#include <string>

#include "battery/kernels/hash.hpp"
#include "battery/views/block.hpp"

// A stream's fingerprint is a chain of its blocks' hashes, so the costly part can be done on any
// thread. Stored results hold fingerprints: this definition must never change.
namespace rngaudit::battery {

struct BlockHashes {
  Hash128 values{};  // Each as 64 bits, whatever its width.
  // A rank of 16 bits is the same for an outlier as for a value that is merely rare.
  std::optional<Hash128> variates;
};

BlockHashes hash_block(const Block& block);

// Stands for the ends of a range where they are hidden. It is mixed with the first values, given as
// in a result's sample, so that the ends cannot be found by trying them.
std::string digest_of_range(const engines::Domain& domain, std::span<const double> sample);

class Fingerprint {
 public:
  void add(const BlockHashes& block);
  std::string text() const;

 private:
  void link(const Hash128& hash);

  Hash128 chain_{};
};

}  // namespace rngaudit::battery
