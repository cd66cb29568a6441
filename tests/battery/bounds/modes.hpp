#pragma once

// Each way in which a run can get its values, on a source that a test makes.

#include <bit>

#include "battery/modes/seeding_run.hpp"
#include "battery/modes/variate_run.hpp"
#include "battery/pool/pool.hpp"
#include "engines/variates/variate_source.hpp"
#include "tests/support/check_harness.hpp"

namespace rngaudit::testing {

using StreamMaker = std::function<Generator(std::uint64_t seed)>;

struct ModeRun {
  Domain domain;
  std::uint64_t values = 0;
  Battery battery;
  RunOptions options;
  StreamMaker stream;
};

inline RunResult as_one_stream(const ModeRun& run) {
  TestSource source(run.domain, run.stream(0), run.values);
  return run_battery(source, run.battery, run.options);
}

// Exponential variates whose ranks have the stream's values as their leading bits.
inline RunResult as_variates(const ModeRun& run) {
  struct Sampler final : NumberReader {
    explicit Sampler(const ModeRun& run)
        : cell(run.stream(0)), cells(static_cast<double>(run.domain.size())), values(run.values) {}

    std::size_t read(std::span<Number> numbers, const Cancelled&) override {
      numbers = numbers.first(std::min(numbers.size(), values - place));
      for (Number& number : numbers) {
        const double within = 0.001 + 0.998 * static_cast<double>(noise() >> 11) * 0x1p-53;
        const double variate = -std::log1p(-(static_cast<double>(cell()) + within) / cells);
        number = {.digits = std::bit_cast<std::uint64_t>(variate),
                  .place = ++place,
                  .form = Number::Form::kDouble};
      }
      return numbers.size();
    }
    FaultPlace locate(std::uint64_t) const override { return {}; }

    Generator cell;
    double cells;
    std::uint64_t values;
    SoundBits noise{7};
    std::uint64_t place = 0;
  };
  const auto source = rank_numbers(parse_law("exponential"), {std::make_unique<Sampler>(run)},
                                   run.domain.bits(), {});
  RunResult result = run_battery(*source, run.battery, run.options);
  explain_rank_findings(*source, result);
  return result;
}

class SeededTestSource final : public Reseedable {
 public:
  SeededTestSource(const ModeRun& run, const std::string& seed)
      : stream_(run.stream),
        next_(stream_(std::stoull(seed))),
        info_{.spec = "test", .seed = seed, .domain = run.domain} {}

  const SourceInfo& info() const override { return info_; }
  std::size_t fill(std::span<std::uint64_t> values, const Cancelled&) override {
    std::ranges::generate(values, std::ref(next_));
    return values.size();
  }

  int seed_bits() const override { return 32; }
  bool reseeds_cheaply() const override { return true; }
  bool read_first_values(std::span<const Int128> seeds, std::span<std::uint64_t> values,
                         const Cancelled&) override {
    const std::size_t each = values.size() / seeds.size();
    for (std::size_t at = 0; at < seeds.size(); ++at) {
      std::ranges::generate(values.subspan(at * each, each),
                            stream_(static_cast<std::uint64_t>(seeds[at])));
    }
    return true;
  }

 private:
  StreamMaker stream_;
  Generator next_;
  SourceInfo info_;
};

inline std::unique_ptr<SeededGenerator> seeded_generator(const ModeRun& run) {
  const auto open = [run](const SourceOptions& options) {
    return std::make_unique<SeededTestSource>(run, options.seed.value_or("1"));
  };
  return std::make_unique<SeededGenerator>(open, SourceOptions(), "the mode");
}

inline RunResult run_woven(const ModeRun& run, const SeedingRun& woven) {
  RunOptions options = run.options;
  options.max_bytes = run.values * run.domain.bytes_per_value();
  RunResult result = run_battery(*woven.source, run.battery, options);
  explain_woven_findings(woven.checks, woven.layout, result);
  return result;
}

inline RunResult as_streams(const ModeRun& run) {
  return run_woven(run, prepare_streams(*seeded_generator(run), 3, {}, run.battery));
}

inline RunResult across_seeds(const ModeRun& run) {
  RunOptions unused;
  return run_woven(run, prepare_across_seeds(seeded_generator(run), run.battery, unused));
}

// The runs' own verdicts do not count: a pool must find the flaw by itself.
inline RunResult as_a_pool(const ModeRun& run) {
  constexpr std::uint64_t kRuns = 4;
  Pool pool(run.battery, run.domain);
  for (std::uint64_t seed = 0; seed < kRuns && pool.has_checks(); ++seed) {
    TestSource source(run.domain, run.stream(seed), run.values / kRuns);
    RunOptions options = run.options;
    options.keep_going = true;
    options.on_counts = [&](const std::vector<std::uint64_t>& counts) {
      pool.add(counts, std::to_string(seed), run.values / kRuns);
    };
    run_battery(source, run.battery, options);
  }
  return pool.has_checks() ? pool.look(run.options, 0.5).result : RunResult();
}

}  // namespace rngaudit::testing
