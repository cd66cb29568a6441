#include <fmt/format.h>

#include <cmath>
#include <limits>

#include "battery/check.hpp"

namespace rngaudit::battery {
namespace {

// The two starts of one seed cannot be part of the stream, where every other check would see a
// repeat. So they are compared before the run, and this check brings the outcome to the verdict.
class RepeatabilityCheck final : public Check {
 public:
  RepeatabilityCheck(const engines::Domain&, const Parameters& parameters)
      : seed_(parameters.text("first_seed")), differs_at_(parameters.integer("differs_at")) {}

  void consume(const Block&) override {}
  bool finished() const override { return true; }

  std::vector<Statistic> evaluate() override {
    if (seed_.empty()) return {Statistic::skipped("", "needs --streams or --across-seeds")};
    if (differs_at_ == 0) return {{.finding = "one seed gives one stream"}};
    return {{.value = disclosed(static_cast<double>(differs_at_)),
             .tails = {std::log(std::numeric_limits<double>::min())},
             .finding = say("the generator is not repeatable: seed {} gave two different "
                            "streams, from output {} on",
                            disclosed(seed_), disclosed(differs_at_)),
             .data = disclosed(PlotData{{"streams_named", {1}}})}};
  }

 private:
  std::string seed_;
  std::int64_t differs_at_;
};

}  // namespace

CheckType repeatability_check() {
  return {
      .name = "repeatability",
      .summary = "Does one seed always give one stream? (--streams, --across-seeds)",
      .definition =
          "The first seed is started three times, in two processes. The statistic is the number of "
          "the first output that differs, or 0.",
      .accuracy =
          "Exact: a repeatable generator never differs. That chance of 0 is shown as 2e-308.",
      .concerns = "Anyone who must reproduce a run: the seed does not fix the stream.",
      .references = "None needed.",
      .parameters = {{"first_seed", std::string(), "The seed that was started; set by the run"},
                     {"differs_at", std::int64_t{0},
                      "The first output that differed; set by the run", 0, 256}},
      .make = make_check<RepeatabilityCheck>,
      .traits = {.is_root_cause = true, .judges_the_stream = false}};
}

}  // namespace rngaudit::battery
