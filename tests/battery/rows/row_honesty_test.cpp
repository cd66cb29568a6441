// Fair rows of every kind, written as text and read as a user's would be, give honest p-values.

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gtest/gtest.h>

#include <numeric>

#include "battery/config/batteries.hpp"
#include "battery/modes/row_run.hpp"
#include "battery/run/calibration.hpp"
#include "engines/rows/row_source.hpp"
#include "input/open_input.hpp"
#include "tests/support/check_harness.hpp"

namespace rngaudit::testing {
namespace {

struct FairRows {
  engines::Kind kind;
  std::size_t items;
  std::size_t width;
  std::uint64_t rows;
  bool is_sorted = false;
};

class FairText final : public engines::ByteStream {
 public:
  FairText(const FairRows& fair, std::uint64_t seed) : fair_(fair), bits_(seed), deck_(fair.items) {
    std::iota(deck_.begin(), deck_.end(), 1);
  }

  std::optional<std::size_t> read(std::span<char> bytes, const Cancelled&) override {
    for (; text_.size() < bytes.size() && written_ < fair_.rows; ++written_) write_row();
    const std::size_t count = text_.copy(bytes.data(), bytes.size());
    text_.erase(0, count);
    return count;
  }

 private:
  // The bias is below 2^-54.
  std::size_t below(std::size_t size) {
    return static_cast<std::size_t>(Uint128{bits_()} * size >> 64);
  }

  void write_row() {
    if (fair_.kind == engines::Kind::kCounts) {
      std::vector<std::uint64_t> counts(fair_.items);
      for (; written_ < fair_.rows; ++written_) ++counts[below(fair_.items)];
      text_ = fmt::format("{}", fmt::join(counts, "\n"));
    } else if (fair_.kind == engines::Kind::kSymbols) {
      text_ += fmt::format("s{}", below(fair_.items));
    } else if (fair_.kind == engines::Kind::kTokens) {
      for (std::size_t place = 0; place < fair_.width; ++place) write_letter(below(fair_.items));
    } else {
      for (std::size_t at = 0; at < fair_.width; ++at)
        std::swap(deck_[at], deck_[at + below(fair_.items - at)]);
      if (fair_.is_sorted) std::sort(deck_.data(), deck_.data() + fair_.width);
      text_ += fmt::format("{}", fmt::join(std::span(deck_).first(fair_.width), " "));
    }
    text_ += '\n';
  }

  void write_letter(std::size_t letter) {
    if (fair_.items <= 62) {
      text_ += "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"[letter];
    } else {
      text_ +=
          {'\xe5', static_cast<char>(0x80 + letter / 64), static_cast<char>(0x80 + letter % 64)};
    }
  }

  FairRows fair_;
  SoundBits bits_;
  std::vector<std::size_t> deck_;
  std::string text_;
  std::uint64_t written_ = 0;
};

// With no battery named, only the checks of the rows run.
void expect_honest_rows(const FairRows& fair, std::uint64_t runs, const std::string& name = "") {
  // Such tokens are refused, since they cannot show their alphabet.
  if (fair.kind == engines::Kind::kTokens && fair.rows * fair.width < 10 * fair.items) return;
  engines::SourceOptions options{.as = std::string(engines::kind_name(fair.kind))};
  if (fair.kind == engines::Kind::kSymbols || fair.kind == engines::Kind::kDraws)
    options.range = fmt::format("1..{}", fair.items);
  const auto open = [&](std::uint64_t run) -> std::unique_ptr<Source> {
    return input::open_input({std::make_unique<FairText>(fair, run), "the text"}, {}, options);
  };
  battery::Battery checks = name.empty() ? battery::Battery() : battery::load_battery(name);
  battery::adapt_to_rows(checks, engines::rows_behind(*open(0))->shape());
  const battery::Calibration found =
      battery::calibrate(open, checks, {.alpha = 0.05, .threads = 1}, runs);
  const std::string what =
      fmt::format("{} {} of {} from {}", fair.rows, *options.as, fair.width, fair.items);
  for (const battery::PValueSummary& summary : found.statistics)
    EXPECT_NE(summary.honesty, battery::Honesty::kTooSmall) << summary.id << " on " << what;
  EXPECT_NE(found.whole_run.honesty, battery::Honesty::kTooSmall) << what;
  fmt::print("{:40} {:6} {} of {} runs fail at alpha 0.05\n", what, name, found.failures,
             found.runs);
}

std::vector<FairRows> every_kind(std::size_t items, std::uint64_t rows) {
  const std::size_t drawn = std::clamp<std::size_t>(items / 8, 2, 20);
  return {{engines::Kind::kShuffles, items, items, rows},
          {engines::Kind::kDraws, items, drawn, rows},
          {engines::Kind::kDraws, items, drawn, rows, true},
          {engines::Kind::kTokens, items, 16, rows},
          {engines::Kind::kSymbols, items, 1, rows},
          {engines::Kind::kCounts, items, 1, rows}};
}

TEST(SlowRows, AreHonest) {
  for (const FairRows& fair : every_kind(3, 20)) expect_honest_rows(fair, 200);
  for (const FairRows& fair : every_kind(24, 100)) expect_honest_rows(fair, 200);
  expect_honest_rows({engines::Kind::kSymbols, 1000, 1, 200}, 1000);
  expect_honest_rows({engines::Kind::kDraws, 12, 10, 100, true}, 200);
}

TEST(SlowRows, ScalingIsHonest) {
  expect_honest("scaling", Domain::of_range(1, 6), 2000, 300);
  expect_honest("scaling", Domain::of_range(0, 999'999'999), 2000, 300);
  expect_honest("scaling", Domain::of_range(0, (Int128{3} << 62) - 1), 2000, 300);
}

// Rows that come after the table is full are still compared with it.
TEST(Rows, RepeatsAreFoundBeyondTheLimitOfMemory) {
  const auto repeats = [](const std::string& setting) {
    const auto source = input::open_input(
        {std::make_unique<FairText>(FairRows{engines::Kind::kShuffles, 7, 7, 2000}, 1), ""}, {},
        {});
    battery::Battery checks{.checks = {battery::default_check("repeated-rows")}};
    battery::set_parameter(checks, setting, {});
    return battery::run_battery(*source, checks).results.at(0);
  };
  // 2,000 of 5,040 orders repeat 349 times; 1,500 of them hit the first 500 about 150 times.
  EXPECT_NEAR(repeats("rows=4096").value, 349, 60);
  EXPECT_NEAR(repeats("rows=500").value, 185, 50);
  EXPECT_GT(repeats("rows=500").p_value, 1e-4);
}

TEST(FullSizeRows, AreHonestFromTwentyRowsToAMillion) {
  for (const std::size_t items : {3, 10, 52, 1000}) {
    for (const std::uint64_t rows : {20, 200, 3000, 1'000'000}) {
      for (const FairRows& fair : every_kind(items, rows)) {
        // About equal work for each, and at least one run.
        const std::uint64_t work =
            rows * fair.width * (rows < 100'000 ? 8 : 1) + fair.items * fair.width;
        expect_honest_rows(fair, std::clamp<std::uint64_t>(20'000'000 / work, 1, 2000));
      }
    }
  }
}

TEST(FullSizeRows, AreHonestUnderAWholeBattery) {
  for (const std::size_t items : {3, 52, 1000}) {
    for (const std::uint64_t rows : {50, 1000}) {
      for (const FairRows& fair : every_kind(items, rows))
        expect_honest_rows(fair, fair.width == 1000 ? 5 : 40, "quick");
    }
  }
}

}  // namespace
}  // namespace rngaudit::testing
