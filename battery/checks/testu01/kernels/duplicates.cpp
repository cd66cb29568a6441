#include "battery/checks/testu01/kernels/duplicates.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <span>

#include "battery/checks/testu01/kernels/spread_sort.hpp"
#include "battery/kernels/sort.hpp"

namespace rngaudit::battery::testu01 {
namespace {

// A Bloom filter that keeps each hash's bits in one word, so that it costs one memory access.
class WordFilter {
 public:
  explicit WordFilter(std::span<std::uint64_t> words) : words_(words) {
    std::ranges::fill(words, 0);
  }

  bool has(std::uint64_t hash) const { return (~word_of(hash) & bits_of(hash)) == 0; }
  void add(std::uint64_t hash) const { word_of(hash) |= bits_of(hash); }

 private:
  // The leading bits of a hash have chosen its bucket.
  std::uint64_t& word_of(std::uint64_t hash) const {
    return words_[(hash << kBucketBits >> 32) * words_.size() >> 32];
  }
  static std::uint64_t bits_of(std::uint64_t hash) { return kPatterns[hash >> 24 & 511]; }

  static constexpr auto kPatterns = [] {
    std::array<std::uint64_t, 512> patterns{};
    std::uint64_t state = 1;
    for (std::uint64_t& pattern : patterns) {
      for (int bit = 0; bit < 4; ++bit) {
        state = state * 6364136223846793005 + 1;
        pattern |= std::uint64_t{1} << (state >> 58);
      }
    }
    return patterns;
  }();

  std::span<std::uint64_t> words_;
};

// The filters never lose a duplicate, and leave only a few in a hundred of the others to be sorted.
std::uint64_t duplicates_in_bucket(std::span<std::uint64_t> hashes, Keys& room) {
  const std::size_t words = hashes.size() / 4 + 1, fewer = hashes.size() / 32 + 1;
  room.resize(words + fewer);
  const WordFilter seen({room.data(), words});
  const WordFilter seen_again({room.data() + words, fewer});
  for (const std::uint64_t hash : hashes) {
    if (seen.has(hash)) [[unlikely]]
      seen_again.add(hash);
    seen.add(hash);
  }
  std::size_t kept = 0;
  for (const std::uint64_t hash : hashes) {
    if (seen_again.has(hash)) [[unlikely]]
      hashes[kept++] = hash;
  }
  Sorter()(hashes.first(kept));
  return count_repeats<std::uint64_t>(hashes.first(kept));
}

}  // namespace

std::uint64_t count_duplicates(Keys& values, Keys& spare, const Workers& workers) {
  // This hash is one to one, so equal hashes mean equal values.
  constexpr std::size_t kTask = 1 << 18;
  workers.for_each_index((values.size() + kTask - 1) / kTask, [&](std::size_t task) {
    const auto rest = std::span(values).subspan(task * kTask);
    for (std::uint64_t& value : rest.first(std::min(kTask, rest.size())))
      value = (value ^ value >> 32) * 0x9e3779b97f4a7c15;
  });
  if (values.size() < 4 * kTask) return duplicates_in_bucket(values, spare);
  std::atomic<std::uint64_t> duplicates = 0;
  work_in_buckets(values, spare, 64 - kBucketBits, workers,
                  [&](std::span<std::uint64_t> bucket, Keys& room) {
                    duplicates += duplicates_in_bucket(bucket, room);
                  });
  return duplicates;
}

}  // namespace rngaudit::battery::testu01
