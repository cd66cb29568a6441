#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "battery/checks/testu01/bits/bit_checks.hpp"
#include "battery/checks/testu01/kernels/large_array.hpp"
#include "battery/checks/testu01/registry.hpp"
#include "battery/checks/testu01/second_level.hpp"
#include "battery/stats/distributions.hpp"
#include "support/error.hpp"

namespace rngaudit::battery::testu01 {
namespace {

// The mean of the binary logarithm of a spacing, and the variance of the mean of `blocks` of them.
std::array<double, 2> spacing_moments(int length, double blocks) {
  // Coron and Naccache's allowance for the dependence between spacings, for 3 to 16 bits and more.
  constexpr std::array<std::array<double, 2>, 15> kDependence{{{0.2732725, 0.4890883},
                                                               {0.3045101, 0.4435381},
                                                               {0.3296587, 0.4137196},
                                                               {0.3489769, 0.3941338},
                                                               {0.3631815, 0.3813210},
                                                               {0.3732189, 0.3730195},
                                                               {0.3800637, 0.3677118},
                                                               {0.3845867, 0.3643695},
                                                               {0.3874942, 0.3622979},
                                                               {0.3893189, 0.3610336},
                                                               {0.3904405, 0.3602731},
                                                               {0.3911178, 0.3598216},
                                                               {0.3915202, 0.3595571},
                                                               {0.3917561, 0.3594040},
                                                               {0.3920729, 0.3592016}}};
  double mean = length - 0.832746, variance = 3.423715;
  if (length <= 16) {
    const double hit = std::ldexp(1, -length);
    double chance = hit, square = 0;
    mean = 0;
    for (int spacing = 1; spacing < 36 << length; ++spacing, chance *= 1 - hit) {
      const double bits = std::log2(spacing);
      mean += chance * bits;
      square += chance * bits * bits;
    }
    variance = square - mean * mean;
  }
  if (length >= 3) {
    const auto& terms = kDependence[std::min(length, 17) - 3];
    variance *= terms[0] + terms[1] * std::ldexp(1, length) / blocks;
  }
  return {mean, variance / blocks};
}

// Blocks that share a word are read a whole word at a time.
std::int64_t whole_blocks(const Parameters& parameters, const std::string& name) {
  const std::int64_t in_word =
      std::max<std::int64_t>(1, bits_per_word(parameters) / parameters.integer("length"));
  return parameters.integer(name) / in_word * in_word;
}

std::int64_t spacing_groups(const Parameters& parameters) {
  const std::int64_t length = parameters.integer("length"), bits = bits_per_word(parameters);
  if (length < bits && bits % length != 0)
    throw Error("length must divide bits, or be at least bits");
  if (parameters.integer("warm_up") < std::int64_t{10} << length)
    throw Error("warm_up must be at least 10 times 2^length");
  if (parameters.integer("samples") < 50) throw Error("samples must be at least 50");
  return (whole_blocks(parameters, "warm_up") + whole_blocks(parameters, "samples")) /
         std::max<std::int64_t>(1, bits / length);
}

class AppearanceSpacings final : public GroupedCheck {
 public:
  AppearanceSpacings(const engines::Domain& domain, const Parameters& parameters)
      : GroupedCheck(domain, with_samples(parameters, spacing_groups(parameters)), {"z"},
                     words_for(parameters, "length")),
        field_(field_of(parameters)),
        length_(parameters.small_integer("length")),
        warm_up_(whole_blocks(parameters, "warm_up")),
        asked_(static_cast<double>(parameters.integer("samples"))),
        counted_(static_cast<double>(whole_blocks(parameters, "samples"))) {
    require_cells(std::uint64_t{1} << field_.bits);
  }

 private:
  void cut_blocks(Words words) {
    const Field field = field_;
    const int length = length_;
    if (length < field.bits) {
      const std::size_t in_word = field.bits / length;
      blocks_.resize(words.size() * in_word);
      for (std::size_t place = 0; place < in_word; ++place) {
        const Field part{field.dropped + field.bits - length * static_cast<int>(place + 1), length};
        for (std::size_t i = 0; i < words.size(); ++i)
          blocks_[i * in_word + place] = part.of(words[i]);
      }
      return;
    }
    packed_.clear();
    packed_.append(words, field);
    blocks_.resize(words.size() / group_size());
    const std::size_t pitch = group_size() * field.bits;
    for (std::size_t i = 0; i < blocks_.size(); ++i)
      blocks_[i] = static_cast<std::uint32_t>(packed_.at(i * pitch) >> (64 - length));
  }

  // One logarithm serves a product of 30 spacings, which stays below 2^960.
  void add_groups(Words words) override {
    if (last_seen_.empty()) last_seen_.assign(std::size_t{1} << length_, 0);
    cut_blocks(words);
    std::uint32_t* const last_seen = last_seen_.data();
    std::uint32_t position = position_;
    std::span<const std::uint32_t> blocks = blocks_;
    for (; position < warm_up_ && !blocks.empty(); blocks = blocks.subspan(1))
      last_seen[blocks[0]] = position++;
    double sum = 0;
    while (!blocks.empty()) {
      const auto some = blocks.first(std::min<std::size_t>(30, blocks.size()));
      double product = 1;
      for (const std::uint32_t block : some) {
        product *= position - last_seen[block];
        last_seen[block] = position++;
      }
      sum += std::log2(product);
      blocks = blocks.subspan(some.size());
    }
    sum_ += sum;
    position_ = position;
  }

  void end_replication() override {
    if (moments_[1] == 0) moments_ = spacing_moments(length_, asked_);
    published_.add((sum_ / asked_ - moments_[0]) / std::sqrt(moments_[1]));
    corrected_.add((sum_ / counted_ - moments_[0]) / std::sqrt(moments_[1]));
    last_seen_.clear();
    position_ = 0;
    sum_ = 0;
  }

  std::vector<Statistic> results() const override {
    const double z = corrected_.total();
    Statistic statistic =
        published_.result(sum_tails(z, counted_ * replications()),
                          say("blocks of {} bits come back too {}", disclosed(length_),
                              z > 0 ? "late" : "soon, so the bits could be compressed"));
    if (counted_ < asked_) {
      note_correction(statistic, std::exp(log_normal_tail(z)),
                      "TestU01 divides by more blocks than it reads");
    }
    return {statistic};
  }

  Field field_;
  int length_;
  std::uint64_t warm_up_;
  double asked_;
  double counted_;
  PackedBits packed_;
  std::vector<std::uint32_t> blocks_;
  LargeArray<std::uint32_t> last_seen_;
  std::uint32_t position_ = 0;
  double sum_ = 0;
  std::array<double, 2> moments_{};
  NormalScores published_;
  NormalScores corrected_;
};

}  // namespace

CheckType appearance_spacings_type() {
  return {
      .name = "testu01-appearance-spacings",
      .summary =
          "Could the bits be compressed? Maurer's test, as TestU01's svaria_AppearanceSpacings.",
      .definition =
          "After Q blocks of L bits, each of K more (`samples`) has a distance to its last "
          "appearance. The statistic is the mean of their logarithms, standardised.",
      .accuracy =
          "Normal, with Coron and Naccache's variance. The verdict's tails are widened for few "
          "blocks.",
      .concerns = "Anything that counts on the full entropy of the bits.",
      .references =
          std::string(kGuide) +
          "; Coron and Naccache, An accurate evaluation of Maurer's universal test, SAC 1998",
      .parameters =
          with_common_parameters(1'000'000, 0,
                                 {bits_parameter(30),
                                  {"length", std::int64_t{10}, "The bits in a block (L).", 1, 28},
                                  {"warm_up", std::int64_t{100'000},
                                   "The blocks that are only remembered (Q).", 20, 2e9}}),
      .make = make_check<AppearanceSpacings>};
}

}  // namespace rngaudit::battery::testu01
