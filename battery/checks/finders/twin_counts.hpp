#pragma once

#include <array>
#include <span>
#include <string>
#include <vector>

#include "battery/checks/finders/twin_table.hpp"
#include "battery/stats/histogram.hpp"
#include "battery/tally/count_archive.hpp"
#include "battery/threads/workers.hpp"
#include "support/text.hpp"

namespace rngaudit::battery {

// How the surroundings of twins differ. For a perfect source, their exclusive or and their
// difference are fair bits.
class TwinCounts {
 public:
  // Each side has `side_bytes`, in pieces of `piece_bytes`.
  TwinCounts(std::size_t side_bytes, std::size_t piece_bytes);

  void add(std::span<const Twins> twins, const Workers& workers);
  void pool_counts(CountArchive& archive, const Workers& workers);
  std::uint64_t count() const { return count_; }
  int step_bytes() const { return neighbour_bytes_; }  // From one neighbour to the next.

  struct Evidence {
    Guarded<double> value;
    double log_p = 0;  // Corrected for all that was tried.
    Text text;         // What is wrong with the twins' surroundings.
  };
  // Both require at least one pair.
  Evidence worst_parity(const Workers& workers);
  Evidence closeness() const;

 private:
  // One byte of the exclusive or, or of the difference of each neighbour.
  struct Byte {
    bool is_after = false;
    int index = 0;  // In its side.
  };
  struct Table {
    bool subtracts = false;
    Byte low;
    Byte high;
    Histogram patterns{1 << 16};
    std::vector<std::uint16_t> waiting;
  };
  // The exclusive or before and after the key, and then the differences.
  using Contrast = std::array<std::uint64_t, 4>;

  void contrast(std::span<const Twins> twins);
  void add_distances();
  void count_waiting(const Workers& workers);
  Text parity_text(const Table& table, std::uint32_t mask) const;

  int side_bytes_;
  int piece_bits_;
  int neighbour_bytes_;  // A piece, or two if those are bytes.
  std::vector<Table> tables_;
  std::vector<Contrast> contrasts_;  // Of the latest twins.
  // By the number of bits that differ: in the piece after the key, and in the one before.
  std::array<std::array<std::uint64_t, 65>, 2> distances_{};
  std::uint64_t count_ = 0;
};

}  // namespace rngaudit::battery
