#include <algorithm>
#include <bit>
#include <cstring>

#include "battery/checks/testu01/kernels/bit_kernels.hpp"
#include "battery/checks/testu01/kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "battery/checks/testu01/kernels/bit_kernels_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

// Mostly plain loops, which the compiler turns into vector code and popcounts for each target.
HWY_BEFORE_NAMESPACE();
namespace rngaudit::battery::testu01::HWY_NAMESPACE {
namespace {

constexpr std::size_t kPieceWords = 1024;

HWY_INLINE void join_pairs(const std::uint32_t* HWY_RESTRICT from, std::size_t pairs, Field field,
                           std::uint32_t* HWY_RESTRICT to) {
  for (std::size_t i = 0; i < pairs; ++i) {
    to[i] = field.of(from[2 * i]) << field.bits | field.of(from[2 * i + 1]);
  }
}

// Narrow fields are joined in pairs until they fill half a word, so few are left to append singly.
void AppendFields(std::span<const std::uint32_t> words, Field field, std::uint64_t* packed,
                  std::uint64_t size) {
  packed += size / 64;
  std::uint64_t pending = *packed;
  auto held = static_cast<int>(size % 64);
  while (!words.empty()) {
    std::size_t count = std::min(kPieceWords, words.size());
    if (count >= 32) count -= count % 32;
    const std::uint32_t* from = words.data();
    words = words.subspan(count);
    std::array<std::array<std::uint32_t, kPieceWords / 2>, 2> joined;
    Field now = field;
    for (std::size_t round = 0; now.bits <= 16 && count % 2 == 0; ++round) {
      count /= 2;
      join_pairs(from, count, now, joined[round % 2].data());
      from = joined[round % 2].data();
      now = {32 - 2 * now.bits, 2 * now.bits};
    }
    std::array<std::uint64_t, kPieceWords / 2> longs;
    int width = now.bits;
    if (count % 2 == 0) {
      count /= 2;
      width *= 2;
      for (std::size_t i = 0; i < count; ++i) {
        longs[i] = (std::uint64_t{now.of(from[2 * i])} << now.bits | now.of(from[2 * i + 1]))
                   << (64 - width);
      }
    } else {
      for (std::size_t i = 0; i < count; ++i)
        longs[i] = std::uint64_t{now.of(from[i])} << (64 - width);
    }
    for (const std::uint64_t bits : std::span(longs).first(count)) {
      *packed = pending |= bits >> held;
      const std::uint64_t spill = bits << 1 << (63 - held);
      const std::uint64_t is_full = static_cast<unsigned>(held + width) / 64;
      pending = (pending & (is_full - 1)) | spill;
      packed += is_full;
      held = (held + width) & 63;
    }
  }
  packed[0] = pending;
  packed[1] = 0;
}

template <std::size_t kWords>
HWY_INLINE void join_few(const std::uint32_t* HWY_RESTRICT words, Field field,
                         std::span<std::uint64_t> numbers) {
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    std::uint64_t number = 0;
    for (std::size_t j = 0; j < kWords; ++j)
      number = number << field.bits | field.of(words[i * kWords + j]);
    numbers[i] = number;
  }
}

void JoinFields(std::span<const std::uint32_t> words, Field field, PackedBits& room,
                std::span<std::uint64_t> numbers) {
  const std::size_t group = words.size() / numbers.size();
  if (group == 2) return join_few<2>(words.data(), field, numbers);
  if (group == 3) return join_few<3>(words.data(), field, numbers);
  if (group == 4) return join_few<4>(words.data(), field, numbers);
  room.clear();
  room.append(words, field);
  const std::size_t width = group * field.bits;
  for (std::size_t i = 0; i < numbers.size(); ++i) numbers[i] = room.at(i * width) >> (64 - width);
}

HWY_INLINE std::uint64_t ones_of(const std::uint32_t* words, std::size_t size, std::uint32_t mask) {
  const std::uint64_t both = std::uint64_t{mask} << 32 | mask;
  std::uint64_t ones = 0;
#pragma GCC unroll 4
  for (std::size_t i = 0; i < size / 2; ++i) {
    std::uint64_t pair;
    std::memcpy(&pair, words + 2 * i, sizeof pair);
    ones += std::popcount(pair & both);
  }
  return size % 2 == 0 ? ones : ones + std::popcount(words[size - 1] & mask);
}

std::uint64_t CountOnes(std::span<const std::uint32_t> words, std::uint32_t mask) {
  return ones_of(words.data(), words.size(), mask);
}

void BlockWeights(const std::uint32_t* words, Field field, int length,
                  std::span<std::uint32_t> weights) {
  const std::uint32_t mask = field.mask();
  if (length == field.bits) {
    for (std::uint32_t& weight : weights) weight = std::popcount(*words++ & mask);
    return;
  }
  const std::size_t whole = length / field.bits;
  const Field rest{field.dropped, length % field.bits};
  for (std::uint32_t& weight : weights) {
    weight = static_cast<std::uint32_t>(ones_of(words, whole, mask));
    words += whole;
    if (rest.bits > 0) weight += std::popcount(rest.of(*words++));
  }
}

std::uint64_t CountLaggedChanges(std::span<const std::uint32_t> words, Field field,
                                 std::size_t lag) {
  const std::size_t apart = lag / field.bits;
  const auto shift = static_cast<int>(lag % field.bits);
  std::uint64_t changes = 0;
  while (words.size() > apart + 1) {
    const std::size_t count = std::min(kPieceWords, words.size() - apart - 1);
    std::array<std::uint32_t, kPieceWords> differences;
    for (std::size_t i = 0; i < count; ++i) {
      differences[i] = field.of(words[i]) ^ field.of(words[i + apart]) << shift ^
                       field.of(words[i + apart + 1]) >> 1 >> (field.bits - shift - 1);
    }
    changes += ones_of(differences.data(), count, UINT32_MAX >> (32 - field.bits));
    words = words.subspan(count);
  }
  return changes;
}

// `ends` marks the bits that follow a run of ones. Each round keeps those with one more before
// them.
HWY_INLINE void add_runs_of_ones(std::uint64_t word, std::uint64_t history, std::uint64_t valid,
                                 std::array<std::uint64_t, RunCounts::kLongest>& longer_than) {
  constexpr std::size_t kUsual = 8;
  std::uint64_t ends = ~word & valid;
  const auto round = [&](std::size_t length) HWY_ATTR {
    ends &= word >> (length + 1) | history << (63 - length);
    longer_than[length] += std::popcount(ends);
  };
#pragma GCC unroll 8
  for (std::size_t length = 0; length < kUsual; ++length) round(length);
  for (std::size_t length = kUsual; ends != 0 && length < longer_than.size(); ++length) {
    round(length);
  }
}

void CountBitRuns(const PackedBits& bits, RunCounts& counts) {
  RunCounts local = counts;
  std::uint64_t left = bits.size();
  for (const std::uint64_t word : bits.words()) {
    const std::uint64_t count = std::min<std::uint64_t>(left, 64);
    const std::uint64_t valid = UINT64_MAX << (64 - count);
    add_runs_of_ones(~word, ~local.history, valid, local.longer_than[0]);
    add_runs_of_ones(word, local.history, valid, local.longer_than[1]);
    local.history = local.history << 1 << (count - 1) | word >> (64 - count);
    left -= count;
  }
  counts = local;
}

void ExtendOnesRuns(const PackedBits& bits, OnesRuns& runs) {
  std::uint64_t longest = runs.longest, open = runs.open, left = bits.size();
  for (const std::uint64_t word : bits.words()) {
    const std::uint64_t count = std::min<std::uint64_t>(left, 64);
    left -= count;
    const auto leading = static_cast<std::uint64_t>(std::countl_one(word));
    longest = std::max(longest, open + leading);
    open = leading == count ? open + count : std::countr_one(word >> (64 - count));
    std::uint64_t sixteens = word & word << 1;
    sixteens &= sixteens << 2;
    sixteens &= sixteens << 4;
    if (longest >= 16 && (sixteens & sixteens << 8) == 0) continue;
    std::uint64_t length = 0;
    for (std::uint64_t rest = word; rest != 0; rest &= rest << 1) ++length;
    longest = std::max(longest, length);
  }
  runs = {longest, open};
}

void FindBorders(std::span<const std::uint32_t> words, Field field, int shortest,
                 std::uint32_t* borders) {
  namespace hn = hwy::HWY_NAMESPACE;
  const hn::ScalableTag<std::uint32_t> tag;
  for (std::size_t first = 0; first < words.size(); first += hn::Lanes(tag)) {
    const std::size_t count = std::min(hn::Lanes(tag), words.size() - first);
    std::array<std::uint32_t, hn::MaxLanes(tag)> lanes{};
    const bool is_whole = count == lanes.size();
    if (!is_whole) std::copy_n(&words[first], count, lanes.begin());
    const auto loaded = hn::LoadU(tag, is_whole ? &words[first] : lanes.data());
    const auto strings =
        hn::ShiftRightSame(hn::ShiftLeftSame(loaded, field.dropped), 32 - field.bits);
    auto start = strings, mask = hn::Set(tag, UINT32_MAX >> (32 - field.bits)),
         found = hn::Zero(tag);
    for (int length = field.bits - 1; length >= shortest; --length) {
      start = hn::ShiftRight<1>(start);
      mask = hn::ShiftRight<1>(mask);
      found = hn::Sub(hn::Add(found, found),
                      hn::VecFromMask(tag, hn::Eq(start, hn::And(strings, mask))));
    }
    hn::StoreU(hn::ShiftLeftSame(found, shortest), tag, is_whole ? borders + first : lanes.data());
    if (!is_whole) std::copy_n(lanes.begin(), count, borders + first);
  }
}

}  // namespace
}  // namespace rngaudit::battery::testu01::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngaudit::battery::testu01 {

HWY_EXPORT(AppendFields);
HWY_EXPORT(JoinFields);
HWY_EXPORT(CountOnes);
HWY_EXPORT(BlockWeights);
HWY_EXPORT(CountLaggedChanges);
HWY_EXPORT(CountBitRuns);
HWY_EXPORT(ExtendOnesRuns);
HWY_EXPORT(FindBorders);

void PackedBits::truncate(std::uint64_t size) {
  size_ = size;
  words_[size / 64] &= ~(UINT64_MAX >> size % 64);
  words_[size / 64 + 1] = 0;
}

void PackedBits::append(std::span<const std::uint32_t> words, Field field) {
  const std::uint64_t size = size_ + words.size() * field.bits;
  if (words_.size() < size / 64 + 2) words_.resize(size / 64 + 2);
  HWY_DYNAMIC_DISPATCH(AppendFields)(words, field, words_.data(), size_);
  size_ = size;
}

void PackedBits::append(std::uint64_t bits, int count) {
  append(std::array{static_cast<std::uint32_t>(bits >> 32)}, {0, std::min(count, 32)});
  if (count > 32) append(std::array{static_cast<std::uint32_t>(bits)}, {0, count - 32});
}

void join_fields(std::span<const std::uint32_t> words, Field field, PackedBits& room,
                 std::span<std::uint64_t> numbers) {
  if (!numbers.empty()) HWY_DYNAMIC_DISPATCH(JoinFields)(words, field, room, numbers);
}

std::uint64_t count_ones(std::span<const std::uint32_t> words, std::uint32_t mask) {
  return HWY_DYNAMIC_DISPATCH(CountOnes)(words, mask);
}

void block_weights(const std::uint32_t* words, Field field, int length,
                   std::span<std::uint32_t> weights) {
  HWY_DYNAMIC_DISPATCH(BlockWeights)(words, field, length, weights);
}

std::uint64_t count_lagged_changes(std::span<const std::uint32_t> words, Field field,
                                   std::size_t lag) {
  return HWY_DYNAMIC_DISPATCH(CountLaggedChanges)(words, field, lag);
}

void count_bit_runs(const PackedBits& bits, RunCounts& counts) {
  HWY_DYNAMIC_DISPATCH(CountBitRuns)(bits, counts);
}

void extend_ones_runs(const PackedBits& bits, OnesRuns& runs) {
  HWY_DYNAMIC_DISPATCH(ExtendOnesRuns)(bits, runs);
}

void find_borders(std::span<const std::uint32_t> words, Field field, int shortest,
                  std::uint32_t* borders) {
  HWY_DYNAMIC_DISPATCH(FindBorders)(words, field, shortest, borders);
}

}  // namespace rngaudit::battery::testu01
#endif
