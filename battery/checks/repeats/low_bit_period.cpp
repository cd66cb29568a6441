#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

#include "battery/check.hpp"
#include "battery/checks/findings.hpp"
#include "battery/checks/own_words.hpp"
#include "battery/stats/distributions.hpp"
#include "support/units.hpp"

namespace rngaudit::battery {
namespace {

using PackedBits = std::vector<std::uint64_t>;

// The 64 bits from bit `place`. Requires a word after the one that it is in.
std::uint64_t bits_from(const PackedBits& bits, std::size_t place) {
  const std::size_t word = place / 64, shift = place % 64;
  return bits[word] >> shift | bits[word + 1] << 1 << (63 - shift);
}

// A search for a stretch of bits that equals another.
struct BitRepeat {
  static constexpr int kWords = 4;  // The longest match that is measured.

  double comparisons = 0;
  int longest = 0;  // 0, or at least 64.
  std::uint64_t distance = 0;

  // Compares `probe` and `bits`, each from its place. True if that is the longest match yet.
  bool compare(const PackedBits& probe, std::size_t probe_place, const PackedBits& bits,
               std::size_t place, std::uint64_t apart) {
    int length = 0;
    for (int word = 0; word < kWords && length == 64 * word; ++word) {
      length += std::countr_zero(bits_from(probe, probe_place + length) ^
                                 bits_from(bits, place + length));
    }
    if (length < 64 || length <= longest) return false;
    longest = length;
    distance = apart;
    return true;
  }

  Statistic statistic(const char* name, const Text& lack, Text finding) const {
    if (comparisons == 0) return Statistic::skipped(name, lack);
    return {.name = name,
            .value = disclosed(static_cast<double>(longest)),
            .tails = {log_worst_of(comparisons, -longest * std::numbers::ln2)},
            .finding = std::move(finding),
            .severity = Severity::kMinor};
  }
};

class LowBitPeriod : public Check {
 public:
  LowBitPeriod(const engines::Domain& domain, const Parameters&) : words_(domain) {}

  // Across a gap that a share leaves, the distances would be wrong.
  bool wants(const Block& block) const override { return blocks_ == 0 || block.start() == end_; }

  void consume(const Block& block) override {
    end_ = block.end();
    const NarrowWords words = words_.of(block);
    ++blocks_;
    probe(words);
    // The stretch that ends at each power of two of blocks.
    if (std::bit_ceil(blocks_) - blocks_ < kStretchBlocks) {
      pack_low_bits(words, packed_);
      stretch_.insert(stretch_.end(), packed_.begin(), packed_.end());
      if (std::has_single_bit(blocks_)) {
        add_landmark();
        search_xor_of_stretches(position_ + words.size());
      }
    }
    position_ += words.size();
  }

  std::vector<Statistic> evaluate() override {
    const WordLayout& layout = words_.layout();
    const Text lack = needs(2 * kBlockValues, end_);
    const auto period_text = [&](const Text& subject, const BitRepeat& repeat) {
      return say("the low bit of {}{} has a period that divides {}{}", subject,
                 words_.explanation_of_x(),
                 layout.values_text(static_cast<double>(repeat.distance)),
                 layout.keeps_values() ? "" : " values");
    };
    const bool is_sum = plain_.longest == 0 && combined_.distance > 1;
    return {
        plain_.statistic("plain", lack, period_text("x[n]", plain_)),
        combined_.statistic(
            "combined", lack,
            period_text("x[n] xor " + layout.word_text(static_cast<std::int64_t>(combined_lag_)),
                        combined_) +
                (is_sum ? ", as when two generators with short periods are combined" : ""))};
  }

 private:
  static constexpr std::uint64_t kStretchBlocks = 64;
  static constexpr std::size_t kProbeBits = std::size_t{64} * (BitRepeat::kWords + 1);
  // A landmark lists this many places in a row, and the stream is probed as often, so that any
  // distance is met.
  static constexpr std::size_t kProbeEvery = kBlockValues / 2;

  struct Landmark {
    std::uint64_t position;
    PackedBits bits;
  };

  struct Window {
    std::uint64_t bits;
    std::uint32_t landmark;
    std::uint32_t place;
  };

  void pack_low_bits(const NarrowWords& words, PackedBits& packed) {
    cut_symbols(words, 0, 1, symbols_);
    pack_symbols(symbols_, 1, packed);
  }

  // Baby steps and giant steps, for a period of any length.
  void probe(const NarrowWords& words) {
    for (std::size_t start = 0; start + kProbeBits <= words.size(); start += kProbeEvery) {
      pack_low_bits(words.part(start, kProbeBits), packed_);
      plain_.comparisons += static_cast<double>(windows_.size());
      const auto match = std::ranges::lower_bound(windows_, packed_[0], {}, &Window::bits);
      if (match == windows_.end() || match->bits != packed_[0]) continue;
      const Landmark& landmark = landmarks_[match->landmark];
      plain_.compare(packed_, 0, landmark.bits, match->place,
                     position_ + start - landmark.position - match->place);
    }
  }

  void add_landmark() {
    const std::size_t old = windows_.size();
    for (std::uint32_t place = 0; place < kProbeEvery && place + kProbeBits <= 64 * packed_.size();
         ++place) {
      windows_.push_back(
          {bits_from(packed_, place), static_cast<std::uint32_t>(landmarks_.size()), place});
    }
    landmarks_.push_back({position_, packed_});
    const auto added = windows_.begin() + static_cast<std::ptrdiff_t>(old);
    std::ranges::stable_sort(added, windows_.end(), {}, &Window::bits);
    std::ranges::inplace_merge(windows_, added, {}, &Window::bits);
  }

  // A part whose period divides the distance between the two stretches cancels in their exclusive
  // or. What is left repeats if the other part's period is shorter than a stretch.
  void search_xor_of_stretches(std::uint64_t end) {
    PackedBits& bits = last_stretch_;
    const std::size_t words = std::min(bits.size(), stretch_.size());
    bits.erase(bits.begin(), bits.end() - static_cast<std::ptrdiff_t>(words));
    for (std::size_t at = 0; at < words; ++at) bits[at] ^= stretch_[stretch_.size() - words + at];
    // From the end, since a generator may take a while to enter its cycle.
    const std::size_t last = std::max(64 * words, kProbeBits) - kProbeBits;
    for (std::size_t place = last; place-- > 0;) {
      if (bits_from(bits, place) != bits[last / 64]) continue;
      if (combined_.compare(bits, last, bits, place, last - place)) combined_lag_ = end - last_end_;
    }
    combined_.comparisons += static_cast<double>(last);
    last_stretch_.swap(stretch_);
    stretch_.clear();
    last_end_ = end;
  }

  OwnWords words_;
  std::uint64_t blocks_ = 0;
  std::uint64_t position_ = 0;  // In words.
  std::uint64_t end_ = 0;       // In values.
  std::vector<Landmark> landmarks_;
  std::vector<Window> windows_;  // Of all landmarks, sorted by their bits.
  BitRepeat plain_;
  PackedBits stretch_;
  PackedBits last_stretch_;
  std::uint64_t last_end_ = 0;
  BitRepeat combined_;
  std::uint64_t combined_lag_ = 0;
  std::vector<std::uint8_t> symbols_;
  PackedBits packed_;
};

}  // namespace

CheckType low_bit_period_check() {
  return {
      .name = "low-bit-period",
      .summary = "Does the lowest bit of the values repeat, by itself or as the sum of two cycles?",
      .definition =
          "`plain` keeps the low bits of 8,192 places at each power of two, and looks for them at "
          "every 8,192nd place after, which meets any period that fits in the stream. `combined` "
          "takes the exclusive or of two stretches a power of two apart, which cancels a part with "
          "such a period, and looks for a period of up to a million in what is left. Each is the "
          "length of the longest match, from 64 to 256 bits.",
      .accuracy =
          "Two stretches of fair bits agree in k places with chance exactly 2^-k, also if they "
          "overlap. The comparisons have a union bound.",
      .concerns = "Anyone who flips billions of coins with the lowest bit.",
      .references = "Brent, An improved Monte Carlo factorization algorithm, 1980.",
      .make = make_check<LowBitPeriod>};
}

}  // namespace rngaudit::battery
