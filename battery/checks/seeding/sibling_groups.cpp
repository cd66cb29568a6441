#include "battery/checks/seeding/sibling_groups.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <numeric>

namespace rngaudit::battery {
namespace {

using GroupKind = SiblingGroup::Kind;

constexpr std::array kKindOfArity = {GroupKind::kPairs, GroupKind::kPairs, GroupKind::kPairs,
                                     GroupKind::kProgression, GroupKind::kQuadruples};

std::vector<std::size_t> lanes_from(std::size_t first, std::size_t count) {
  std::vector<std::size_t> lanes(count);
  std::iota(lanes.begin(), lanes.end(), first);
  return lanes;
}

std::vector<SiblingGroup> stream_groups(std::size_t streams) {
  constexpr std::size_t kAllPairsUpTo = 64, kMostNamed = 256;
  std::vector<SiblingGroup> groups;
  const std::size_t named = std::min(streams, kMostNamed);
  for (std::size_t arity = 2; arity <= 4; ++arity) {
    if (streams >= 2 * arity) {
      groups.push_back({kKindOfArity[arity], arity, "neighbouring streams",
                        lanes_from(0, streams / arity * arity)});
    }
    for (std::size_t first = 0; first + arity <= named; ++first) {
      groups.push_back({kKindOfArity[arity], arity, "", lanes_from(first, arity)});
    }
  }
  for (std::size_t gap = 2; gap < streams; ++gap) {
    // Among many streams, those that are few or a power of two apart share the most state.
    const bool likely = streams <= kAllPairsUpTo || gap <= 4 || std::has_single_bit(gap);
    for (std::size_t first = 0; first < (likely ? std::min(named, streams - gap) : 1); ++first) {
      groups.push_back({GroupKind::kPairs, 2, "", {first, first + gap}});
    }
  }
  return groups;
}

std::vector<SiblingGroup> seed_groups(const engines::SeedTile& tile) {
  std::vector<SiblingGroup> groups;
  for (std::size_t arity = 2; arity <= 4; ++arity) {
    SiblingGroup group{kKindOfArity[arity], arity, "consecutive seeds"};
    for (std::size_t first = 0; tile.consecutive && first + arity <= tile.seeds.size(); ++first) {
      // Four seeds from an even one also cancel under xor.
      const bool fits = tile.seeds[first + arity - 1] - tile.seeds[first] + 1 == Int128{arity} &&
                        (arity != 4 || tile.seeds[first] % 2 == 0);
      if (!fits) continue;
      for (std::size_t i = 0; i < arity; ++i) group.lanes.push_back(first + i);
      first += arity - 1;
    }
    groups.push_back(std::move(group));
  }
  const std::size_t first_flip = groups.size();
  for (const auto& [base, flipped, bit] : tile.flips) {
    while (groups.size() <= first_flip + bit) {
      groups.push_back({GroupKind::kFlips, 2,
                        fmt::format("seeds that differ in bit {}", groups.size() - first_flip)});
    }
    auto& lanes = groups[first_flip + bit].lanes;
    lanes.insert(lanes.end(), {base, flipped});
  }
  return groups;
}

}  // namespace

std::vector<SiblingGroup> sibling_groups(const Lanes& lanes) {
  return lanes.across_seeds() ? seed_groups(lanes.tile()) : stream_groups(lanes.count());
}

}  // namespace rngaudit::battery
