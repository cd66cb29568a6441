#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "battery/parameters.hpp"
#include "battery/views/block.hpp"
#include "support/text.hpp"

namespace rngaudit::battery::testu01 {

// The words w for which (w << dropped) - low < width, in 32-bit arithmetic.
struct WordInterval {
  int dropped = 0;
  std::uint32_t low = 0;
  std::uint32_t width = 0;

  bool contains(std::uint32_t word) const { return (word << dropped) - low < width; }
};

// The 32-bit words that TestU01 would be given, u = word / 2^32, and how finely they are spaced.
// Each test ignores the leading dropped() bits of a word.
class WordView {
 public:
  // Reads the parameters `part` and `dropped_bits`.
  WordView(const engines::Domain& domain, const Parameters& parameters);

  // Valid until the next call, and while the block is.
  std::span<const std::uint32_t> words(const Block& block);

  // True when a word is the leading part of its value as a fraction.
  bool is_fraction() const { return shift_ == 0 && !reversed_; }
  int dropped() const { return dropped_; }

  // Which bits are tested, as a sentence; empty when there was no choice.
  Text description() const;

  // The number of equally spaced points that u can take once its leading bits are dropped.
  double grid(int also_dropped = 0) const;
  // The same, after rounding down to 32 bits.
  double points() const;

  // Whether, in `values` words of a perfect source, no test could notice that the grid does not
  // fit the `cells` equal cells, or the interval.
  bool resolves_cells(std::uint64_t cells, double values) const;
  bool resolves_interval(double low, double high, double values) const;

  // Requires 0 <= low < high <= 1 and high - low < 1.
  WordInterval interval(double low, double high) const;

 private:
  engines::Domain domain_;
  int dropped_;
  int shift_ = 0;  // How many of a wide value's leading bits are passed over.
  bool reversed_ = false;
  std::vector<std::uint32_t> words_;
};

// floor(u * cells), for cells <= 2^32.
inline std::uint64_t cell_of(std::uint32_t word, int dropped, std::uint64_t cells) {
  return (word << dropped) * cells >> 32;
}

}  // namespace rngaudit::battery::testu01
