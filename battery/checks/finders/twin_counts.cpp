#include "battery/checks/finders/twin_counts.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "battery/checks/findings.hpp"
#include "battery/kernels/ones_in_word.hpp"
#include "battery/kernels/rearrange.hpp"
#include "battery/stats/distributions.hpp"

namespace rngaudit::battery {

// A relation that spans the key ends in a few bits on each side, or in more of them on one. Carries
// run upwards, so the lowest bits keep an exclusive or best, and the highest a difference.
TwinCounts::TwinCounts(std::size_t side_bytes, std::size_t piece_bytes)
    : side_bytes_(static_cast<int>(side_bytes)),
      piece_bits_(8 * static_cast<int>(piece_bytes)),
      neighbour_bytes_(std::max(2, piece_bits_ / 8)) {
  const int top = neighbour_bytes_ - 1;
  const auto after = [&](int far, int byte) { return Byte{true, far * neighbour_bytes_ + byte}; };
  const auto before = [&](int far, int byte) {
    return Byte{false, side_bytes_ - (far + 1) * neighbour_bytes_ + byte};
  };
  for (const int first : {0, top}) {
    for (const int second : {0, top})
      tables_.push_back({false, before(0, first), after(0, second)});
  }
  tables_.push_back({true, before(0, top), after(0, top)});
  for (int byte = 0; byte < neighbour_bytes_; byte += 2) {
    tables_.push_back({false, after(0, byte), after(0, byte + 1)});
    tables_.push_back({false, before(0, byte), before(0, byte + 1)});
  }
  if (side_bytes_ == neighbour_bytes_) return;
  tables_.push_back({false, after(0, 0), after(1, 0)});
  tables_.push_back({false, before(0, 0), before(1, 0)});
  tables_.push_back({true, after(0, top), after(1, top)});
  tables_.push_back({true, before(0, top), before(1, top)});
}

void TwinCounts::contrast(std::span<const Twins> twins) {
  // The top bit of each neighbour: set in one word and clear in the other, it stops a borrow.
  std::uint64_t tops = 0;
  for (int end = neighbour_bytes_; end <= 8; end += neighbour_bytes_)
    tops |= std::uint64_t{1} << (8 * end - 1);
  const auto subtract = [tops](std::uint64_t one, std::uint64_t other) {
    return ((one | tops) - (other & ~tops)) ^ ((one ^ ~other) & tops);
  };
  contrasts_.resize(twins.size());
  std::ranges::transform(twins, contrasts_.begin(), [&](const Twins& pair) {
    const Surroundings &later = pair.later, &earlier = pair.earlier;
    return Contrast{later.before ^ earlier.before, later.after ^ earlier.after,
                    subtract(later.before, earlier.before), subtract(later.after, earlier.after)};
  });
}

void TwinCounts::add_distances() {
  const int far_bits = 8 * side_bytes_ - piece_bits_;
  const std::uint64_t nearest = UINT64_MAX >> (64 - piece_bits_);
  for (const Contrast& pair : contrasts_) {
    ++distances_[0][ones_in_word(pair[1] & nearest)];
    ++distances_[1][ones_in_word(pair[0] >> far_bits)];
  }
}

void TwinCounts::add(std::span<const Twins> twins, const Workers& workers) {
  contrast(twins);
  add_distances();
  const auto* const bytes = reinterpret_cast<const std::uint8_t*>(contrasts_.data());
  for (Table& table : tables_) {
    const auto offset = [&](const Byte& byte) {
      return (table.subtracts ? 16 : 0) + (byte.is_after ? 8 : 0) + byte.index;
    };
    const std::size_t low = offset(table.low), high = offset(table.high);
    table.waiting.resize(table.waiting.size() + twins.size());
    const std::uint8_t* pair = bytes;
    for (std::uint16_t& pattern : std::span(table.waiting).last(twins.size())) {
      pattern = static_cast<std::uint16_t>(pair[low] | pair[high] << 8);
      pair += sizeof(Contrast);
    }
  }
  count_ += twins.size();
  // Enough to pay for fetching each table into the cache.
  if (tables_.front().waiting.size() >= 1 << 16) count_waiting(workers);
}

void TwinCounts::count_waiting(const Workers& workers) {
  workers.for_each_index(tables_.size(), [&](std::size_t index) {
    Table& table = tables_[index];
    std::uint32_t* const cells = table.patterns.open(table.waiting.size());
    for (const std::uint16_t pattern : table.waiting) ++cells[pattern];
    table.waiting.clear();
  });
}

void TwinCounts::pool_counts(CountArchive& archive, const Workers& workers) {
  if (!tables_.front().waiting.empty()) count_waiting(workers);
  for (Table& table : tables_) archive(table.patterns);
  archive(distances_, count_);
}

Text TwinCounts::parity_text(const Table& table, std::uint32_t mask) const {
  std::vector<Text> terms;
  for (int bit = 0; bit < 16; ++bit) {
    if ((mask >> bit & 1) == 0) continue;
    const Byte& byte = bit < 8 ? table.low : table.high;
    const int far = (byte.is_after ? byte.index : side_bytes_ - 1 - byte.index) / neighbour_bytes_;
    terms.push_back(say("bit {} of d[{:+}]",
                        disclosed(8 * (byte.index % neighbour_bytes_) + bit % 8),
                        disclosed(byte.is_after ? far + 1 : -far - 1)));
  }
  return say("{} (d[i] is the {} of their {} bits i steps away)", join_text(terms, " xor "),
             table.subtracts ? "difference" : "xor", disclosed(8 * neighbour_bytes_));
}

TwinCounts::Evidence TwinCounts::worst_parity(const Workers& workers) {
  struct Parity {
    std::int64_t excess = 0;  // Of even over odd.
    std::uint32_t mask = 1;
  };
  count_waiting(workers);
  std::vector<Parity> worsts(tables_.size());
  workers.for_each_index(tables_.size(), [&](std::size_t index) {
    const auto counts = tables_[index].patterns.counts();
    std::vector<std::int64_t> sums(counts.begin(), counts.end());
    walsh_transform(sums);
    for (std::uint32_t mask = 1; mask < sums.size(); ++mask) {
      if (std::abs(sums[mask]) > std::abs(worsts[index].excess)) worsts[index] = {sums[mask], mask};
    }
  });
  const auto worst = std::ranges::max_element(
      worsts, {}, [](const Parity& parity) { return std::abs(parity.excess); });
  const std::uint64_t even = (count_ + worst->excess) / 2;
  const double masks = 65535 * static_cast<double>(tables_.size());
  return {disclosed(binomial_z(count_, 0.5, even)),
          log_worst_of(masks, log_two_sided(binomial_tails(count_, 0.5, even))),
          say("{} is clear {} of the time, not 50%",
              parity_text(tables_[worst - worsts.begin()], worst->mask),
              percent_text(static_cast<double>(even) / static_cast<double>(count_), 0.5))};
}

TwinCounts::Evidence TwinCounts::closeness() const {
  constexpr std::array kSides = {"after", "before"};
  Evidence worst{.log_p = 1};
  double looks = 0;
  for (std::size_t side = 0; side < kSides.size(); ++side) {
    std::uint64_t close = 0;
    double chance = 0, exactly = std::ldexp(1, -piece_bits_);
    for (int distance = 0; distance < piece_bits_ / 2; ++distance, ++looks) {
      close += distances_[side][distance];
      chance += exactly;
      exactly *= (piece_bits_ - distance) / (distance + 1.0);
      const double log_p = binomial_tails(count_, chance, close).log_right;
      if (log_p >= worst.log_p) continue;
      worst = {
          disclosed(static_cast<double>(close)), log_p,
          say("the {} bits {} them differ in at most {} places {}", disclosed(piece_bits_),
              kSides[side], disclosed(distance),
              times_against(static_cast<double>(close), chance * static_cast<double>(count_)))};
    }
  }
  worst.log_p = log_worst_of(looks, worst.log_p);
  return worst;
}

}  // namespace rngaudit::battery
