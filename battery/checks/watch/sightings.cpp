#include "battery/checks/watch/sightings.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/units.hpp"

namespace rngaudit::battery {

void Sightings::add(const Sighting& sighting, bool is_later) {
  if (sighting.log_p >= 0) return;
  if (is_later) return waiting_.push_back(sighting);
  log_p_ = std::min(log_p_, sighting.log_p);
  if (sighting.log_p > kLogClear) return worst_.keep_worse(sighting);
  if (flaws_ > 0 && sighting.first == open_.last + 1 && sighting.kind == open_.kind) {
    open_.last = sighting.last;
    open_.log_p += sighting.log_p;
    if (sighting.log_p < strongest_piece_) open_.details = sighting.details;
    strongest_piece_ = std::min(strongest_piece_, sighting.log_p);
  } else {
    open_ = sighting;
    strongest_piece_ = sighting.log_p;
    ++flaws_;
  }
  worst_.keep_worse(open_);
}

void Sightings::append(const Sightings& later) {
  for (const Sighting& sighting : later.waiting_) add(sighting, false);
}

Text Sightings::others_text() const {
  if (flaws_ < 2) return "";
  if (flaws_ == 2) return "; one other stretch stands out too";
  return say("; {} other stretches stand out too", count_text(flaws_ - 1));
}

}  // namespace rngaudit::battery
