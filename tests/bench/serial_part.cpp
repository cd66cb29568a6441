// How much of a run no number of threads could share: `serial_part BATTERY`, on sfc64.
//
// This stands in for battery/threads/workers.cpp. It does everything on one thread, but times each
// task, and follows the longest chain of tasks that must wait for each other: the span, in the
// terms of Blumofe and Leiserson. By Brent's bound, P cores need at most span + (work - span) / P.
#include <fmt/format.h>

#include <algorithm>
#include <ctime>

#include "battery/config/batteries.hpp"
#include "battery/run/scheduler.hpp"
#include "battery/threads/workers.hpp"
#include "engines/builtin/registry.hpp"
#include "tests/support/layer_names.hpp"

namespace rngaudit::battery {
namespace {

constexpr int kCores = 16;

double cpu_seconds() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

// CPU seconds that other threads could have taken on. Workers has no place to hold them.
double overlapped = 0;

double span_of(const std::function<void()>& work) {
  const double start = cpu_seconds() - overlapped;
  work();
  return cpu_seconds() - overlapped - start;
}

// The generator's time counts as overlapped, and is kept apart.
class TimedSource final : public Source {
 public:
  const SourceInfo& info() const override { return engine_->info(); }

  std::size_t fill(std::span<std::uint64_t> values, const Cancelled& cancelled) override {
    std::size_t count = 0;
    const double taken = span_of([&] { count = engine_->fill(values, cancelled); });
    seconds_ += taken;
    overlapped += taken;
    return count;
  }

  double seconds() const { return seconds_; }

 private:
  std::unique_ptr<Source> engine_ = open_engine("sfc64", {});
  double seconds_ = 0;
};

}  // namespace

Workers::Workers(int, Cancelled overdue) : count_(kCores), overdue_(std::move(overdue)) {}

void Workers::for_each_index(std::size_t count,
                             const std::function<void(std::size_t)>& work) const {
  double sum = 0, longest = 0;
  for (std::size_t index = 0; index < count; ++index) {
    const double span = span_of([&] { work(index); });
    sum += span;
    longest = std::max(longest, span);
  }
  overlapped += sum - longest;
}

void Workers::run_pipeline(std::size_t slots, const Producer& produce,
                           const std::vector<Stage>& stages) const {
  // When each slot and each stage is next free, if there were a thread for every task.
  std::vector<double> slot_free(slots), stage_free(stages.size());
  double producer_free = 0;
  const double start = cpu_seconds() - overlapped;
  bool has_item = true;
  for (std::size_t slot = 0; has_item; slot = (slot + 1) % slots) {
    double& time = slot_free[slot];
    time = producer_free =
        std::max(time, producer_free) + span_of([&] { has_item = produce(slot); });
    for (std::size_t index = 0; has_item && index < stages.size(); ++index) {
      if (stages[index].order == Order::kStream) time = std::max(time, stage_free[index]);
      stage_free[index] = time += span_of([&] { stages[index].work(slot); });
    }
  }
  overlapped += cpu_seconds() - overlapped - start - std::ranges::max(slot_free);
}

}  // namespace rngaudit::battery

int main(int argc, char** argv) {
  using namespace rngaudit::battery;
  if (argc != 2) {
    fmt::print(stderr, "Usage: serial_part BATTERY\n");
    return 2;
  }
  TimedSource source;
  const Battery battery = load_battery(argv[1]);
  const double start = cpu_seconds();
  const double span = span_of([&] { run_battery(source, battery); });
  const double work = cpu_seconds() - start, generator = source.seconds();
  fmt::print("{:.2f} s of CPU time, of which {:.2f} s in the generator\n", work, generator);
  fmt::print("serial part, apart from the generator: {:.2f} s, or {:.1f}%\n", span,
             100 * span / work);
  const double rest = work - generator;
  fmt::print("on {} cores, at least {:.1f} times as fast; {:.1f} if the generator cost nothing\n",
             kCores, work / (span + generator + (rest - span) / kCores),
             rest / (span + (rest - span) / kCores));
}
