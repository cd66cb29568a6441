#include "audit/source/open_source.hpp"

#include <fmt/format.h>

#include <chrono>
#include <filesystem>

#include "engines/builtin/registry.hpp"
#include "engines/bytes/file_stream.hpp"
#include "engines/external/command_stream.hpp"
#include "engines/external/compiled_source.hpp"
#include "engines/external/plugin_source.hpp"
#include "input/command_source.hpp"
#include "input/decode_input.hpp"
#include "input/open_input.hpp"
#include "input/parse_request.hpp"
#include "support/error.hpp"
#include "support/suggest.hpp"

namespace rngaudit::audit {
namespace {

using SourceKind = SourceSpec::Kind;

void refuse_idle_options(const SourceSpec& spec, const engines::SourceOptions& options) {
  const auto refuse_if = [&](bool given, const char* flag, const char* reason) {
    if (given) throw Error(fmt::format("'{}' {}. Leave out {}.", spec.text, reason, flag));
  };
  if (spec.kind == SourceKind::kFile || spec.kind == SourceKind::kStandardInput) {
    refuse_if(options.seed.has_value(), "--seed", "takes no seed");
  }
  if (spec.kind == SourceKind::kEngine) {
    refuse_if(options.bits || options.range, "--bits and --range", "declares its own range");
  }
  if (!spec.is_input()) {
    const char* const reason = "is a generator, with no file to read";
    refuse_if(options.format.value_or("auto") != "auto", "the input format", reason);
    refuse_if(options.column || options.decimal, "--column and --decimal", reason);
    refuse_if(options.as.value_or("values") != "values" && options.as != "auto", "--as", reason);
    refuse_if(options.endian || options.step || !options.members.empty(),
              "--endian, --step and --member", reason);
  }
  if (spec.kind != SourceKind::kCode) {
    refuse_if(!options.compiler_flags.empty(), "--cflags", "is not compiled");
    refuse_if(options.seed_function.has_value(), "--seed-function", "is not compiled");
  }
}

[[noreturn]] void refuse_unknown_source(const std::string& spec) {
  std::vector<std::string> names = {"stdin8", "stdin16", "stdin32", "stdin64"};
  for (const engines::EngineDescription& engine : engines::describe_engines())
    names.push_back(engine.name);
  throw Error(fmt::format(
      "unknown source '{}': no engine or file has that name. {} See 'rngaudit list engines'.", spec,
      suggest_nearest(spec.substr(0, spec.find(':')), names)));
}

engines::SourceInfo describe_file(const SourceSpec& spec) {
  std::error_code ignored;
  return {.spec = spec.text,
          .is_recording = !std::filesystem::is_character_file(spec.path, ignored)};
}

engines::ByteReader open_bytes(const SourceSpec& spec) {
  if (spec.kind == SourceKind::kStandardInput)
    return {engines::open_standard_input(), "standard input"};
  const std::string& path = spec.path;
  std::error_code ignored;
  const bool is_name = path.substr(0, path.find(':')).find_first_of("/.") == path.npos;
  if (path == spec.text && is_name && !std::filesystem::exists(path, ignored)) {
    refuse_unknown_source(path);
  }
  return {engines::open_file(path), "'" + path + "'"};
}

// Detection waits for a sample, which a slow pipe could take longer to give than the run may last.
engines::SourceOptions with_deadline(engines::SourceOptions options) {
  if (!options.max_seconds) return options;
  using Clock = std::chrono::steady_clock;
  options.cancelled = [cancelled = options.cancelled, limit = *options.max_seconds,
                       start = Clock::now()] {
    return (cancelled && cancelled()) ||
           std::chrono::duration<double>(Clock::now() - start).count() > std::max(limit, 1.0);
  };
  return options;
}

engines::LibraryPath find_plugin(const std::string& path) {
  engines::open_file(path);  // Says why it cannot be read, more plainly than the loader.
  // Without a slash the loader would search the system's folders.
  return std::make_shared<std::string>(std::filesystem::absolute(path));
}

}  // namespace

std::unique_ptr<engines::Source> open_source(const SourceSpec& spec,
                                             const engines::SourceOptions& options) {
  refuse_idle_options(spec, options);
  if (spec.kind == SourceKind::kEngine) return engines::open_engine(spec.text, options.seed);
  if (spec.kind == SourceKind::kCode)
    return engines::open_compiled({spec.path, spec.symbol}, spec.text, options);
  if (spec.kind == SourceKind::kPlugin)
    return engines::open_plugin(find_plugin(spec.path), spec.text, options);
  input::parse_input_request(options);  // Bad flags are refused before anything is started.
  if (spec.kind == SourceKind::kCommand)
    return input::open_command(spec.command, spec.text, with_deadline(options));
  if (spec.word_bytes) {
    return input::open_plain_words(open_bytes(spec), *spec.word_bytes, describe_file(spec),
                                   with_deadline(options));
  }
  return input::open_input(open_bytes(spec), describe_file(spec), with_deadline(options));
}

std::unique_ptr<engines::SeededGenerator> open_seeded(const SourceSpec& spec,
                                                      const engines::SourceOptions& options,
                                                      const std::string& flag) {
  return std::make_unique<engines::SeededGenerator>(
      [spec](const engines::SourceOptions& seeded) { return open_source(spec, seeded); }, options,
      flag);
}

engines::OpenedNumbers open_numbers(const SourceSpec& spec, const engines::SourceOptions& options) {
  if (spec.is_input() && !spec.word_bytes) {
    refuse_idle_options(spec, options);
    input::InputRequest request = input::parse_input_request(with_deadline(options));
    request.wants_numbers = true;
    auto [bytes, info] = spec.kind == SourceKind::kCommand
                             ? engines::start_command(spec.command, spec.text, options)
                             : engines::StartedCommand{open_bytes(spec), describe_file(spec)};
    std::vector<input::OtherReading> unused;
    input::Decoded decoded = input::decode_input(std::move(bytes), request, info, unused);
    if (auto* reader = std::get_if<1>(&decoded)) return {std::move(*reader), std::move(info)};
  }
  throw Error(fmt::format(
      "'{}' gives uniform words, not numbers as they were measured. Give a file or a "
      "command with text, .npy or WAV; for binary reals, add --format f32 or --format f64.",
      spec.text));
}

}  // namespace rngaudit::audit
