#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <tuple>
#include <vector>

#include "battery/stats/statistic.hpp"
#include "support/text.hpp"

// The checks in this folder watch every value for a flaw that comes and goes. Each looks at a great
// many places, and its p-value is that of the worst place times their number. That union bound
// holds however the places overlap, and at any length.
namespace rngaudit::battery {

// The most suspicious part of one block.
struct Sighting {
  double log_p = 0;  // At this one place. 0 when nothing was seen.
  std::uint64_t first = 0;
  std::uint64_t last = 0;
  std::array<std::uint64_t, 2> kind{};     // Neighbours of one kind are one flaw.
  std::array<std::uint64_t, 3> details{};  // For the finding.
  std::uint64_t length() const { return last - first + 1; }
  void keep_worse(const Sighting& other) {
    if (other.log_p < log_p) *this = other;
  }
};

// Joins the sightings of successive blocks into flaws, and keeps the worst.
class Sightings {
 public:
  // What chance gives about once in 10^13 places: too rare to be joined to a flaw by accident.
  static constexpr double kLogClear = -30;

  // In stream order. A later stretch keeps them until it is merged.
  void add(const Sighting& sighting, bool is_later);
  void append(const Sightings& later);

  double log_p() const { return log_p_; }  // The least at any one place.
  // Its log_p is the sum over its blocks, and its details are those of the worst of them.
  const Sighting& worst() const { return worst_; }

  std::uint64_t flaws() const { return flaws_; }
  // "; 3 other stretches stand out too", or "".
  Text others_text() const;

 private:
  double log_p_ = 0;
  Sighting open_;
  double strongest_piece_ = 0;
  Sighting worst_;
  std::uint64_t flaws_ = 0;
  std::vector<Sighting> waiting_;
};

}  // namespace rngaudit::battery
