#include "cli/forecast_notice.hpp"

#include <fmt/format.h>

#include <cmath>

#include "support/units.hpp"

namespace rngaudit::cli {
namespace {

std::string rough_duration(std::uint64_t bytes, double bytes_per_second) {
  const double seconds = static_cast<double>(bytes) / bytes_per_second;
  if (seconds < 100) return fmt::format("about {:.0f} s", std::ceil(seconds));
  if (seconds < 6000) return fmt::format("about {:.0f} min", seconds / 60);
  if (seconds < 3 * 86400) return fmt::format("about {:.1f} hours", seconds / 3600);
  return fmt::format("about {:.0f} days", seconds / 86400);
}

std::string shortage_warning(const audit::PreparedAudit& prepared,
                             const audit::Forecast& forecast) {
  const engines::SourceInfo& source = prepared.source->info();
  const std::uint64_t unit = source.domain.bytes_per_value();
  const auto budget =
      prepared.options.max_bytes ? prepared.options.max_bytes : prepared.battery.budget_bytes;
  std::string limit;
  if (budget && *budget < forecast.bytes_to_pass) limit = "The budget is " + format_size(*budget);
  if (source.length && *source.length < forecast.bytes_to_pass / unit) {
    limit = "The input holds " + format_size(*source.length * unit);
  }
  return limit.empty() ? "" : fmt::format(" {}, so this run can fail but not pass.", limit);
}

}  // namespace

ForecastNotice::ForecastNotice(const audit::PreparedAudit& prepared)
    : forecast_(prepared.forecast) {
  if (!forecast_) return;
  const auto cost = [rate = forecast_->bytes_per_second](std::uint64_t bytes) {
    return format_size(bytes) + (rate ? fmt::format(" ({})", rough_duration(bytes, *rate)) : "");
  };
  fmt::print(stderr,
             "rngaudit: with {} of memory, a verdict needs {}. A source that never repeats fails "
             "after {}.{}{}\n",
             format_size(forecast_->memory_bytes), cost(forecast_->bytes_to_pass),
             cost(forecast_->bytes_to_fail),
             forecast_->gains_from_memory ? " More memory would shorten both." : "",
             shortage_warning(prepared, *forecast_));
}

void ForecastNotice::tell_time(std::uint64_t bytes, double seconds) {
  if (!forecast_ || bytes == 0 || seconds <= 0) return;
  const double rate = forecast_->bytes_per_second.emplace(static_cast<double>(bytes) / seconds);
  fmt::print(stderr, "rngaudit: at {}/s, a verdict takes {}.\n",
             format_size(static_cast<std::uint64_t>(rate)),
             rough_duration(forecast_->bytes_to_pass, rate));
}

}  // namespace rngaudit::cli
