#include "battery/threads/workers.hpp"

#include <gtest/gtest.h>
#include <oneapi/tbb/global_control.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <thread>

namespace rngaudit::battery {
namespace {

// Steers the threads into one order. If the wait ends early, the test only proves less.
void await(const std::atomic<bool>& event, int milliseconds = 1000) {
  for (; !event && milliseconds > 0; --milliseconds)
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
}

// One thread waits in item 0 for an index that a second has taken. A third is busy with item 1, so
// the read of item 2 is the only task that is left.
TEST(Workers, AThreadThatWaitsWithinAStageDoesNotTakeOnTheNextRead) {
  const tbb::global_control three(tbb::global_control::max_allowed_parallelism, 3);
  const Workers workers(3);
  ASSERT_EQ(workers.count(), 3);
  std::atomic<bool> is_index_taken = false, is_item_1_begun = false, is_item_2_read = false;
  std::atomic<std::thread::id> within_item_0;
  bool was_read_within_stage = false;
  const auto read = [&](std::size_t item) {
    if (item == 1) await(is_index_taken);
    if (item < 2) return true;
    was_read_within_stage = within_item_0.load() == std::this_thread::get_id();
    is_item_2_read = true;
    return false;
  };
  const auto stage = [&](std::size_t item) {
    if (item == 1) {
      is_item_1_begun = true;
      return await(is_item_2_read, 50);
    }
    within_item_0 = std::this_thread::get_id();
    workers.for_each_index(2, [&](std::size_t index) {
      if (index == 0) return await(is_item_1_begun);
      is_index_taken = true;
      await(is_item_2_read);
    });
    within_item_0 = std::thread::id();
  };
  workers.run_pipeline(3, read, {{stage, Workers::Order::kAny}});
  EXPECT_TRUE(is_item_2_read);
  EXPECT_FALSE(was_read_within_stage);
}

TEST(Workers, AChildThatIsForkedAfterTheirUseHasOneThread) {
  const tbb::global_control two(tbb::global_control::max_allowed_parallelism, 2);
  const auto threads_that_add_rightly = [] {
    const Workers workers(2);
    std::atomic<std::size_t> sum = 0;
    workers.for_each_index(100, [&](std::size_t index) { sum += index; });
    return sum == 4950 ? workers.count() : 0;
  };
  ASSERT_EQ(threads_that_add_rightly(), 2);
  const pid_t child = fork();
  if (child == 0) _exit(threads_that_add_rightly());
  int status = 0;
  ASSERT_EQ(waitpid(child, &status, 0), child);
  EXPECT_TRUE(WIFEXITED(status));
  EXPECT_EQ(WEXITSTATUS(status), 1);
  EXPECT_EQ(threads_that_add_rightly(), 2);
}

}  // namespace
}  // namespace rngaudit::battery
