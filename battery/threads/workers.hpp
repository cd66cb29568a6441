#pragma once

#include <cstddef>
#include <exception>
#include <functional>
#include <memory>
#include <vector>

#include "engines/source.hpp"

namespace rngaudit::battery {

// Ends a search that the run will no longer wait for. Its check is not called again.
struct SearchAbandoned : std::exception {};

// The threads of one run. Copies share them, and work that they run may use them in turn.
class Workers {
 public:
  // Each is called with the number of a slot, which holds one item from its making to its end.
  using Producer = std::function<bool(std::size_t slot)>;
  enum class Order {
    kStream,  // One item at a time, in the order of their making.
    kAny,     // Several at once.
  };
  struct Stage {
    std::function<void(std::size_t slot)> work;
    Order order = Order::kStream;
  };

  // `threads` is 0 for every core. `overdue` is asked from any of them.
  explicit Workers(int threads = 1, engines::Cancelled overdue = {});

  int count() const { return count_; }

  // Calls `work` with 0 to count - 1, side by side. Each call should be worth a microsecond.
  void for_each_index(std::size_t count, const std::function<void(std::size_t)>& work) const;

  // Passes items from `produce` through each of `stages`, until it returns false. Different stages
  // work side by side, on at most `slots` items.
  void run_pipeline(std::size_t slots, const Producer& produce,
                    const std::vector<Stage>& stages) const;

  // Throws SearchAbandoned once the run is overdue. A long search calls it ten times a second.
  void abandon_if_overdue() const {
    if (overdue_ && overdue_()) throw SearchAbandoned();
  }

 private:
  struct Arena;

  int count_;
  engines::Cancelled overdue_;
  std::shared_ptr<Arena> arena_;  // Absent for one thread, which then needs no oneTBB.
};

}  // namespace rngaudit::battery
