#include <fmt/format.h>

#include <cmath>

#include "battery/checks/testu01/bits/bit_checks.hpp"
#include "battery/checks/testu01/registry.hpp"
#include "battery/checks/testu01/second_level.hpp"
#include "battery/stats/distributions.hpp"
#include "support/error.hpp"

namespace rngaudit::battery::testu01 {
namespace {

std::int64_t lag_words(const Parameters& parameters) {
  return parameters.integer("lag") / bits_per_word(parameters) + 1;
}

std::int64_t compared_words(const Parameters& parameters) {
  const std::int64_t words =
      (parameters.integer("samples") - parameters.integer("lag")) / bits_per_word(parameters);
  if (words <= lag_words(parameters)) throw Error("samples must be well above twice the lag");
  return words;
}

class BitAutocorrelation final : public SlidingCheck {
 public:
  BitAutocorrelation(const engines::Domain& domain, const Parameters& parameters)
      : SlidingCheck(domain,
                     with_samples(parameters, compared_words(parameters) + lag_words(parameters)),
                     {"z"}, lag_words(parameters)),
        field_(field_of(parameters)),
        lag_(parameters.integer("lag")),
        pairs_(compared_words(parameters) * field_.bits) {
    require_cells(std::uint64_t{1} << field_.bits);
  }

 private:
  void add_stretches(Words words) override {
    changes_ += count_lagged_changes(words, field_, lag_);
  }

  void end_replication() override {
    scores_.add(binomial_z(pairs_, 0.5, changes_));
    all_changes_ += changes_;
    changes_ = 0;
  }

  std::vector<Statistic> results() const override {
    return {scores_.result(binomial_tails(pairs_ * replications(), 0.5, all_changes_),
                           say("bits that are {} apart {} too often", disclosed(lag_),
                               scores_.total() > 0 ? "differ" : "agree"))};
  }

  Field field_;
  std::size_t lag_;
  std::uint64_t pairs_;
  std::uint64_t changes_ = 0;
  std::uint64_t all_changes_ = 0;
  NormalScores scores_;
};

}  // namespace

CheckType bit_autocorrelation_type() {
  return {.name = "testu01-bit-autocorrelation",
          .summary = "Does a bit foretell a later one? TestU01's sstring_AutoCor.",
          .definition = "Among n bits, how many differ from the bit d places on, standardised.",
          .accuracy = "The reported p-value is normal. The verdict rests on the exact binomial.",
          .concerns = "Programs that use many bits of each value, such as bit masks.",
          .references = kGuide,
          .parameters = with_common_parameters(
              100'000'000, 0,
              {bits_parameter(30),
               {"lag", std::int64_t{1}, "How far apart the bits are (d).", 1, 1e5}}),
          .make = make_check<BitAutocorrelation>};
}

}  // namespace rngaudit::battery::testu01
