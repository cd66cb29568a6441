#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <nlohmann/json.hpp>

#include "battery/config/batteries.hpp"
#include "battery/config/battery_json.hpp"
#include "support/error.hpp"
#include "tests/support/layer_names.hpp"

namespace rngaudit {
namespace {

TEST(BatteryFile, EveryBuiltInBatteryIsStoredWhole) {
  for (const std::string& name : builtin_battery_names()) {
    const Battery battery = load_battery(name);
    EXPECT_EQ(battery_from_json(battery_to_json(battery)), battery) << name;
  }
}

TEST(BatteryFile, AnAssignmentReachesOneTestOrAll) {
  Battery battery = select_checks(load_battery("quick"), {"spectral", "rank/1024"});
  set_parameter(battery, "wait=3");
  set_parameter(battery, "spectral/low16.dimensions=5, 7");
  for (const CheckConfig& check : battery.checks) {
    EXPECT_EQ(check.parameters.integer("wait"), 3);
    if (check.test != "spectral") continue;
    EXPECT_EQ(check.parameters.integers("dimensions") == (IntegerList{5, 7}),
              check.label == "low16");
  }
}

TEST(BatteryFile, AnyAssignmentIsWithinBoundsOrRefused) {
  const Battery gap{.checks = {default_check("gap")}};
  EXPECT_TRUE(rc::check([&] {
    const auto text =
        *rc::gen::container<std::string>(rc::gen::elementOf(std::string("0123456789.,-e[\"\xff ")));
    Battery battery = gap;
    try {
      set_parameter(battery, "interval_bits=" + text.substr(0, 4));
    } catch (const Error&) {
      RC_ASSERT(battery == gap);
    }
    const std::int64_t bits = battery.checks[0].parameters.integer("interval_bits");
    RC_ASSERT(bits >= 1 && bits <= 12);
  }));
}

}  // namespace
}  // namespace rngaudit
