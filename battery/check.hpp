#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "battery/check_traits.hpp"
#include "battery/parameters.hpp"
#include "battery/stats/statistic.hpp"
#include "battery/threads/workers.hpp"
#include "battery/views/block.hpp"
#include "engines/domain.hpp"

namespace rngaudit::battery {

// An accumulator. The scheduler calls it from one thread at a time, with blocks in stream order.
// Its statistics may depend on nothing but its parameters, the domain and those blocks.
// One that counts should be a MergeableCheck, so that many threads can share its work.
class Check {
 public:
  virtual ~Check() = default;

  // False for a block that the check has no use for; it then does not count as read.
  virtual bool wants(const Block& /*block*/) const { return !finished(); }

  // Blocks may be left out in between when the battery gives the check a share of the stream.
  virtual void consume(const Block& block) = 0;

  // Called before the last evaluation, when the stream or the budget has ended. A check that puts
  // off a costly search, so that cheap ones can fail a source first, does it now.
  virtual void end_of_stream() {}

  // The statistics so far: the same names in the same order at every checkpoint, with those that
  // lack data or resolution skipped. May be called before any block.
  virtual std::vector<Statistic> evaluate() = 0;

  // Called after the last evaluation of a run that passes. There, a tail of this check would have
  // failed the run if its logarithm had been below `log_level`.
  virtual std::vector<RuledOut> rules_out(double /*log_level*/) const { return {}; }

  // True once more data would change nothing. A run ends when all its checks have finished.
  virtual bool finished() const { return false; }

  // For a fixed battery: about how many more values the check needs to be complete.
  virtual std::uint64_t values_missing() const { return 0; }

  // Once it has finished: how many values at the end of its last block it did not need. In a
  // battery in turn, the next check gets those.
  virtual std::size_t values_unused() const { return 0; }

  void set_workers(const Workers& workers) { workers_ = workers; }

 protected:
  // For a search that takes a tenth of a second or more: to spread it, and to give it up in time.
  const Workers& workers() const { return workers_; }

 private:
  Workers workers_;
};

// A kind of check: how to make one, and the one source of its documentation.
struct CheckType {
  std::string name;
  std::string summary;     // One line, for a reader who is no statistician.
  std::string definition;  // What each statistic is.
  std::string accuracy;    // Why the far tail is right: exact, a bound, or a measured error.
  std::string concerns;    // One line: who should care about a major failure.
  std::string references;
  std::vector<ParameterSpec> parameters;
  // Throws Error for parameters that do not go together.
  std::unique_ptr<Check> (*make)(const engines::Domain&, const Parameters&) = nullptr;
  CheckTraits traits;
};

// For CheckType::make.
template <class T>
std::unique_ptr<Check> make_check(const engines::Domain& domain, const Parameters& parameters) {
  return std::make_unique<T>(domain, parameters);
}

}  // namespace rngaudit::battery
