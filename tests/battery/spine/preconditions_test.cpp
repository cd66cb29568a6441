#include <gtest/gtest.h>

#include <cmath>
#include <stdexcept>

#include "battery/stats/cell_fit.hpp"
#include "battery/stats/distributions.hpp"
#include "battery/stats/histogram.hpp"
#include "battery/stats/kolmogorov.hpp"
#include "battery/stats/occupancy.hpp"
#include "battery/stats/score_sum.hpp"
#include "battery/stats/window_counts.hpp"
#include "support/error.hpp"
#include "tests/support/check_harness.hpp"

namespace rngaudit {
namespace {

// Boost.Math's own std::domain_error is a std::logic_error too, so the message must be ours.
bool trips(const std::function<void()>& call) {
  try {
    call();
  } catch (const std::logic_error& error) {
    return std::string_view(error.what()).find(" requires ") != std::string_view::npos;
  }
  return false;
}

TEST(Preconditions, OfTailsTrip) {
  for (const double shape : {0.0, -1.0, std::nan("")})
    EXPECT_TRUE(trips([&] { chi_square_tails(shape, 0); })) << shape;
  for (const double mean : {-1e-9, std::nan("")})
    EXPECT_TRUE(trips([&] { poisson_tails(mean, 0); })) << mean;
  for (const double chance : {-1e-9, 1 + 1e-9, std::nan("")})
    EXPECT_TRUE(trips([&] { binomial_tails(10, chance, 0); })) << chance;
  EXPECT_TRUE(trips([] { binomial_tails(10, 0.5, 11); }));
  EXPECT_TRUE(trips([] { overlap_tails(32, 40, 0); }));
  EXPECT_TRUE(trips([] { kolmogorov_tails(0, 0.5); }));
  EXPECT_TRUE(trips([] { collision_tails(10, 4, 5); }));
  EXPECT_TRUE(trips([] { collision_tails(10, 400, 11); }));
  const std::vector<double> even = {0.5, 0.5};
  EXPECT_TRUE(trips([&] { fit_cells(std::vector<std::uint64_t>{20, 20, 20}, even); }));
  for (const std::vector<double>& scores : {std::vector<double>{0, 0}, {0, 1}, {-1, 0, 1}})
    EXPECT_TRUE(trips([&] { score_sum_tails(even, scores, 10, 0); }));
  EXPECT_TRUE(trips([&] { score_sum_tails(even, std::vector<double>{-1, 1}, 0, 0); }));
}

TEST(Preconditions, OfCountsTrip) {
  Histogram histogram(4);
  EXPECT_TRUE(trips([&] { histogram += Histogram(5); }));
  EXPECT_TRUE(trips([&] { histogram.open(std::uint64_t{1} << 32); }));
  histogram.open(UINT32_MAX);
  EXPECT_TRUE(trips([&] { histogram.resize(8); }));
  for (const std::size_t cells : {0, 3, 8})
    EXPECT_TRUE(trips([&] { coarsen(histogram.counts(), cells); })) << cells;
  EXPECT_TRUE(trips([] { WindowCounts(8, 3); }));
  EXPECT_TRUE(trips([] { WindowCounts(8, 16); }));
  EXPECT_TRUE(trips([] { WindowCounts(25, 1); }));
  EXPECT_TRUE(trips([] { WindowCounts(8, 1).spectrum().worst_parity(); }));
}

TEST(Preconditions, AllowTheirEdges) {
  EXPECT_EQ(poisson_tails(0, 0).log_smaller(), 0);
  EXPECT_EQ(poisson_tails(0, std::uint64_t{1} << 40).log_right, -INFINITY);
  EXPECT_EQ(binomial_tails(0, 0, 0).log_smaller(), 0);
  EXPECT_EQ(binomial_tails(10, 1, 10).log_smaller(), 0);
}

TEST(Preconditions, LeaveAUsersMistakeToItsOwnError) {
  EXPECT_THROW(testing::run_check("tuples", Domain::of_bits(32), {}, 0,
                                  {{"field", std::string("low")}, {"field_bits", std::int64_t{3}}}),
               Error);
}

// Streams on which counts reach their limits: none, all, or all in one cell.
void expect_no_trip(const Battery& battery, const Domain& domain, std::uint64_t count) {
  const std::uint64_t max = domain.max;
  const std::vector<testing::Generator> streams = {
      [] { return std::uint64_t{0}; }, [max] { return max; },
      [max, value = max]() mutable { return value = max - value; },
      [max, value = max]() mutable { return value = value == max ? 0 : value + 1; }};
  for (std::size_t stream = 0; stream < streams.size(); ++stream) {
    testing::TestSource source(domain, streams[stream], count);
    EXPECT_NO_THROW(run_battery(source, battery, {.threads = 1, .keep_going = true}))
        << count << " of " << describe(domain) << ", stream " << stream;
  }
}

TEST(SlowPreconditions, HoldInEveryCheckOnDegenerateStreams) {
  const Battery battery = load_battery("quick");
  for (const Domain& domain : {Domain::of_bits(1), Domain::of_range(1, 3), Domain::of_bits(64)}) {
    for (const std::uint64_t count : {1, 21, 1100, 17000}) expect_no_trip(battery, domain, count);
  }
}

}  // namespace
}  // namespace rngaudit
