#include "battery/stats/window_counts.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "battery/kernels/rearrange.hpp"
#include "battery/stats/distributions.hpp"
#include "support/precondition.hpp"

namespace rngaudit::battery {
namespace {

// The windows that start in `word`.
template <int kStep>
void count_windows(std::uint64_t word, std::uint64_t next, std::uint64_t mask,
                   std::uint32_t* cells) {
  const std::uint64_t middle = word >> 32 | next << 32;
#pragma GCC unroll 32
  for (int shift = 0; shift < 32; shift += kStep) {
    ++cells[word >> shift & mask];
    ++cells[middle >> shift & mask];
  }
}

}  // namespace

WindowSpectrum::WindowSpectrum(std::span<const std::uint64_t> counts, int step)
    : sums_(counts.begin(), counts.end()), step_(step) {
  walsh_transform(sums_);
}

WindowParity WindowSpectrum::worst_parity() const {
  precondition(sums_[0] > 0, "worst_parity requires a window");
  // A mask that leaves out the oldest step is a shift of one that does not.
  const std::uint32_t oldest = (1U << step_) - 1;
  std::uint32_t worst = 1;
  std::int64_t largest = 0;
  for (std::uint32_t mask = 1; mask < sums_.size(); ++mask) {
    if (std::abs(sums_[mask]) <= largest || (mask & oldest) == 0) continue;
    largest = std::abs(sums_[mask]);
    worst = mask;
  }
  const auto windows = static_cast<std::uint64_t>(sums_[0]);
  const auto even = static_cast<std::uint64_t>((sums_[0] + sums_[worst]) / 2);
  const auto masks = static_cast<double>(sums_.size() - (sums_.size() >> step_));
  return {.mask = worst,
          .z = binomial_z(windows, 0.5, even),
          .even_rate = static_cast<double>(even) / static_cast<double>(windows),
          .log_p = log_worst_of(masks, log_two_sided(binomial_tails(windows, 0.5, even)))};
}

std::optional<WindowFit> WindowSpectrum::fit(int most_bits) const {
  const auto windows = static_cast<std::uint64_t>(sums_[0]);
  const int bits = std::min(
      {most_bits, std::countr_zero(sums_.size()), 63 - std::countl_zero(windows / 64 | 1)});
  if (bits < 6) return {};
  const std::size_t oldest = (std::size_t{1} << step_) - 1;
  double squares = 0;
  double degrees = 0;
  for (std::size_t mask = 1; mask < std::size_t{1} << bits; ++mask) {
    if ((mask & oldest) == 0) continue;
    squares += static_cast<double>(sums_[mask]) * static_cast<double>(sums_[mask]);
    ++degrees;
  }
  const double chi_square = squares / static_cast<double>(windows);
  return WindowFit{bits, chi_square,
                   overlap_tails(degrees, chi_square, std::ldexp(windows, -bits))};
}

WindowCounts::WindowCounts(int bits, int step) : bits_(bits), step_(step) {
  precondition(step > 0 && 16 % step == 0, "WindowCounts requires a step of 1, 2, 4, 8 or 16");
  precondition(step <= bits && bits <= 24, "WindowCounts requires step <= bits <= 24");
  histogram_.resize(std::size_t{1} << bits);
}

void WindowCounts::add(std::span<const std::uint64_t> stream) {
  if (stream.empty()) return;
  if (!std::exchange(is_started_, true)) {
    first_word_ = last_word_ = stream.front();
    stream = stream.subspan(1);
  }
  const std::uint64_t windows = stream.size() * 64 / step_;
  std::uint32_t* cells = histogram_.open(windows);
  const std::uint64_t mask = (std::uint64_t{1} << bits_) - 1;
  const auto count = step_ == 1   ? count_windows<1>
                     : step_ == 2 ? count_windows<2>
                     : step_ == 4 ? count_windows<4>
                     : step_ == 8 ? count_windows<8>
                                  : count_windows<16>;
  std::uint64_t word = last_word_;
  for (const std::uint64_t next : stream) count(std::exchange(word, next), next, mask, cells);
  last_word_ = word;
  windows_ += windows;
}

void WindowCounts::append(const WindowCounts& next) {
  if (!next.is_started_) return;
  add({&next.first_word_, 1});
  histogram_ += next.histogram_;
  windows_ += next.windows_;
  last_word_ = next.last_word_;
}

}  // namespace rngaudit::battery
