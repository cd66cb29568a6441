#include "report/result/junit.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "audit/findings/coverage.hpp"
#include "audit/findings/headline.hpp"
#include "audit/findings/names.hpp"
#include "report/result/result_document.hpp"
#include "report/text/escape.hpp"
#include "report/wording.hpp"
#include "support/printable.hpp"
#include "support/version.hpp"

namespace rngaudit::report {
namespace {

struct JunitCase {
  std::string test;
  std::string name;
  std::string outcome;  // "failure", "error" or "skipped"; empty for a pass.
  std::string message;
};

JunitCase statistic_case(const audit::Audit& audit, const battery::StatisticResult& statistic) {
  if (statistic.verdict == battery::StatisticVerdict::kSkipped)
    return {statistic.test, statistic.id, "skipped", statistic.reason};
  if (statistic.verdict == battery::StatisticVerdict::kPass)
    return {statistic.test, statistic.id, "", "p = " + format_p(statistic)};
  std::string message = statistic_label(audit, statistic).text + ": " + finding_line(statistic);
  if (statistic.verdict == battery::StatisticVerdict::kSuspect)
    return {statistic.test, statistic.id, "", message};
  const audit::Change* change = audit.diff ? audit.diff->find(statistic.id) : nullptr;
  if (change != nullptr) message += ". " + change->detail;
  const bool counts = change != nullptr ? change->is_regression() : !statistic.tolerated;
  return {statistic.test, statistic.id, counts ? "failure" : "skipped", message};
}

std::vector<JunitCase> junit_cases(const audit::Audit& audit) {
  std::vector<JunitCase> cases;
  for (const auto& statistic : audit.result.results)
    cases.push_back(statistic_case(audit, statistic));
  if (audit.diff && audit.diff->same_stream_required) {
    cases.push_back({"baseline", "same-stream", audit.diff->breaks_stream() ? "failure" : "",
                     audit.diff->stream.summary});
  }
  if (audit.verdict() > battery::Verdict::kFail) {
    const std::string& cause = audit.result.message;
    const std::string summary = audit.diff ? audit.diff->summary : audit::headline(audit.result);
    cases.push_back({"run", std::string(audit::name_of(audit.verdict())), "error",
                     cause.empty() ? summary : cause});
  }
  return cases;
}

std::string case_xml(const JunitCase& each, const std::string& source) {
  // A compiler's message has many lines.
  std::string message;
  for (const std::string& line : lines_of(each.message)) {
    message += (message.empty() ? "" : "&#10;") + escape_markup(line);
  }
  // CI systems merge the cases of all files by class and name, so the class names the source.
  return fmt::format(R"(    <testcase classname="{}.{}" name="{}" time="0">{}</testcase>)"
                     "\n",
                     escape_markup(source), escape_markup(each.test), escape_markup(each.name),
                     each.outcome.empty()
                         ? fmt::format("<system-out>{}</system-out>", message)
                         : fmt::format(R"(<{0} message="{1}">{1}</{0}>)", each.outcome, message));
}

}  // namespace

std::string junit_report(const audit::Audit& audit) {
  const battery::RunResult& result = audit.result;
  const std::vector<JunitCase> cases = junit_cases(audit);
  const auto count = [&](std::string_view outcome) {
    return std::count_if(cases.begin(), cases.end(),
                         [&](const JunitCase& each) { return each.outcome == outcome; });
  };
  const std::string totals =
      fmt::format(R"(tests="{}" failures="{}" errors="{}" time="{:.3f}")", cases.size(),
                  count("failure"), count("error"), result.seconds);
  std::string out = fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="rngaudit" {0}>
  <testsuite name="{1}" {0} skipped="{2}">
    <properties>
)",
                                totals, escape_markup(result.source.spec), count("skipped"));
  const auto property = [&](const std::string& name, const std::string& value) {
    out += fmt::format("      <property name=\"{}\" value=\"{}\"/>\n", escape_markup(name),
                       escape_markup(value));
  };
  property("version", result.version);
  property("command", shell_command(result.command));
  property("battery", result.battery.name);
  if (result.source.seed) property("seed", *result.source.seed);
  property("fingerprint", result.fingerprint);
  property("summary", audit.diff ? audit.diff->summary : audit::headline(result));
  if (const std::string reading = audit::reading_summary(result); !reading.empty())
    property("read", reading);
  for (const battery::RuledOut& bound : result.rules_out)
    property("rules_out." + bound.kind, bound.text);
  out += "    </properties>\n";
  for (const JunitCase& each : cases) out += case_xml(each, result.source.spec);
  return out + "  </testsuite>\n</testsuites>\n";
}

std::string junit_refusal(const std::string& subject, const std::string& cause) {
  return junit_report({{.version = std::string(version()),
                        .source = {.spec = subject},
                        .stop = battery::Stop::kError,
                        .verdict = battery::Verdict::kError,
                        .message = cause}});
}

}  // namespace rngaudit::report
