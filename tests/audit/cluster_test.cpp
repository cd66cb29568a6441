#include "audit/campaign/cluster.hpp"

#include <gtest/gtest.h>

#include <algorithm>

namespace rngaudit::audit {
namespace {

// Each rank's cores are written as a mask, such as "0011".
class OneMachine final : public Cluster {
 public:
  explicit OneMachine(std::vector<std::string> masks) : masks_(std::move(masks)) {}

  std::vector<int> threads_of_ranks() {
    std::vector<int> threads;
    for (rank_ = 0; rank_ < masks_.size(); ++rank_) {
      std::vector<bool> allowed;
      for (const char digit : masks_[rank_]) allowed.push_back(digit == '1');
      threads.push_back(threads_of_rank(*this, allowed));
    }
    return threads;
  }

  std::vector<int> sum_on_machine(std::vector<int> numbers) override {
    for (std::size_t other = 0; other < masks_.size(); ++other) {
      if (other == rank_) continue;
      numbers.resize(std::max(numbers.size(), masks_[other].size()));
      for (std::size_t core = 0; core < masks_[other].size(); ++core)
        numbers[core] += masks_[other][core] - '0';
    }
    return numbers;
  }

  int size() const override { return static_cast<int>(masks_.size()); }
  void send(int, int, std::string) override {}
  std::optional<Message> receive() override { return {}; }

 private:
  std::vector<std::string> masks_;
  std::size_t rank_ = 0;
};

TEST(Ranks, ShareTheCoresThatTheyMayRunOn) {
  const auto threads = [](std::vector<std::string> masks) {
    return OneMachine(std::move(masks)).threads_of_ranks();
  };
  EXPECT_EQ(threads({"111111", "111111", "111111"}), (std::vector{2, 2, 2}));
  // A job that has a part of the machine.
  EXPECT_EQ(threads({"00001111", "00001111"}), (std::vector{2, 2}));
  // Ranks that are bound to cores of their own, and to sockets.
  EXPECT_EQ(threads({"111111", "00000011"}), (std::vector{6, 2}));
  EXPECT_EQ(threads({"1111", "00001111", "1111"}), (std::vector{2, 4, 2}));
  EXPECT_EQ(threads({"11", "11", "11"}), (std::vector{1, 1, 1}));
}

}  // namespace
}  // namespace rngaudit::audit
