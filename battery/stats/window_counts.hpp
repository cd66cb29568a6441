#pragma once

#include <cstdint>
#include <optional>
#include <tuple>

#include "battery/stats/histogram.hpp"
#include "battery/stats/tails.hpp"

namespace rngaudit::battery {

// A chi-square that allows for the overlap of the windows.
struct WindowFit {
  int bits = 0;
  double chi_square = 0;
  Tails tails;
};

// The parity of some bits of the window that is furthest from fair.
struct WindowParity {
  std::uint32_t mask = 0;  // Bit 0 is the oldest.
  double z = 0;
  double even_rate = 0;
  double log_p = 0;  // Corrected for the number of masks.
};

// The Walsh spectrum of a window's counts. Over fair bits, the parity under any one mask is a
// sequence of fair coins although the windows overlap, and masks that are not shifts of each other
// are uncorrelated.
class WindowSpectrum {
 public:
  WindowSpectrum(std::span<const std::uint64_t> counts, int step);

  // Requires at least one window.
  WindowParity worst_parity() const;

  // Good's serial statistic for the oldest bits of the window: at most `most_bits`, and no more
  // than leave 64 windows to a pattern. Absent when that is under 6 bits.
  std::optional<WindowFit> fit(int most_bits) const;

 private:
  std::vector<std::int64_t> sums_;
  int step_;
};

// Counts the patterns in a window of `bits` that slides over a stream, `step` bits at a time.
class WindowCounts {
 public:
  // Requires a step of 1, 2, 4, 8 or 16, and step <= bits <= 24.
  WindowCounts(int bits, int step);

  // Continues the stream, lowest bit first.
  void add(std::span<const std::uint64_t> stream);

  // Continues it with the stream that `next` has counted.
  void append(const WindowCounts& next);
  auto pooled_fields() { return std::tie(histogram_, windows_); }

  std::uint64_t windows() const { return windows_; }
  WindowSpectrum spectrum() { return {histogram_.counts(), step_}; }

 private:
  int bits_;
  int step_;
  Histogram histogram_;
  bool is_started_ = false;
  std::uint64_t first_word_ = 0;
  std::uint64_t last_word_ = 0;  // The windows that start in it wait for the next word.
  std::uint64_t windows_ = 0;
};

}  // namespace rngaudit::battery
