#include "report/files/report_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "audit/json/result_json.hpp"
#include "audit/request_flags.hpp"
#include "report/result/junit.hpp"
#include "report/result/result_document.hpp"
#include "report/result/result_page.hpp"
#include "support/error.hpp"
#include "support/printable.hpp"

namespace rngaudit::report {
namespace {

constexpr std::array<std::pair<const char*, const char*>, 4> kReportFlags = {
    {{"--json", "Write JSON to FILE; - is standard output"},
     {"--html", "Write one offline HTML page to FILE"},
     {"--junit", "Write JUnit XML to FILE"},
     {"--markdown", "Write Markdown to FILE, for a job summary or a comment"}}};

const char* flag_of(ReportFormat format) {
  return kReportFlags.at(static_cast<std::size_t>(format)).first;
}

}  // namespace

std::vector<audit::Flag> report_flags(const std::vector<ReportFormat>& formats) {
  std::vector<audit::Flag> flags;
  for (const ReportFormat format : formats) {
    const auto& [name, help] = kReportFlags.at(static_cast<std::size_t>(format));
    flags.push_back({name, "FILE", help});
  }
  return flags;
}

std::vector<audit::Flag> audit_report_flags() {
  return audit::join_flags({report_flags({ReportFormat::kJson, ReportFormat::kHtml,
                                          ReportFormat::kJunit, ReportFormat::kMarkdown}),
                            {{"--verbose", "", "Print every statistic and every finding", "-v"}}});
}

doc::Detail chosen_detail(const audit::GivenFlags& given) {
  return given.has("--verbose") ? doc::Detail::kFull : doc::Detail::kCompact;
}

std::vector<audit::Flag> test_flags() {
  return audit::join_flags({audit::request_flags(), audit_report_flags()});
}

std::string render_audit(const audit::Audit& audit, ReportFormat format, doc::Detail detail) {
  if (format == ReportFormat::kJson) return audit::json_report(audit);
  if (format == ReportFormat::kHtml) return html_report(audit);
  if (format == ReportFormat::kJunit) return junit_report(audit);
  return doc::to_markdown(audit_document(audit, detail));
}

ReportFiles::ReportFiles(const audit::GivenFlags& given, const std::vector<std::string>& inputs) {
  for (std::size_t i = 0; i < kReportFlags.size(); ++i) {
    const auto format = static_cast<ReportFormat>(i);
    const auto path = given.value(flag_of(format));
    if (!path) continue;
    OutputFile file(*path);
    for (const std::string& input : inputs) {
      std::error_code ignored;
      if (!std::filesystem::exists(input, ignored) || !file.overwrites(input)) continue;
      throw Error(
          fmt::format("{} would overwrite '{}', which this command reads. Choose another "
                      "path for the report.",
                      flag_of(format), printable(*path)));
    }
    for (const auto& [other_format, other] : files_) {
      const bool clash =
          other.is_standard_output() ? file.is_standard_output() : file.overwrites(other.path());
      if (!clash) continue;
      throw Error(fmt::format("{} and {} both write to '{}'. Give each report its own path.",
                              flag_of(other_format), flag_of(format), printable(*path)));
    }
    files_.emplace_back(format, std::move(file));
  }
}

void ReportFiles::write(const Render& render, const std::function<void()>& print_summary) const {
  std::string problems;
  for (const auto& [format, file] : files_) {
    try {
      file.write(render(format));
    } catch (const Error& error) {
      problems += fmt::format("{}{}", problems.empty() ? "" : "\n", error.what());
    }
  }
  const auto takes_output = [](const auto& entry) { return entry.second.is_standard_output(); };
  if (print_summary && std::ranges::none_of(files_, takes_output)) print_summary();
  if (!problems.empty()) throw Error(problems);
}

void ReportFiles::report_refusal(const std::string& subject, const std::string& cause) const {
  std::string message = cause;
  for (const auto& [format, file] : files_) {
    try {
      if (format == ReportFormat::kJunit) {
        file.write(junit_refusal(subject, cause));
      } else if (format == ReportFormat::kMarkdown) {
        file.write(doc::to_markdown(refusal_document(subject, cause)));
      } else if (std::error_code ignored;
                 file.is_replaceable() && std::filesystem::exists(file.path(), ignored)) {
        message += fmt::format("\n'{}' is from an earlier run, and is left as it was.",
                               printable(file.path()));
      }
    } catch (const Error& error) {
      message += fmt::format("\n{}", error.what());
    }
  }
  throw Error(message);
}

bool ReportFiles::has(ReportFormat format) const {
  return std::any_of(files_.begin(), files_.end(),
                     [&](const auto& entry) { return entry.first == format; });
}

void ReportFiles::refresh(const Render& render) const {
  for (const auto& [format, file] : files_) {
    try {
      if (file.is_replaceable()) file.write(render(format));
    } catch (const Error&) {
      // A disk that is full for a moment must not end days of testing.
    }
  }
}

ReportFiles::Render renderer_of(const audit::Audit& audit, doc::Detail detail) {
  return [&audit, detail](ReportFormat format) { return render_audit(audit, format, detail); };
}

bool is_worth_refreshing(const battery::Battery& battery) {
  return battery.in_turn || (!battery.budget_bytes && !battery.fixed);
}

}  // namespace rngaudit::report
