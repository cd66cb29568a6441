#pragma once

#include <string>

#include "battery/run/scheduler.hpp"

namespace rngaudit::cli {

// One line on standard error that is redrawn in place, and erased at the end. It draws nothing
// unless standard error is a terminal.
class ProgressBar {
 public:
  ProgressBar();
  ~ProgressBar();
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;

  // The bytes read, their rate and the time left.
  void show(const battery::Progress& progress);

  // `text`, and with the fraction that is `done`, a bar and the time left.
  void show(double seconds, std::optional<double> done, const std::string& text);

 private:
  bool is_due(double seconds) const;

  bool on_terminal_;
  double drawn_at_ = 0;
};

}  // namespace rngaudit::cli
