#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "battery/battery.hpp"
#include "battery/check.hpp"

namespace rngaudit::battery {

// Starts a finder afresh in each of a check's windows, the first of which opens the stream. A
// window lasts until its finder wants no more, or the next one begins. The one statistic is that of
// the most extreme window, with a p-value that holds over all windows, however many will come.
class WindowSearch final : public Check {
 public:
  using Factory = std::function<std::unique_ptr<Check>()>;

  WindowSearch(const Windows& windows, const engines::Domain& domain, Factory make_finder);

  bool wants(const Block& block) const override;
  void consume(const Block& block) override;
  void end_of_stream() override { close_window(); }
  bool finished() const override { return is_unfit_; }
  std::vector<Statistic> evaluate() override;

 private:
  struct Window {
    std::unique_ptr<Check> finder;
    Place place;
  };

  void close_window();
  void search_closed_windows();
  void record(Statistic statistic, const Place& place);

  std::uint64_t least_spacing_;  // In blocks.
  std::uint64_t one_in_;
  Factory make_finder_;
  bool is_unfit_ = false;  // The finder can do nothing with such values.
  std::uint64_t next_start_ = 0;
  std::optional<Window> open_;
  std::vector<Window> closed_;  // They wait, to be searched side by side.
  std::uint64_t searched_ = 0;
  Statistic worst_;
  std::optional<Place> failed_;  // From the first window that failed to the last.
  std::uint64_t passes_ = 0;
  bool failures_are_unbroken_ = true;  // None came after a pass.
};

}  // namespace rngaudit::battery
