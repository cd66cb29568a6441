#include "audit/campaign/survey.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <fstream>
#include <map>

#include "audit/campaign/hashes.hpp"
#include "audit/prepare.hpp"
#include "engines/generator_error.hpp"
#include "support/error.hpp"
#include "support/printable.hpp"

namespace rngaudit::audit {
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

FileHashes hash_source_files(const SourceSpec& spec) {
  FileHashes files;
  if (spec.kind == SourceSpec::Kind::kEngine) return files;
  const bool is_command = spec.kind == SourceSpec::Kind::kCommand;
  for (const std::string& path : is_command ? spec.command_words() : spec.possible_files()) {
    add_file_hash(path, files);
  }
  if (spec.kind == SourceSpec::Kind::kCode) add_included_files(spec.path, files);
  return files;
}

// What a file's path leads to; `none` for any other source.
fs::file_type file_type_of(const SourceSpec& spec) {
  std::error_code ignored;
  if (spec.kind != SourceSpec::Kind::kFile) return fs::file_type::none;
  return fs::status(spec.path, ignored).type();
}

void refuse_single_use(const SourceSpec& spec) {
  if (spec.kind == SourceSpec::Kind::kStandardInput || file_type_of(spec) == fs::file_type::fifo) {
    throw Error("a pipe can be read only once. Give exec:COMMAND, or save the data in a file.");
  }
}

void refuse_endless(const AuditRequest& request, const std::string& battery_name) {
  battery::Battery battery = named_battery(request);
  apply_set(request, battery);
  // With streams, --only may name tests that the battery alone does not have.
  if (!request.compares_streams()) apply_only(request, battery);
  const bool ends = request.run.max_seconds || request.across_seeds ||
                    file_type_of(std::get<SourceSpec>(request.source)) == fs::file_type::regular;
  if (ends || !is_endless(battery, request.run)) return;
  throw Error(
      fmt::format(R"('{}' never ends on a sound generator. Give --max-bytes, or "options": )"
                  R"({{"max-bytes": "1T"}} in the plan.)",
                  battery_name));
}

std::string hash_first_values(const AuditRequest& request, const engines::Cancelled& interrupted) {
  const PreparedAudit prepared = prepare_audit(request, interrupted);
  std::vector<std::uint64_t> values(kSurveyedValues);
  try {
    values.resize(engines::read_values(*prepared.source, values, interrupted));
  } catch (const Error&) {
    return "";  // Its runs will report it.
  }
  return hash_of_values(values);
}

void survey_stream(AuditRequest request, const PlanSource& source,
                   const engines::Cancelled& interrupted, SourceIdentity& identity) {
  const SourceSpec& spec = std::get<SourceSpec>(request.source);
  // Settled first, since a command may crash as soon as it is opened.
  if (spec.kind == SourceSpec::Kind::kCommand) identity.takes_seed = spec.is_seeded_command();
  if (!spec.is_seeded_command()) {
    identity.takes_seed = prepare_audit(request, interrupted).source->info().seed.has_value();
  }
  if (!identity.takes_seed) return;
  if (!source.seeds.empty()) request.source_options.seed = source.seeds.front();
  const std::string first = hash_first_values(request, interrupted);
  if (!first.empty() && hash_first_values(request, interrupted) == first) {
    identity.first_values = first;
  }
}

SourceIdentity survey_source(const Manifest& manifest, const PlanSource& source,
                             const engines::Cancelled& interrupted) {
  AuditRequest request = source_request(source);
  const SourceSpec spec = std::get<SourceSpec>(request.source);
  refuse_single_use(spec);
  require_consistent(request);
  for (std::size_t i = 0; i < manifest.batteries.size(); ++i) {
    request.battery = manifest.battery(i);
    refuse_endless(request, manifest.plan.batteries[i]);
  }
  request.battery = manifest.battery(0);
  SourceIdentity identity{.files = hash_source_files(spec)};
  try {
    survey_stream(request, source, interrupted, identity);
  } catch (const engines::GeneratorError&) {
    // Its runs will report it.
  }
  // A file that a command writes, such as its log, is no part of the generator.
  if (spec.kind == SourceSpec::Kind::kCommand) {
    std::erase_if(identity.files,
                  [](const auto& file) { return hash_of_file(file.first) != file.second; });
  }
  return identity;
}

}  // namespace

Manifest survey_plan(const Plan& plan, std::vector<PlannedBattery> batteries,
                     const engines::Cancelled& interrupted) {
  Manifest manifest{plan, std::move(batteries)};
  for (const PlanSource& source : plan.sources) {
    try {
      manifest.identities.push_back(survey_source(manifest, source, interrupted));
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

}  // namespace rngaudit::audit
