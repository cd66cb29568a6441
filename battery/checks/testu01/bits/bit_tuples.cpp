#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "battery/checks/testu01/bits/bit_checks.hpp"
#include "battery/checks/testu01/kernels/duplicates.hpp"
#include "battery/checks/testu01/kernels/large_array.hpp"
#include "battery/checks/testu01/registry.hpp"
#include "battery/checks/testu01/tuple_laws.hpp"
#include "support/error.hpp"

namespace rngaudit::battery::testu01 {
namespace {

// A test on the tuples that start at each of `samples` bits on a circle.
class BitTupleCheck : public BitStringCheck {
 protected:
  BitTupleCheck(const engines::Domain& domain, const Parameters& parameters, std::string name)
      : BitStringCheck(domain, parameters, {std::move(name)},
                       static_cast<std::int64_t>(words_for(parameters, "samples"))),
        count_(parameters.integer("samples")),
        length_(parameters.small_integer("length")) {
    if (count_ < 128) throw Error("samples must be at least 128");
  }

  void close_circle(PackedBits& bits) const {
    bits.truncate(count_);
    bits.append(bits.at(0), 64);
  }

  Text subject() const { return say("overlapping tuples of {} bits", disclosed(length_)); }

  std::uint64_t count_;
  int length_;
};

class BitSerial final : public BitTupleCheck {
 public:
  BitSerial(const engines::Domain& domain, const Parameters& parameters)
      : BitTupleCheck(domain, parameters, "chi-square") {
    if (count_ < std::uint64_t{1} << (length_ - 1))
      throw Error("samples must be at least 2^(length - 1)");
  }

 private:
  // One count of a longer tuple stands for all the short ones that it holds.
  void add_string(PackedBits& bits) override {
    close_circle(bits);
    const int together = std::max(1, 15 - length_), wide = length_ + together - 1;
    std::vector<std::uint32_t> longer(std::size_t{1} << wide), counts(std::size_t{1} << length_);
    const int in_word = (64 - wide) / together + 1;
    const std::uint64_t step = static_cast<std::uint64_t>(in_word) * together, count = count_;
    std::uint64_t at = 0;
    for (; at + step <= count; at += step) {
      std::uint64_t ahead = bits.at(at);
      for (int i = 0; i < in_word; ++i, ahead <<= together) ++longer[ahead >> (64 - wide)];
    }
    for (; at < count; ++at) ++counts[bits.at(at) >> (64 - length_)];
    for (std::size_t tuple = 0; tuple < longer.size(); ++tuple) {
      for (int shift = 0; shift < together; ++shift)
        counts[tuple >> shift & (counts.size() - 1)] += longer[tuple];
    }
    scores_.add_counts(counts);
    scores_.end_replication();
  }

  std::vector<Statistic> results() const override {
    return {scores_.result("the counts of " + subject())};
  }

  SerialScores scores_{2, std::uint64_t{1} << length_, count_};
};

class BitCollisions final : public BitTupleCheck {
 public:
  BitCollisions(const engines::Domain& domain, const Parameters& parameters)
      : BitTupleCheck(domain, parameters, "count"), bits_(bits_per_word(parameters)) {
    if (count_ > std::uint64_t{1} << length_ || count_ > 200'000'000)
      throw Error("samples must be at most 2^length, and 200,000,000");
  }

 private:
  void add_string(PackedBits& bits) override {
    close_circle(bits);
    tuples_.resize(count_);
    const int shift = 64 - length_;
    for (std::size_t at = 0; at < tuples_.size(); ++at) tuples_[at] = bits.at(at) >> shift;
    collisions_ += count_duplicates(tuples_, spare_, workers());
  }

  std::vector<Statistic> results() const override {
    return {overlapping_collision_statistic(collisions_, count_, 2, length_, bits_ - 1,
                                            replications(), subject())};
  }

  int bits_;
  Keys tuples_;
  Keys spare_;
  std::uint64_t collisions_ = 0;
};

}  // namespace

CheckType bit_serial_type() {
  return {.name = "testu01-bit-serial",
          .summary =
              "Do all short patterns of bits come equally often? TestU01's "
              "smultin_MultinomialBitsOver, dense.",
          .definition =
              "Each of n bits on a circle starts a tuple of L. The statistic is Pearson's for "
              "their counts, less that for the tuples of L - 1. With replications, the p-value is "
              "that of an Anderson-Darling test on theirs.",
          .accuracy =
              "Chi-square with 2^(L-1) degrees of freedom. The verdict allows for the clumping of "
              "sparse counts.",
          .concerns = "Programs that use many bits of each value, such as bit masks.",
          .references = kGuide,
          .parameters = with_common_parameters(
              10'000'000, 0,
              {bits_parameter(30), {"length", std::int64_t{8}, "The bits in a tuple (L).", 2, 24}}),
          .make = make_check<BitSerial>};
}

CheckType bit_collisions_type() {
  return {
      .name = "testu01-bit-collisions",
      .summary =
          "Do long patterns of bits repeat as often as they should? TestU01's "
          "smultin_MultinomialBitsOver, sparse.",
      .definition =
          "Each of n <= 2^L bits on a circle starts a tuple of L. The statistic counts the tuples "
          "that have come before.",
      .accuracy =
          "The reported p-value is TestU01's Poisson approximation, whose variance is a third of "
          "the true one. The verdict rests on the compound Poisson law of clumps of collisions.",
      .concerns = "Random identifiers that are cut from a stream of bits.",
      .references = kGuide,
      .parameters = with_common_parameters(
          1'000'000, 0,
          {bits_parameter(30), {"length", std::int64_t{32}, "The bits in a tuple (L).", 7, 63}}),
      .make = make_check<BitCollisions>};
}

}  // namespace rngaudit::battery::testu01
