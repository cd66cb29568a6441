#pragma once

#include <span>
#include <string>
#include <vector>

#include "engines/domain.hpp"
#include "engines/rows/row_shape.hpp"
#include "engines/rows/swaps.hpp"
#include "support/note.hpp"

namespace rngaudit::engines {

// Turns rows into values, which are exactly uniform and independent if the rows are.
//
// A row is first written as digits, each uniform below its own radix. Digits of one radix are
// values as they stand. Otherwise a row is numbered, if that fits a word. The digits of larger rows
// are joined, and cut into words of 32 bits.
class RowCode {
 public:
  using Values = std::vector<std::uint64_t>;

  // Refers to the shape, which must outlive it.
  explicit RowCode(const RowShape& shape);

  const Domain& domain() const { return domain_; }

  // True if a value can hold the end of one row and the start of the next.
  bool joins_rows() const { return method_ == Method::kWords; }

  // Says what the values are.
  Note explanation() const;

  // Both append to `values`.
  void add(std::span<const Item> row, Values& values);
  void finish(Values& values) { cut_words(kWordRange, values); }

 private:
  enum class Method { kDigits, kRank, kWords };
  static constexpr Uint128 kWordRange = Uint128{1} << 32;

  template <class Take>
  void for_each_digit(std::span<const Item> row, const Take& take);
  void tabulate_binomials(std::size_t most_n, std::size_t most_k);
  std::uint64_t binomial(std::size_t n, std::size_t k) const { return binomials_[n * stride_ + k]; }
  void cut_words(Uint128 least_range, Values& values);

  const RowShape& shape_;
  double row_bits_;
  Method method_ = Method::kWords;
  Domain domain_;
  Swaps swaps_;
  std::vector<std::uint32_t> radices_;  // For each place, unless the rows are sorted.
  // Sorted draws are numbered within groups of so many items.
  std::size_t group_ = 0;
  std::vector<std::uint64_t> binomials_;
  std::size_t stride_ = 0;
  // What has been joined and not yet cut: a number that is uniform below `range_`.
  Uint128 number_ = 0;
  Uint128 range_ = 1;
  std::uint64_t silent_rows_ = 0;  // Since the last word.
};

}  // namespace rngaudit::engines
