#include "engines/streams/seed_plan.hpp"

#include <algorithm>

namespace rngaudit::engines {
namespace {

// Seeds are dropped by a sign, or reduced modulo a power of two, one less than that, or of ten.
std::vector<Int128> likely_aliases(const SeedSpace& space, int bits) {
  std::vector<Int128> aliases = {0};
  for (Int128 seed = space.first; seed < space.first + 8; ++seed) {
    aliases.insert(aliases.end(), {-seed, (Int128{1} << bits) - seed, (Int128{1} << 32) - seed});
  }
  for (Int128 seed = space.first; seed < space.first + 4; ++seed) {
    for (int bit = 8; bit < bits; ++bit) {
      aliases.insert(aliases.end(), {seed ^ Int128{1} << bit, seed + (Int128{1} << bit) - 1});
    }
    for (Int128 ten = 100; ten <= space.most / 10;) aliases.push_back(seed + (ten *= 10));
  }
  return aliases;
}

}  // namespace

SeedPlan::SeedPlan(const SeedSpace& space, std::size_t tile_seeds)
    : space_(space), tile_seeds_(tile_seeds), scatter_{SeedHash()(space.first)} {
  while (space.most >> bits_ != 0) ++bits_;
  aliases_ = likely_aliases(space, bits_);
  std::ranges::reverse(aliases_);
}

SeedTile SeedPlan::next() {
  const Int128 allowed = std::min<Int128>(kMostProbes, space_.size() / 8);
  const bool probe = probes_due_ && Int128{probes_.size()} + tile_seeds_ <= allowed;
  probes_due_ = !probe;
  return probe ? next_probes() : next_consecutive();
}

SeedTile SeedPlan::next_consecutive() {
  SeedTile tile{.consecutive = true};
  for (; tile.seeds.size() < tile_seeds_ && passed_ < space_.size(); ++passed_) {
    Int128 seed = space_.first + passed_;
    if (seed > space_.most) seed -= space_.size();
    if (!probes_.contains(seed)) tile.seeds.push_back(seed);
  }
  return tile;
}

SeedTile SeedPlan::next_probes() {
  SeedTile tile;
  for (; !aliases_.empty() && tile.seeds.size() < tile_seeds_; aliases_.pop_back()) {
    add_probe(aliases_.back(), tile);
  }
  tile.aimed = tile.seeds.size();
  while (tile.seeds.size() < tile_seeds_) {
    const Uint128 high = scatter_();
    const Int128 seed =
        space_.least + static_cast<Int128>((high << 64 | scatter_()) % space_.size());
    const std::size_t base = tile.seeds.size();
    if (!add_probe(seed, tile)) continue;
    for (int bit = 0; bit < bits_ && tile.seeds.size() < tile_seeds_; ++bit) {
      if (add_probe(seed ^ Int128{1} << bit, tile)) {
        tile.flips.push_back({base, tile.seeds.size() - 1, bit});
      }
    }
  }
  return tile;
}

bool SeedPlan::add_probe(Int128 seed, SeedTile& tile) {
  if (seed < space_.least || seed > space_.most) return false;
  const Int128 place = seed - space_.first + (seed < space_.first ? space_.size() : 0);
  if (place < passed_ || !probes_.insert(seed).second) return false;
  tile.seeds.push_back(seed);
  return true;
}

}  // namespace rngaudit::engines
