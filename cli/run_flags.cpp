#include "cli/run_flags.hpp"

#include <fmt/core.h>

#include "support/error.hpp"
#include "support/units.hpp"

namespace rngaudit::cli {

std::vector<Flag> run_flags() {
  return {{"--battery", "BATTERY", "A battery's name, or a JSON file (default: quick)", "-b"},
          {"--only", "TEST,...", "Run only these tests of the battery", "", true},
          {"--set", "NAME=VALUE", "Set a parameter of every test, or of one: TEST.NAME=VALUE", "",
           true},
          {"--alpha", "A", "The chance that a perfect source fails the whole run (default: 1e-6)"},
          {"--threads", "N", "Use at most N threads (default: every core)"},
          {"--max-bytes", "SIZE", "Read this much, such as 4G, in place of the battery's budget"},
          {"--max-time", "TIME", "Stop after this long, such as 30s"},
          {"--keep-going", "", "Do not stop at the first failing checkpoint"},
          {"--fail-on", "major|minor", "The mildest flaw that fails the run (default: minor)"},
          {"--allow", "TEST,...", "Report these tests' failures, but accept them", "", true}};
}

Battery named_battery(const Invocation& invocation) {
  Battery battery = load_battery(invocation.value("--battery").value_or("quick"));
  // A misspelt name would allow nothing, without a word.
  for (const std::string& name : invocation.list("--allow")) {
    default_check(name.substr(0, name.find('/')));
  }
  return battery;
}

void apply_set_flags(const Invocation& invocation, Battery& battery) {
  if (!invocation.has("--set")) return;
  for (const std::string& assignment : invocation.flags.at("--set")) {
    set_parameter(battery, assignment, invocation.list("--only"));
  }
}

void apply_only_flags(const Invocation& invocation, Battery& battery) {
  if (invocation.has("--only")) battery = select_checks(battery, invocation.list("--only"));
}

Battery chosen_battery(const Invocation& invocation) {
  Battery battery = named_battery(invocation);
  apply_set_flags(invocation, battery);
  apply_only_flags(invocation, battery);
  return battery;
}

RunOptions run_options(const Invocation& invocation) {
  RunOptions options;
  options.alpha = invocation.real("--alpha", 1e-300, 0.999).value_or(options.alpha);
  options.threads = static_cast<int>(invocation.integer("--threads", 0, 4096).value_or(0));
  if (const auto size = invocation.value("--max-bytes")) {
    options.max_bytes = parse_size(*size, "--max-bytes");
  }
  if (const auto time = invocation.value("--max-time")) {
    options.max_seconds = parse_seconds(*time, "--max-time");
  }
  options.keep_going = invocation.has("--keep-going");
  const std::string fail_on = invocation.value("--fail-on").value_or("minor");
  if (fail_on != "major" && fail_on != "minor") {
    throw Error(fmt::format("--fail-on cannot be '{}'. Give major or minor.", fail_on));
  }
  options.fail_on = fail_on == "major" ? Severity::kMajor : Severity::kMinor;
  options.allowed = invocation.list("--allow");
  options.interrupted = invocation.interrupted;
  return options;
}

ExitCode exit_code(Verdict verdict) {
  switch (verdict) {
    case Verdict::kPass:
    case Verdict::kSuspect:
      return kExitPass;
    case Verdict::kFail:
      return kExitFail;
    case Verdict::kIncomplete:
      return kExitIncomplete;
    case Verdict::kError:
      break;
  }
  return kExitError;
}

}  // namespace rngaudit::cli
