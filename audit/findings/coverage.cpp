#include "audit/findings/coverage.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "audit/findings/findings.hpp"
#include "support/phrases.hpp"
#include "support/units.hpp"

namespace rngaudit::audit {
namespace {

// A header can state any length.
std::uint64_t input_bytes(const engines::SourceInfo& source) {
  const std::uint64_t unit = source.domain.bytes_per_value();
  return std::min(source.length.value_or(0), UINT64_MAX / unit) * unit;
}

// The least round size that holds `bytes`, as a flag takes it.
std::string size_argument(std::uint64_t bytes) {
  int shift = 0;
  while (shift < 40 && bytes >> (shift + 10) > 0) shift += 10;
  const std::uint64_t count = ((bytes - 1) >> shift) + 1;
  return shift == 0 ? std::to_string(count) : fmt::format("{}{}", count, " KMGT"[shift / 10]);
}

// Rounded down, so that a part never reads as the whole.
std::string percent_read(std::uint64_t part, std::uint64_t whole) {
  const double percent = 100 * static_cast<double>(part) / static_cast<double>(whole);
  if (percent < 0.1) return "under 0.1%";
  if (percent < 10) return fmt::format("{:g}%", std::floor(10 * percent) / 10);
  return fmt::format("{:g}%", std::min(99.0, std::floor(percent)));
}

// `parts` is sorted, and not empty.
std::string spread_of_parts(const std::vector<std::uint64_t>& parts, std::uint64_t whole) {
  std::string least = percent_read(parts.front(), whole);
  const std::string most = percent_read(parts.back(), whole);
  if (least == most) return least;
  std::string spread = fmt::format("from {} to {}", least, most);
  constexpr std::size_t kFewestForMedian = 5;
  if (parts.size() < kFewestForMedian) return spread;
  return fmt::format("{} (median {})", spread, percent_read(parts[(parts.size() - 1) / 2], whole));
}

}  // namespace

bool leaves_input_unread(const battery::RunResult& result) {
  const engines::SourceInfo& source = result.source;
  if (source.length && !source.format.empty()) return result.values < *source.length;
  return source.is_recording && result.stop != battery::Stop::kEndOfInput;
}

std::string tested_extent(const battery::RunResult& result) {
  if (const auto& made = result.made_from) {
    const std::string rows = count_of(made->rows, engines::row_noun(made->kind));
    return leaves_input_unread(result) && made->rows > 0
               ? fmt::format("the first {} (more may follow)", rows)
               : rows;
  }
  std::string tested = format_size(result.bytes);
  if (!leaves_input_unread(result) || result.values == 0) return tested;
  if (!result.source.length) return fmt::format("the first {} (more may follow)", tested);
  const std::uint64_t total = input_bytes(result.source);
  if (format_size(total) != tested) {
    return fmt::format("the first {} of {}", tested, format_size(total));
  }
  return fmt::format("the first {} of {} bytes", format_count(result.bytes), format_count(total));
}

std::string advice_on_unread(const battery::RunResult& result) {
  if (!leaves_input_unread(result)) return "";
  if (result.stop == battery::Stop::kEndOfInput) return "The rest is missing from the input.";
  if (result.stop == battery::Stop::kTimeLimit) return "To test more, raise --max-time.";
  if (result.stop != battery::Stop::kBudget) return "";
  if (result.checks_finished)
    return result.verdict < battery::Verdict::kFail ? "These tests read no more than that." : "";
  if (!result.source.length) return "To test more, raise --max-bytes.";
  return fmt::format("To test all of it, give --max-bytes {}.",
                     size_argument(input_bytes(result.source)));
}

std::string reading_summary(const battery::RunResult& result) {
  std::size_t read_all = 0;
  std::vector<std::uint64_t> parts;
  for (const TestStatistics& test : statistics_by_test(result)) {
    std::optional<std::uint64_t> bytes;
    for (const battery::StatisticResult* statistic : test.statistics) {
      if (statistic->verdict == battery::StatisticVerdict::kSkipped) continue;
      bytes = std::max(bytes.value_or(0), statistic->bytes);
    }
    if (bytes >= result.bytes) {
      ++read_all;
    } else if (bytes) {
      parts.push_back(*bytes);
    }
  }
  const std::size_t ran = read_all + parts.size();
  if (ran == 0) return "";
  // Whoever saved the numbers knows how many there should be.
  const bool are_counted =
      result.source.is_recording && !result.source.format.empty() && result.source.format != "raw";
  const std::string size =
      result.made_from ? count_of(result.made_from->rows, engines::row_noun(result.made_from->kind))
                       : format_size(result.bytes) +
                             (are_counted ? " (" + count_of(result.values, "value") + ")" : "");
  if (result.battery.in_turn && ran > 1) {
    return fmt::format("The tests read these {} in turn, each from where the last one stopped.",
                       size);
  }
  const std::string all = ran == 1 ? "The test" : fmt::format("The {} tests each", ran);
  if (parts.empty()) return fmt::format("{} read all of these {}.", all, size);
  std::ranges::sort(parts);
  const std::string spread = spread_of_parts(parts, result.bytes);
  if (read_all == 0) return fmt::format("{} read only a part of these {}: {}.", all, size, spread);
  return fmt::format("{} of the {} tests read all of these {}; the other{} read {}.", read_all, ran,
                     size, parts.size() == 1 ? "" : fmt::format(" {}", parts.size()), spread);
}

}  // namespace rngaudit::audit
