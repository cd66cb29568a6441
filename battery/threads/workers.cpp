#include "battery/threads/workers.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/task_arena.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <climits>
#include <thread>

namespace rngaudit::battery {
namespace {

// oneTBB does not support fork: a child has none of its threads, and may find its locks held for
// ever. Like those threads, this fact belongs to the whole process.
bool may_use_tbb() {
  static std::atomic<pid_t> first_user = 0;
  pid_t user = 0;
  return first_user.compare_exchange_strong(user, getpid()) || user == getpid();
}

// oneTBB warns when asked for more than its limit, which is the number of cores that the process
// may use, unless a program that we are part of has set another.
int usable_threads(int threads) {
  if (threads == 1 || !may_use_tbb()) return 1;
  const auto limit = static_cast<int>(std::min<std::size_t>(
      tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism), INT_MAX));
  return std::min(threads == 0 ? tbb::info::default_concurrency() : threads, limit);
}

}  // namespace

struct Workers::Arena : tbb::task_arena {
  using task_arena::task_arena;

  // Work that is in the arena already must not call `execute`, which would end its isolation.
  template <class Work>
  void enter(const Work& work) {
    if (is_entered.load(std::memory_order_relaxed)) return work();
    const std::unique_ptr<Arena, Leave> visit(this);
    is_entered.store(true, std::memory_order_relaxed);
    execute(work);
  }

  struct Leave {
    void operator()(Arena* arena) const {
      arena->is_entered.store(false, std::memory_order_relaxed);
    }
  };
  std::atomic<bool> is_entered = false;  // Only the run's own thread calls from outside.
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
  arena_->enter([&] { tbb::parallel_for(std::size_t{0}, count, work, tbb::simple_partitioner()); });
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
              // A thread that waits in the stage's for_each_index takes on other tasks. The next
              // read must not be one, since it may block until this stage says that it has enough.
              tbb::this_task_arena::isolate([&] { stage.work(slot); });
              return slot;
            });
  }
  const auto whole = chain & tbb::make_filter<std::size_t, void>(kInOrder, [&](std::size_t) {
                       finished.fetch_add(1, std::memory_order_release);
                     });
  arena_->enter([&] { tbb::parallel_pipeline(slots, whole); });
}

}  // namespace rngaudit::battery
