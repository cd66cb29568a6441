#include "battery/checks/finders/rotation_search.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "battery/checks/finders/key_index.hpp"

namespace rngaudit::battery {
namespace {

std::uint64_t low_bits_of(std::uint64_t word, int bits) { return word & UINT64_MAX >> (64 - bits); }

std::uint64_t rotate_left(std::uint64_t word, int turn, int bits) {
  return turn == 0 ? word : low_bits_of(word << turn | word >> (bits - turn), bits);
}

}  // namespace

std::size_t RotationRelation::hits(std::span<const std::uint64_t> x, std::size_t first,
                                   std::size_t count) const {
  std::size_t hits = 0;
  for (std::size_t n = first; n < first + count; ++n) {
    const std::uint64_t a = rotate_left(x[n - terms[0].lag], terms[0].turn, bits);
    const std::uint64_t b = rotate_left(x[n - terms[1].lag], terms[1].turn, bits);
    hits += low_bits_of(subtracts ? a - b : a + b, bits) == x[n] ? 1 : 0;
  }
  return hits;
}

Text RotationRelation::text() const {
  const auto name = [](const Term& term) {
    return term.turn == 0 ? say("x[n-{}]", disclosed(term.lag))
                          : say("rotl(x[n-{}], {})", disclosed(term.lag), disclosed(term.turn));
  };
  return say("x[n] = {} {} {} (mod 2^{})", name(terms[0]), subtracts ? "-" : "+", name(terms[1]),
             disclosed(bits));
}

std::optional<RotationRelation> find_rotations(std::span<const std::uint64_t> x, int bits,
                                               std::size_t longest_lag) {
  constexpr std::size_t kScreened = 64;
  // Narrow words match by chance, the more often the further the search reaches.
  if (bits < 24) longest_lag = std::min<std::size_t>(longest_lag, 128);
  const std::size_t max_lag = std::min(longest_lag, x.size() - kScreened);
  x = x.last(max_lag + kScreened);
  std::vector<std::uint64_t> rotated;
  for (const std::uint64_t word : x) {
    for (int turn = 0; turn < bits; ++turn) rotated.push_back(rotate_left(word, turn, bits));
  }
  const KeyIndex index(rotated);
  std::optional<RotationRelation> found;
  // Several anchors, since a buffer that is handed out backwards obeys at only some places.
  for (std::size_t n = max_lag; n < x.size() && !found; n += 11) {
    for (std::size_t first = (n - max_lag) * bits; first < n * bits; ++first) {
      for (const bool subtracts : {false, true}) {
        const std::uint64_t other = subtracts ? rotated[first] - x[n] : x[n] - rotated[first];
        index.for_each_place(low_bits_of(other, bits), [&](std::size_t second) {
          if (found || second >= n * bits || second < (n - max_lag) * bits) return;
          const auto term = [=](std::size_t place) {
            return RotationRelation::Term{n - place / bits, static_cast<int>(place % bits)};
          };
          const RotationRelation relation{bits, {term(first), term(second)}, subtracts};
          if (relation.hits(x, max_lag, kScreened) >= 4) found = relation;
        });
      }
    }
  }
  return found;
}

}  // namespace rngaudit::battery
