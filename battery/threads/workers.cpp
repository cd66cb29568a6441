#include "battery/threads/workers.hpp"

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <thread>

namespace rngaudit::battery {
namespace {

// oneTBB starts no more workers than there are cores, and warns when asked for more.
int usable_threads(int threads) {
  if (threads == 1) return 1;
  const int cores = tbb::info::default_concurrency();
  return threads == 0 ? cores : std::min(threads, cores);
}

}  // namespace

struct Workers::Arena : tbb::task_arena {
  using task_arena::task_arena;
};

Workers::Workers(int threads, engines::Cancelled overdue)
    : count_(usable_threads(threads)),
      overdue_(std::move(overdue)),
      arena_(count_ == 1 ? nullptr : std::make_shared<Arena>(count_)) {}

void Workers::for_each_index(std::size_t count,
                             const std::function<void(std::size_t)>& work) const {
  if (!arena_ || count <= 1) {
    for (std::size_t index = 0; index < count; ++index) work(index);
    return;
  }
  // One task for each index, since their costs differ a thousandfold.
  arena_->execute(
      [&] { tbb::parallel_for(std::size_t{0}, count, work, tbb::simple_partitioner()); });
}

void Workers::run_pipeline(std::size_t slots, const Producer& produce,
                           const std::vector<Stage>& stages) const {
  if (!arena_) {
    while (produce(0)) {
      for (const Stage& stage : stages) stage.work(0);
    }
    return;
  }
  // Items leave the last stage in order, so the slots come free in turn.
  std::size_t next = 0;
  std::atomic<std::size_t> finished = 0;
  constexpr auto kInOrder = tbb::filter_mode::serial_in_order;
  auto chain = tbb::make_filter<void, std::size_t>(kInOrder, [&](tbb::flow_control& control) {
    // oneTBB returns a token with no memory order, so the slot's last reads need one of ours.
    while (finished.load(std::memory_order_acquire) + slots <= next) {
      std::this_thread::yield();
    }
    const std::size_t slot = next++ % slots;
    if (!produce(slot)) control.stop();
    return slot;
  });
  for (const Stage& stage : stages) {
    const auto mode = stage.order == Order::kAny ? tbb::filter_mode::parallel : kInOrder;
    chain = chain & tbb::make_filter<std::size_t, std::size_t>(mode, [&](std::size_t slot) {
              stage.work(slot);
              return slot;
            });
  }
  const auto whole = chain & tbb::make_filter<std::size_t, void>(kInOrder, [&](std::size_t) {
                       finished.fetch_add(1, std::memory_order_release);
                     });
  arena_->execute([&] { tbb::parallel_pipeline(slots, whole); });
}

}  // namespace rngaudit::battery
