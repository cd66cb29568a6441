#include "battery/checks/testu01/kernels/duplicates.hpp"

#include <algorithm>
#include <array>

#include "battery/checks/testu01/kernels/large_array.hpp"
#include "battery/kernels/sort.hpp"

namespace rngaudit::battery::testu01 {
namespace {

// A Bloom filter that keeps each value's bits in one word, so that it costs one memory access.
class WordFilter {
 public:
  struct Place {
    std::uint64_t* word;
    std::uint64_t bits;

    bool is_set() const { return (*word & bits) == bits; }
    void set() const { *word |= bits; }
  };

  // Requires words <= 2^32.
  explicit WordFilter(std::size_t words) : words_(words, 0) {}

  Place place_of(std::uint64_t value) {
    const std::uint64_t hash = (value ^ value >> 32) * 0x9e3779b97f4a7c15;
    return {&words_[(hash >> 32) * words_.size() >> 32], kPatterns[hash >> 21 & 2047]};
  }

 private:
  static constexpr auto kPatterns = [] {
    std::array<std::uint64_t, 2048> patterns{};
    std::uint64_t state = 1;
    for (std::uint64_t& pattern : patterns) {
      for (int bit = 0; bit < 4; ++bit) {
        state = state * 6364136223846793005 + 1;
        pattern |= std::uint64_t{1} << (state >> 58);
      }
    }
    return patterns;
  }();

  Keys words_;
};

}  // namespace

// The filters never lose a duplicate, and leave only a few in a hundred of the others to be sorted.
std::uint64_t count_duplicates(std::span<std::uint64_t> values) {
  constexpr std::size_t kLookAhead = 64;
  WordFilter seen(values.size() / 8 + 1);
  WordFilter seen_again(values.size() / 128 + 1);
  for (std::size_t i = 0; i < values.size(); ++i) {
    __builtin_prefetch(seen.place_of(values[std::min(i + kLookAhead, values.size() - 1)]).word);
    const auto place = seen.place_of(values[i]);
    if (place.is_set()) seen_again.place_of(values[i]).set();
    place.set();
  }
  std::size_t kept = 0;
  for (const std::uint64_t value : values) {
    values[kept] = value;
    kept += seen_again.place_of(value).is_set() ? 1 : 0;
  }
  values = values.first(kept);
  Sorter()(values);
  return count_repeats<std::uint64_t>(values);
}

}  // namespace rngaudit::battery::testu01
