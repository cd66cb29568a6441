#pragma once

#include <cstdint>
#include <vector>

#include "battery/kernels/scan.hpp"
#include "engines/domain.hpp"

namespace rngaudit::battery {

// The count of every single value, at the start of a stream. A range of up to 2^20 has a table,
// and the values of a wider one are sorted.
class ValueCensus {
 public:
  struct Count {
    std::uint64_t value = 0;
    std::uint64_t count = 0;
  };
  struct Extremes {
    Count commonest;
    std::uint64_t second_count = 0;  // Of the next most common value.
    Count rarest;                    // Set only if there is a table.
  };

  explicit ValueCensus(const engines::Domain& domain) : domain_(domain) {}

  bool has_table() const { return domain_.bits() <= 20; }
  std::uint64_t values() const { return values_; }
  // The most values that it takes. Each limit keeps the census near 1% of the time of `quick`.
  std::uint64_t capacity() const {
    return has_table() ? std::uint64_t{1} << 26 : (4 << 20) / domain_.bytes_per_value();
  }

  // Values at their own width; those beyond the capacity are left out.
  void add(Bytes bytes);
  // Requires values() > 0.
  const Extremes& extremes();

 private:
  engines::Domain domain_;
  std::uint64_t values_ = 0;
  std::vector<std::uint32_t> table_;
  std::vector<std::uint32_t> narrow_values_;
  std::vector<std::uint64_t> wide_values_;
  Extremes extremes_;
  std::uint64_t values_at_extremes_ = 0;
};

}  // namespace rngaudit::battery
