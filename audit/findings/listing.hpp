#pragma once

#include <optional>
#include <string>
#include <vector>

#include "battery/result.hpp"

namespace rngaudit::audit {

// A statistic that TestU01's summary would list: its p-value is outside 0.001 to 0.999.
struct ListedStatistic {
  std::string number;  // Of its test.
  std::string title;
  double p_value = 0;
  battery::StatisticVerdict verdict = battery::StatisticVerdict::kPass;
};

struct Listing {
  std::size_t statistics = 0;  // That were computed.
  std::size_t skipped = 0;
  std::vector<ListedStatistic> listed;
};

// Absent unless the battery's tests have TestU01's numbers.
std::optional<Listing> testu01_listing(const battery::RunResult& result);

}  // namespace rngaudit::audit
