#pragma once

#include <cstdint>
#include <unordered_set>
#include <vector>

#include "engines/builtin/splitmix.hpp"
#include "support/int128.hpp"

namespace rngaudit::engines {

// The seeds that a generator takes, and the one to start from.
struct SeedSpace {
  Int128 first = 1;
  Int128 least = 0;
  Int128 most = UINT64_MAX;

  Int128 size() const { return most - least + 1; }
};

// Seeds whose first outputs are laid side by side.
struct SeedTile {
  // seeds[flipped] is seeds[base] with one bit changed.
  struct Flip {
    std::size_t base, flipped;
    int bit;
  };

  std::vector<Int128> seeds;
  bool consecutive = false;  // They rise by 1, but for gaps where a seed was used before.
  std::size_t aimed = 0;     // So many at the start were chosen as likely aliases of earlier seeds.
  std::vector<Flip> flips;
};

// The order in which --across-seeds visits seeds. The source and the checks each follow a copy, so
// the checks know the seed behind every value. No seed comes twice: a perfect generator therefore
// gives independent values, and any check may judge them.
//
// Tiles of consecutive seeds alternate with tiles of probes until kMostProbes are spent. The probes
// are first the seeds that careless code confuses with the first ones, then scattered seeds, each
// with all that differ from it in one bit.
class SeedPlan {
 public:
  static constexpr std::size_t kMostProbes = 1 << 17;

  // Requires least <= first <= most, and size() < 2^127.
  SeedPlan(const SeedSpace& space, std::size_t tile_seeds);

  // Shorter, and then empty, when the seeds run out.
  SeedTile next();

 private:
  struct SeedHash {
    std::size_t operator()(Int128 seed) const {
      return SplitMix{static_cast<std::uint64_t>(seed) +
                      3 * static_cast<std::uint64_t>(seed >> 64)}();
    }
  };

  SeedTile next_consecutive();
  SeedTile next_probes();
  bool add_probe(Int128 seed, SeedTile& tile);

  SeedSpace space_;
  std::size_t tile_seeds_;
  int bits_ = 0;       // Of the largest seed.
  Int128 passed_ = 0;  // Seeds from the first on, wrapping round, that are used up.
  bool probes_due_ = false;
  std::vector<Int128> aliases_;  // Last first.
  std::unordered_set<Int128, SeedHash> probes_;
  SplitMix scatter_;
};

}  // namespace rngaudit::engines
