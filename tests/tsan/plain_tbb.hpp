// The part of oneTBB that battery/threads/workers.cpp uses, on plain threads, for ThreadSanitizer.
//
// TSan cannot see the locks inside Debian's libtbb, and suppressing its reports would hide ours.
// This orders no more than oneTBB does, and runs on different threads whatever may run side by
// side, so a race shows even on one core.
#pragma once

#include <semaphore.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstddef>
#include <exception>
#include <functional>
#include <optional>
#include <thread>
#include <type_traits>
#include <vector>

namespace tbb {
namespace plain {

inline constexpr int kThreads = 8;

// The threads of one algorithm. The first exception cancels the rest, and `wait` throws it.
class Team {
 public:
  void start(std::function<void()> work) { threads_.emplace_back(std::move(work)); }

  // False if the work threw, or was left out after an exception.
  bool attempt(const std::function<void()>& work) {
    if (cancelled_.load(std::memory_order_relaxed)) return false;
    try {
      work();
      return true;
    } catch (...) {
      if (!cancelled_.exchange(true, std::memory_order_relaxed)) error_ = std::current_exception();
      return false;
    }
  }

  void wait() {
    threads_.clear();
    if (error_) std::rethrow_exception(error_);
  }

 private:
  std::atomic<bool> cancelled_ = false;
  std::exception_ptr error_;
  std::vector<std::jthread> threads_;
};

using Item = std::optional<std::size_t>;  // Nothing marks the end.

// Orders the giver before the taker. A mutex, or the shared tables behind the standard library's
// semaphores, would order more.
class Handover {
 public:
  Handover() { sem_init(&ready_, 0, 0); }
  Handover(const Handover&) = delete;
  Handover& operator=(const Handover&) = delete;
  ~Handover() { sem_destroy(&ready_); }

  void give(Item item) {
    item_.store(item.value_or(SIZE_MAX), std::memory_order_relaxed);
    sem_post(&ready_);
  }

  Item take() {
    while (sem_wait(&ready_) != 0) continue;
    const std::size_t item = item_.load(std::memory_order_relaxed);
    return item == SIZE_MAX ? Item() : item;
  }

 private:
  sem_t ready_;
  std::atomic<std::size_t> item_;
};

}  // namespace plain

namespace info {
inline int default_concurrency() { return plain::kThreads; }
}  // namespace info

struct global_control {
  enum parameter { max_allowed_parallelism };
  static std::size_t active_value(parameter) { return plain::kThreads; }
};

// No thread here takes on other work while it waits.
namespace this_task_arena {
inline void isolate(const std::function<void()>& work) { work(); }
}  // namespace this_task_arena

struct task_arena {
  explicit task_arena(int /*threads*/) {}
  void execute(const std::function<void()>& work) { work(); }
};

struct simple_partitioner {};

inline void parallel_for(std::size_t first, std::size_t last,
                         const std::function<void(std::size_t)>& work, simple_partitioner) {
  plain::Team team;
  // A number of threads that changes with the count parts different indices in different calls.
  const std::size_t step = std::min(last - first, plain::kThreads + last % 3);
  for (std::size_t start = first; start < first + step; ++start) {
    team.start([&, start] {
      for (std::size_t index = start; index < last; index += step) {
        team.attempt([&] { work(index); });
      }
    });
  }
  team.wait();
}

enum class filter_mode { serial_in_order, parallel };

struct flow_control {
  void stop() { stopped = true; }
  bool stopped = false;
};

struct filter {
  struct Stage {
    filter_mode mode;
    std::function<plain::Item(std::size_t)> body;
  };
  std::vector<Stage> stages;

  friend filter operator&(filter first, const filter& second) {
    first.stages.insert(first.stages.end(), second.stages.begin(), second.stages.end());
    return first;
  }
};

template <class In, class Out, class Body>
filter make_filter(filter_mode mode, Body body) {
  return {{{mode, [body](std::size_t item) -> plain::Item {
              if constexpr (std::is_void_v<In>) {
                flow_control control;
                item = body(control);
                if (control.stopped) return {};
              } else if constexpr (std::is_void_v<Out>) {
                body(item);
              } else {
                item = body(item);
              }
              return item;
            }}}};
}

// One thread for each serial stage, and one for each token in a parallel one. As in oneTBB, a token
// that comes back orders nothing.
inline void parallel_pipeline(std::size_t tokens, const filter& chain) {
  const std::size_t last = chain.stages.size() - 1;
  std::vector<plain::Handover> handovers(last * tokens);
  std::atomic<std::size_t> finished = 0;
  plain::Team team;
  // The end is handed on for every token, since each may have a thread that waits for it.
  const auto run_stage = [&](std::size_t stage, std::size_t number, std::size_t step) {
    for (std::size_t ends = 0; ends < tokens / step; number += step) {
      while (number >= finished.load(std::memory_order_relaxed) + tokens) {
        std::this_thread::sleep_for(std::chrono::microseconds(100));
      }
      plain::Item item = stage == 0 ? 0 : handovers[(stage - 1) * tokens + number % tokens].take();
      if (ends > 0 || (item && !team.attempt([&] { item = chain.stages[stage].body(*item); }))) {
        item.reset();
      }
      ends += item ? 0 : 1;
      if (stage < last) {
        handovers[stage * tokens + number % tokens].give(item);
      } else {
        finished.store(number + 1, std::memory_order_relaxed);
      }
    }
  };
  for (std::size_t stage = 0; stage <= last; ++stage) {
    const std::size_t threads = chain.stages[stage].mode == filter_mode::parallel ? tokens : 1;
    for (std::size_t first = 0; first < threads; ++first) {
      team.start([=] { run_stage(stage, first, threads); });
    }
  }
  team.wait();
}

}  // namespace tbb
