#include "battery/views/fraction.hpp"
#include "tests/support/layer_names.hpp"

#include <gmock/gmock.h>
#include <rapidcheck.h>

namespace rngaudit {
namespace {

TEST(Fraction, EqualsLongDivisionOnAnyRange) {
  EXPECT_TRUE(rc::check([](std::uint64_t max, std::uint64_t pick, std::uint32_t cell) {
    const Domain domain = Domain::of_range(0, std::max<std::uint64_t>(max, 1));
    const auto inside = [&](Uint128 value) {
      return static_cast<std::uint64_t>(value % domain.size());
    };
    const std::vector<std::uint64_t> values = {0, domain.max, inside(pick),
                                               inside(first_value_in_cell(domain, 32, cell))};
    std::vector<std::uint32_t> fractions(values.size());
    to_fractions(domain, values, fractions);
    for (std::size_t i = 0; i < values.size(); ++i) {
      RC_ASSERT(fractions[i] ==
                static_cast<std::uint32_t>((Uint128{values[i]} << 32) / domain.size()));
    }
  }));
}

TEST(Fraction, ADieLeavesTwoOfEightCellsEmpty) {
  const double face = 1.0 / 6;
  EXPECT_THAT(cell_probabilities(Domain::of_range(1, 6), 3),
              ::testing::ElementsAre(face, face, face, 0, face, face, face, 0));
}

TEST(Fraction, TheLargestWordStaysBelowOne) {
  EXPECT_LT(to_real(Domain::of_bits(64), UINT64_MAX), 1.0);
}

}  // namespace
}  // namespace rngaudit
