#include "cli/campaign/survey.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <fstream>
#include <map>

#include "audit/campaign/hashes.hpp"
#include "audit/source/open_source.hpp"
#include "cli/audit_job.hpp"
#include "cli/run_flags.hpp"
#include "cli/source_files.hpp"
#include "cli/stream_flags.hpp"
#include "engines/builtin/registry.hpp"
#include "engines/external/compiled_source.hpp"
#include "engines/external/shell_words.hpp"
#include "engines/generator_error.hpp"
#include "support/printable.hpp"

namespace rngaudit::cli {
namespace {

namespace fs = std::filesystem;
using FileHashes = std::map<std::string, std::string>;

constexpr std::size_t kSurveyedValues = 4096;

bool add_file_hash(const std::string& path, FileHashes& files) {
  if (files.contains(path)) return false;
  const std::string hash = hash_of_file(path);
  return !hash.empty() && files.emplace(path, hash).second;
}

// Follows each #include "NAME" that is found beside its includer. A change in any other header
// shows only if it changes the first values.
void add_included_files(const fs::path& code, FileHashes& files) {
  std::ifstream lines(code);
  for (std::string line; std::getline(lines, line);) {
    const auto open = line.find('"', line.find("include", line.find('#')));
    if (open == line.npos) continue;
    const std::string name = line.substr(open + 1, line.find('"', open + 1) - open - 1);
    const fs::path header = (code.parent_path() / name).lexically_normal();
    if (add_file_hash(header, files)) add_included_files(header, files);
  }
}

FileHashes hash_source_files(const std::string& spec) {
  FileHashes files;
  if (is_engine(spec)) return files;
  const bool is_command = spec.starts_with("exec:");
  for (const std::string& path :
       is_command ? split_shell_words(spec.substr(5), "the command") : files_of_source(spec)) {
    add_file_hash(path, files);
  }
  if (const auto code = parse_code_spec(spec); code && !is_command) {
    add_included_files(code->file, files);
  }
  return files;
}

void refuse_single_use(const std::string& spec) {
  std::error_code ignored;
  if (is_standard_input(spec) ||
      fs::is_fifo(spec.substr(spec.starts_with("file:") ? 5 : 0), ignored)) {
    throw Error("a pipe can be read only once. Give exec:COMMAND, or save the data in a file.");
  }
}

void refuse_endless(Invocation invocation, const Plan& plan, const std::string& spec) {
  std::error_code ignored;
  const bool ends = invocation.has("--max-time") || invocation.has("--across-seeds") ||
                    fs::is_regular_file(spec.substr(spec.starts_with("file:") ? 5 : 0), ignored);
  for (const std::string& name : plan.batteries) {
    invocation.flags["--battery"] = {name};
    Battery battery = named_battery(invocation);
    apply_set_flags(invocation, battery);
    // With streams, --only may name tests that the battery alone does not have.
    if (!asks_for_streams(invocation)) apply_only_flags(invocation, battery);
    const AuditJob job{.battery = std::move(battery), .options = run_options(invocation)};
    if (ends || !job.is_endless()) continue;
    throw Error(
        fmt::format(R"('{}' never ends on a sound generator. Give --max-bytes, or "options": )"
                    R"({{"max-bytes": "1T"}} in the plan.)",
                    name));
  }
}

std::string hash_first_values(const Invocation& invocation, const std::string& spec) {
  const AuditJob job = open_job(invocation, spec);
  std::vector<std::uint64_t> values(kSurveyedValues);
  try {
    values.resize(read_values(*job.source, values, invocation.interrupted));
  } catch (const Error&) {
    return "";  // Its runs will report it.
  }
  return hash_of_values(values);
}

void survey_stream(Invocation invocation, const PlanSource& source, SourceIdentity& identity) {
  const bool is_command = source.spec.starts_with("exec:");
  if (is_command) identity.takes_seed = source.spec.find("{seed}") != std::string::npos;
  if (!is_command || !identity.takes_seed) {
    identity.takes_seed = open_job(invocation, source.spec).source->info().seed.has_value();
  }
  if (!identity.takes_seed) return;
  if (!source.seeds.empty()) invocation.flags["--seed"] = {source.seeds.front()};
  const std::string first = hash_first_values(invocation, source.spec);
  if (!first.empty() && hash_first_values(invocation, source.spec) == first) {
    identity.first_values = first;
  }
}

SourceIdentity survey_source(const Plan& plan, const PlanSource& source,
                             const Cancelled& interrupted) {
  Invocation invocation{.flags = source.options, .interrupted = interrupted};
  invocation.flags["--battery"] = {plan.batteries.front()};
  refuse_single_use(source.spec);
  refuse_endless(invocation, plan, source.spec);
  SourceIdentity identity{.files = hash_source_files(source.spec)};
  try {
    survey_stream(invocation, source, identity);
  } catch (const GeneratorError&) {
    // Its runs will report it.
  }
  // A file that a command writes, such as its log, is no part of the generator.
  if (source.spec.starts_with("exec:")) {
    std::erase_if(identity.files,
                  [](const auto& file) { return hash_of_file(file.first) != file.second; });
  }
  return identity;
}

}  // namespace

Manifest survey_plan(const Plan& plan, const Cancelled& interrupted) {
  Manifest manifest{plan};
  for (const std::string& name : plan.batteries) {
    manifest.battery_hashes.push_back(battery_hash(load_battery(name)));
  }
  for (const PlanSource& source : plan.sources) {
    try {
      manifest.identities.push_back(survey_source(plan, source, interrupted));
    } catch (const Error& error) {
      if (interrupted()) break;
      throw Error(fmt::format("the plan's source '{}': {}", printable(source.name), error.what()));
    }
    if (interrupted()) break;
  }
  return manifest;
}

std::string source_change(const SourceIdentity& before, const SourceIdentity& now) {
  for (const auto& [path, hash] : before.files) {
    const auto found = now.files.find(path);
    if (found == now.files.end() || found->second != hash) {
      return fmt::format("the file '{}' is not the same", printable(path));
    }
  }
  const bool comparable = !before.first_values.empty() && !now.first_values.empty();
  return comparable && before.first_values != now.first_values ? "a seed gives other values" : "";
}

}  // namespace rngaudit::cli
