#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "engines/domain.hpp"
#include "support/text.hpp"

namespace rngaudit::battery {

// How often a simple relation between the values of 2, 3 or 4 lanes held.
struct RelationCount {
  enum class Kind { kNearZero, kTopCell, kLowCell, kSumCell, kBit, kWeights };

  Kind kind = Kind::kNearZero;
  int index = 0;  // Of the cell or the bit.
  std::uint64_t hits = 0;
  std::uint64_t trials = 0;
  double chance = 0;

  // What held, as words to follow the lanes' names.
  Text describe(std::size_t arity) const;
};

// Counts relations in tuples (a, b), (a, b, c) or (a, b, c, d). Each count is exactly binomial when
// all values are independent and uniform, since a - b, a - 2b + c and a - b - c + d, modulo the
// domain's size, are then uniform themselves.
class RelationCounter {
 public:
  // One vector for each member of the tuples; all of one length.
  using Columns = std::span<const std::vector<std::uint64_t>>;

  void add(const engines::Domain& domain, Columns columns);

  // `cell_chances` is cell_probabilities(domain, kCellBits).
  std::vector<RelationCount> counts(const engines::Domain& domain,
                                    std::span<const double> cell_chances) const;

  static constexpr int kCellBits = 4;

 private:
  using Cells = std::array<std::uint64_t, 1 << kCellBits>;

  void add_linear(const engines::Domain& domain, Columns columns);
  void add_bits(Columns columns);
  void add_weights(int bits, Columns columns);

  std::size_t arity_ = 0;
  std::uint64_t trials_ = 0;
  std::uint64_t near_zero_ = 0;
  Cells top_{}, low_{}, sum_{};
  std::array<std::uint64_t, 64> odd_{};  // For each bit, how often its xor was 1.
  std::uint64_t weighed_ = 0, same_side_ = 0;
};

}  // namespace rngaudit::battery
