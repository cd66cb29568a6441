#include "cli/progress_bar.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>

#include "support/units.hpp"

namespace rngaudit::cli {
namespace {

constexpr double kRedrawSeconds = 0.1;
constexpr std::size_t kBarWidth = 20;

std::string time_left(double seconds) {
  if (seconds < 100) return fmt::format("{:.0f} s left", std::ceil(seconds));
  if (seconds < 6000) return fmt::format("{:.0f} min left", seconds / 60);
  return fmt::format("{:.1f} h left", seconds / 3600);
}

bool stderr_can_redraw() {
  const char* terminal = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (terminal == nullptr || std::string(terminal) != "dumb");
}

// A line that wraps could not be erased.
std::size_t stderr_columns() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 1 ? size.ws_col - 1 : 79;
}

}  // namespace

ProgressBar::ProgressBar() : on_terminal_(stderr_can_redraw()) {}

ProgressBar::~ProgressBar() {
  if (drawn_at_ > 0) std::fputs("\r\033[K", stderr);
}

bool ProgressBar::is_due(double seconds) const {
  return on_terminal_ && std::abs(seconds - drawn_at_) >= kRedrawSeconds && seconds > 0;
}

void ProgressBar::show(const battery::Progress& progress) {
  if (!is_due(progress.seconds)) return;
  const auto bytes = static_cast<double>(progress.bytes);
  std::string text = format_size(progress.bytes);
  std::optional<double> done;
  if (progress.total_bytes) {
    text += " of " + format_size(*progress.total_bytes);
    done = bytes / static_cast<double>(*progress.total_bytes);
  }
  if (!progress.check.empty()) return show(progress.seconds, done, progress.check);
  const auto rate = static_cast<std::uint64_t>(bytes / progress.seconds);
  show(progress.seconds, done, fmt::format("{}, {}/s", text, format_size(rate)));
}

void ProgressBar::show(double seconds, std::optional<double> done, const std::string& text) {
  if (!is_due(seconds)) return;
  drawn_at_ = seconds;
  std::string line = text;
  if (done && *done > 0) {
    const double fraction = std::min(*done, 1.0);
    const std::string bar(static_cast<std::size_t>(fraction * kBarWidth), '#');
    line = fmt::format("[{:.<{}}] {}, {}", bar, kBarWidth, text,
                       time_left(seconds / fraction - seconds));
  }
  std::fprintf(stderr, "\r%s\033[K", line.substr(0, stderr_columns()).c_str());
}

}  // namespace rngaudit::cli
