#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <utility>

#include "battery/checks/testu01/kernels/spread_sort.hpp"
#include "battery/checks/testu01/registry.hpp"
#include "battery/checks/testu01/sampled_check.hpp"
#include "battery/checks/testu01/second_level.hpp"

namespace rngaudit::battery::testu01 {
namespace {

class BitMatch final : public GroupedCheck {
 public:
  BitMatch(const engines::Domain& domain, const Parameters& parameters)
      : GroupedCheck(domain, parameters, {"bits"}, parameters.integer("dimensions")),
        dimensions_(parameters.small_integer("dimensions")),
        pairs_(static_cast<double>(samples()) * static_cast<double>(samples() - 1) / 2 *
               replications()) {
    // A match of all the source's bits must be too rare to be taken for a longer one.
    const double usual = std::ceil((std::log2(pairs_) + 10) / dimensions_);
    require_resolution(std::log2(view().points()) >= usual,
                       say("{} bits in each value", disclosed(usual)));
    for (std::size_t byte = 0; byte < spread_.size(); ++byte) {
      for (int bit = 0; bit < 8; ++bit)
        spread_[byte] |= (byte >> (7 - bit) & 1) << (63 - bit * dimensions_);
    }
  }

 private:
  // In Morton's order, which interleaves the bits of the coordinates, the best match is between
  // neighbours.
  void add_groups(Words words) override {
    keys_.reserve(samples());
    coordinates_.reserve(samples() * group_size());
    const std::size_t first = coordinates_.size();
    coordinates_.resize(first + words.size());
    const int dropped = view().dropped(), dimensions = dimensions_;
    for (std::size_t at = 0; at < words.size();) {
      std::uint64_t key = 0;
      for (int axis = 0; axis < dimensions; ++axis, ++at) {
        std::uint32_t word = coordinates_[first + at] = words[at] << dropped;
        for (int shift = axis; shift < 64; shift += 8 * dimensions, word <<= 8)
          key |= spread_[word >> 24] >> shift;
      }
      keys_.push_back(key);
    }
  }

  void end_replication() override {
    spread_sort(keys_, spare_, UINT64_MAX, workers());
    std::uint64_t least = UINT64_MAX;
    for (std::size_t at = 1; at < keys_.size(); ++at)
      least = std::min(least, keys_[at] ^ keys_[at - 1]);
    best_ =
        std::max(best_, least > 0 ? std::countl_zero(least) / dimensions_ : longest_full_match());
    keys_.clear();
    coordinates_.clear();
  }

  // The axis on which two points differ first, and the bits in which they differ there.
  std::pair<std::size_t, std::uint32_t> first_difference(std::size_t a, std::size_t b) const {
    std::pair<std::size_t, std::uint32_t> first{0, 0};
    for (std::size_t axis = 0; axis < group_size(); ++axis) {
      const std::uint32_t bits = coordinates_[a + axis] ^ coordinates_[b + axis];
      if (std::countl_zero(bits) < std::countl_zero(first.second)) first = {axis, bits};
    }
    return first;
  }

  // For a match that is longer than the keys.
  int longest_full_match() {
    for (std::size_t at = 0; at < keys_.size(); ++at) keys_[at] = at * group_size();
    std::sort(keys_.begin(), keys_.end(), [&](std::size_t a, std::size_t b) {
      const std::size_t axis = first_difference(a, b).first;
      return coordinates_[a + axis] < coordinates_[b + axis];
    });
    std::uint32_t least = UINT32_MAX;
    for (std::size_t at = 1; at < keys_.size(); ++at)
      least = std::min(least, first_difference(keys_[at - 1], keys_[at]).second);
    return least == 0 ? kEqualPoints : std::countl_zero(least);
  }

  std::vector<Statistic> results() const override {
    const auto expected_pairs = [&](double bits) {
      return -pairs_ * std::log1p(-std::min(0.5, std::exp2(-bits * dimensions_)));
    };
    const double longer = expected_pairs(best_ + 1);
    const double as_long = expected_pairs(std::min<double>(best_, std::log2(view().points())));
    const Tails tails{std::log(-std::expm1(-as_long)), -longer};
    Statistic statistic{
        .value = disclosed(static_cast<double>(best_)),
        .tails = tails,
        .finding = say("among points of {} values, the closest two agree in {} leading "
                       "bits of each, which is too {}",
                       disclosed(dimensions_), disclosed(std::min(best_, 32)),
                       tails.is_low() ? "few" : "many"),
        .published_p = discrete_p_value(std::exp(-longer), -std::expm1(-longer))};
    note_correction(statistic, discrete_p_value(tails),
                    "TestU01's right tail leaves out the value that was seen");
    return {statistic};
  }

  // What TestU01 counts for two points that are the same.
  static constexpr int kEqualPoints = 128;

  int dimensions_;
  double pairs_;
  std::array<std::uint64_t, 256> spread_{};
  Keys keys_;
  Keys spare_;
  LargeArray<std::uint32_t> coordinates_;
  int best_ = 0;
};

}  // namespace

CheckType bit_match_type() {
  return {
      .name = "testu01-bit-match",
      .summary =
          "How many leading bits do the closest points share? TestU01's snpair_ClosePairsBitMatch.",
      .definition =
          "The most leading bits in which two of n points agree on all t axes, in any replication.",
      .accuracy =
          "The matching pairs are taken to be Poisson, so the right tail is close to a union "
          "bound. The verdict's includes the value that was seen, which TestU01's does not.",
      .concerns = "Spatial hashing, and sampling of many points.",
      .references = kGuide,
      .parameters = with_common_parameters(
          1'000'000, 0, {{"dimensions", std::int64_t{2}, "The words in a point (t).", 2, 8}}),
      .make = make_check<BitMatch>};
}

}  // namespace rngaudit::battery::testu01
