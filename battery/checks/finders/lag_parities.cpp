#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <functional>
#include <optional>

#include "battery/check.hpp"
#include "battery/checks/finders/search_delay.hpp"
#include "battery/checks/finders/severity.hpp"
#include "battery/checks/findings.hpp"
#include "battery/checks/own_words.hpp"
#include "battery/kernels/bit_counts.hpp"
#include "battery/stats/distributions.hpp"
#include "support/error.hpp"

namespace rngaudit::battery {
namespace {

// A lagged recurrence that holds only for some n, or only roughly because a second generator is
// added to it, still leaves a parity of its terms biased. For an exclusive or, any bit shows that.
// For a sum, think of the words as angles: the top bit is the sign of the sine, and the xor of the
// top two is the sign of the cosine. If the sum is near a constant, the product of the sines or
// that of the cosines has a mean other than zero (with four terms, unless the constant is near a
// right angle). One term may be doubled, as when a generator discards values and so obeys the
// square of its recurrence.
//
// The newest term of a parity is a new fair bit, so each count is binomial.
class LagParities : public Check {
 public:
  LagParities(const engines::Domain& domain, const Parameters& parameters)
      : words_(domain),
        terms_(parameters.small_integer("terms")),
        max_lag_(parameters.small_integer("max_lag")),
        columns_(parameters.integer("words") / 64),
        delay_(parameters) {
    if (terms_ == 4 && max_lag_ > 512) throw Error("four terms allow a max_lag of at most 512.");
  }

  bool wants(const Block&) const override { return taken_ < wanted(); }
  void end_of_stream() override { delay_.end(); }
  bool finished() const override { return result_.has_value(); }

  // The stream is cut into 64 lanes, one for each bit of a plane's words. A lag is then an offset.
  void consume(const Block& block) override {
    const NarrowWords words = words_.of(block);
    const std::size_t length = columns_ + max_lag_;
    for (auto& plane : planes_) plane.resize(length);
    std::size_t lane = taken_ / length, column = taken_ % length;
    for (std::size_t at = 0; at < words.size() && lane < 64; ++at, ++taken_) {
      const std::uint64_t word = words[at], top = word >> (words.bits - 3), gray = top ^ top >> 1;
      planes_[kSine][column] |= (top >> 2) << lane;
      planes_[kCosine][column] |= (gray >> 1 & 1) << lane;
      planes_[kLowBit][column] |= (word & 1) << lane;
      planes_[kDoubled + kSine][column] |= (top >> 1 & 1) << lane;
      planes_[kDoubled + kCosine][column] |= (gray & 1) << lane;
      if (++column == length) column = 0, ++lane;
    }
  }

  std::vector<Statistic> evaluate() override {
    delay_.pass_checkpoint();
    if (taken_ < wanted())
      return {Statistic::skipped(
          "", needs_words(words_.layout(), static_cast<double>(wanted()), taken_))};
    if (!delay_.is_due()) return {Statistic::skipped("", SearchDelay::kReason)};
    if (!result_) result_ = search();
    return {*result_};
  }

 private:
  static constexpr std::size_t kSine = 0, kCosine = 1, kLowBit = 2, kDoubled = 3;

  // Which bit of the terms is read.
  struct Reading {
    std::size_t plane = 0;
    int doubled = -1;  // The index of a term, or none.
  };

  struct Parity {
    std::int64_t excess = 0;  // Of even over odd.
    Reading reading;
    std::array<int, 4> lags{};  // Rising from 0. With three terms, the second is unused.

    void keep_worse(const Parity& other) {
      if (std::abs(other.excess) > std::abs(excess)) *this = other;
    }
  };

  std::uint64_t wanted() const { return 64 * (columns_ + max_lag_); }

  bool has_term(int term) const { return term != 1 || terms_ == 4; }

  std::vector<Reading> readings() const {
    std::vector<Reading> all = {{kSine}, {kCosine}, {kLowBit}};
    for (int term = 0; term < 4; ++term) {
      if (has_term(term)) all.insert(all.end(), {{kSine, term}, {kCosine, term}});
    }
    return all;
  }

  // Among the parities whose second largest lag is `middle`.
  Parity worst_through(Reading reading, int middle) const {
    const auto bits = [&](int term, int lag) {
      return &planes_[reading.plane + (term == reading.doubled ? kDoubled : 0)][lag];
    };
    std::vector<std::uint64_t> partial(columns_);
    Parity worst;
    for (int near = has_term(1) ? 1 : 0; near < (has_term(1) ? middle : 1); ++near) {
      workers().abandon_if_overdue();
      std::transform(bits(0, 0), bits(0, 0) + columns_, bits(2, middle), partial.begin(),
                     std::bit_xor());
      if (has_term(1))
        std::transform(partial.begin(), partial.end(), bits(1, near), partial.begin(),
                       std::bit_xor());
      for (int far = middle + 1; far <= max_lag_; ++far) {
        const std::uint64_t odd = hamming_distance(partial.data(), bits(3, far), columns_);
        worst.keep_worse(
            {static_cast<std::int64_t>(64 * columns_ - 2 * odd), reading, {0, near, middle, far}});
      }
    }
    return worst;
  }

  Statistic search() const {
    const std::vector<Reading> all = readings();
    std::vector<Parity> worsts(all.size() * (max_lag_ - 1));
    workers().for_each_index(worsts.size(), [&](std::size_t index) {
      worsts[index] =
          worst_through(all[index % all.size()], static_cast<int>(index / all.size()) + 1);
    });
    Parity worst;
    for (const Parity& parity : worsts) worst.keep_worse(parity);

    auto parities = static_cast<double>(all.size());
    for (int term = 1; term < terms_; ++term) parities *= (max_lag_ + 1.0 - term) / term;
    const std::uint64_t trials = 64 * columns_, even = (trials + worst.excess) / 2;
    const double rate = static_cast<double>(even) / static_cast<double>(trials);
    std::vector<Text> places;
    for (int term = 0; term < 4; ++term) {
      if (has_term(term))
        places.push_back((term == worst.reading.doubled ? "2*" : "") +
                         words_.layout().word_text(worst.lags[term]));
    }
    constexpr std::array kBits = {"the top bit", "the xor of the top two bits", "the low bit"};
    return {.value = binomial_z(trials, 0.5, even),
            .tails = {log_worst_of(parities, log_two_sided(binomial_tails(trials, 0.5, even)))},
            .finding = say("values at fixed lags are related: in {}{}, {} is 0 for {} of "
                           "the n, not 50%",
                           join_text(places, " xor "), words_.explanation_of_x(),
                           kBits[worst.reading.plane], leaning_text(rate)),
            .severity = terms_ == 3 ? Severity::kMajor : Severity::kMinor};
  }

  OwnWords words_;
  int terms_;
  int max_lag_;
  std::size_t columns_;
  SearchDelay delay_;
  std::array<std::vector<std::uint64_t>, 5> planes_;
  std::uint64_t taken_ = 0;
  std::optional<Statistic> result_;
};

}  // namespace

CheckType lag_parities_check() {
  return {
      .name = "lag-parities",
      .summary = "Do three or four values at fixed lags obey a sum or an xor, even now and then?",
      .definition =
          "It takes the top bit of each value, the exclusive or of its top two, and its low bit. "
          "For each of those and every choice of lags up to `max_lag`, it counts how often the "
          "`terms` bits have even parity, also with one value doubled. The statistic is the "
          "largest z-score. With three terms "
          "the flaw is major.",
      .accuracy = "Each count is an exact binomial, and a union bound covers the choices.",
      .concerns = "Anyone whose simulation joins values at those lags: random walks, Ising models.",
      .references =
          "Ferrenberg, Landau and Wong, Monte Carlo simulations: hidden errors from \"good\" "
          "random "
          "number generators, 1992.",
      .parameters = {{"terms", 3, "Values in a parity", 3, 4},
                     {"max_lag", 256, "The longest lag", 4, kMajorLag},
                     {"words", 1 << 18, "Places at which each parity is taken", 1024, 0x1p28},
                     SearchDelay::parameter()},
      .make = make_check<LagParities>};
}

}  // namespace rngaudit::battery
