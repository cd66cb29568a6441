#include <gmock/gmock.h>
#include <unistd.h>

#include <atomic>
#include <filesystem>
#include <fstream>

#include "audit/json/result_json.hpp"
#include "audit/request_flags.hpp"
#include "audit/run_audit.hpp"
#include "audit/source/open_source.hpp"
#include "battery/config/batteries.hpp"
#include "battery/config/battery_origin.hpp"
#include "battery/config/registry.hpp"
#include "support/error.hpp"
#include "tests/support/layer_names.hpp"

namespace rngaudit {
namespace {

constexpr std::uint64_t kRequestedBytes = 1 << 18;

AuditRequest small_request(RequestedSource source) {
  return {.source = std::move(source),
          .battery = Battery{.name = "small",
                             .budget_bytes = kRequestedBytes,
                             .checks = {default_check("frequency"), default_check("serial")}}};
}

std::string refusal_of(const AuditRequest& request) {
  try {
    run_audit(request);
  } catch (const Error& error) {
    return error.what();
  }
  return "accepted";
}

TEST(RunAudit, ACallersSourceIsTestedLikeANamedOne) {
  const OwnSource own = [] { return open_source("pcg32"); };
  const RunResult ours = run_audit(small_request(own)).result;
  const RunResult named = run_audit(small_request(SourceSpec("pcg32"))).result;
  EXPECT_EQ(ours.bytes, kRequestedBytes);
  EXPECT_EQ(ours.fingerprint, named.fingerprint);
  EXPECT_EQ(ours.checkpoints.back().log10_p, named.checkpoints.back().log10_p);
}

TEST(RunAudit, AMistakeIsFoundBeforeACallersSourceIsOpened) {
  const OwnSource own = []() -> std::unique_ptr<Source> { throw Error("opened"); };
  AuditRequest request = small_request(own);
  EXPECT_EQ(refusal_of(request), "opened");
  request.set = {"no_such=1"};
  EXPECT_THAT(refusal_of(request), testing::HasSubstr("unknown parameter"));
  request.streams = 2;
  EXPECT_THAT(refusal_of(request), testing::HasSubstr("comes seeded"));
}

TEST(RunAudit, HooksSeeTheRunAndCanEndIt) {
  AuditRequest request = small_request(SourceSpec("pcg32"));
  request.run.max_bytes = std::uint64_t{1} << 40;
  request.command = {"as", "typed"};
  std::vector<std::uint64_t> checkpoints;
  std::atomic<bool> seen_enough = false;
  Progress last;
  const auto on_checkpoint = [&](const Audit& so_far) {
    EXPECT_EQ(so_far.result.command, request.command);
    checkpoints.push_back(so_far.result.bytes);
    seen_enough = checkpoints.size() == 2;
  };
  const Audit audit = run_audit(request, {.cancelled = [&] { return seen_enough.load(); },
                                          .on_progress = [&](const Progress& now) { last = now; },
                                          .on_checkpoint = on_checkpoint});
  EXPECT_THAT(checkpoints, testing::ElementsAre(1 << 16, 1 << 17));
  EXPECT_EQ(audit.result.stop, Stop::kInterrupted);
  EXPECT_EQ(last.bytes, audit.result.bytes);
  EXPECT_EQ(last.total_bytes, request.run.max_bytes);
}

TEST(RunAudit, TimesTheSourceOnlyWhenAsked) {
  AuditRequest request = small_request(SourceSpec("pcg32"));
  EXPECT_FALSE(run_audit(request).speed);
  request.timing = Timing::kBrief;
  EXPECT_TRUE(run_audit(request).speed);
}

TEST(ReadRequest, GivesEachFlagItsType) {
  const AuditRequest request = read_request({{{"--max-bytes", {"1K", "2K"}},
                                              {"--only", {"gap,runs", "ks"}},
                                              {"--set", {"lags=1,2"}},
                                              {"--keep-going", {}}}});
  EXPECT_EQ(request.run.max_bytes, 2048U);
  EXPECT_THAT(request.only, testing::ElementsAre("gap", "runs", "ks"));
  EXPECT_THAT(request.set, testing::ElementsAre("lags=1,2"));
  EXPECT_TRUE(request.run.keep_going);
  EXPECT_THROW(read_request({{{"--streams", {"1"}}}}), Error);
}

// Campaigns run every battery in its stored form, in which a real such as 1.0 reads as an integer.
TEST(StoredBattery, EveryBatteryAndEveryCheckIsTheSameOnceStored) {
  std::vector<Battery> batteries{{.name = "all"}};
  for (const CheckType& type : check_types())
    batteries[0].checks.push_back(default_check(type.name));
  for (const std::string& name : builtin_battery_names()) batteries.push_back(load_battery(name));
  for (const Battery& battery : batteries) {
    const RunResult saved = parse_result(json_report(RunResult{.battery = battery, .alpha = 1}));
    EXPECT_TRUE(runnable_battery(saved.battery) == battery) << battery.name;
  }
}

TEST(StoredBattery, AFileIsResolvedAsAnEarlierReleaseDid) {
  const std::string path = std::filesystem::path(testing::TempDir()) /
                           ("rngaudit-battery-" + std::to_string(::getpid()) + ".json");
  std::ofstream(path) << R"({"extend": "quick", "checks": [{"test": "frequency"}]})";
  CheckConfig frequency = default_check("frequency");
  frequency.parameters.values.at("cell_bits") = 3;
  const Battery quick{.name = "quick", .budget_bytes = 77, .checks = {default_check("gap")}};
  const BatteryOrigin then = trace_battery(path, {{quick}, {frequency}});
  std::filesystem::remove(path);
  EXPECT_EQ(then.battery.budget_bytes, 77U);
  EXPECT_TRUE(then.battery.checks == (std::vector{default_check("gap"), frequency}));
  EXPECT_THAT(then.files, testing::ElementsAre(path));
}

}  // namespace
}  // namespace rngaudit
