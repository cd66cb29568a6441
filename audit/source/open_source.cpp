#include "audit/source/open_source.hpp"

#include <fmt/core.h>

#include <chrono>
#include <filesystem>

#include "audit/source/open_numbers.hpp"
#include "engines/builtin/registry.hpp"
#include "engines/bytes/file_stream.hpp"
#include "engines/external/compiled_source.hpp"
#include "engines/external/plugin_source.hpp"
#include "input/command_source.hpp"
#include "input/open_input.hpp"
#include "support/error.hpp"
#include "support/suggest.hpp"

namespace rngaudit {
namespace {

enum class SourceKind { kEngine, kCode, kPlugin, kCommand, kFile };

std::optional<int> stdin_word_bytes(const std::string& spec) {
  for (const int bytes : {1, 2, 4, 8}) {
    if (spec == fmt::format("stdin{}", 8 * bytes)) return bytes;
  }
  return {};
}

SourceKind kind_of(const std::string& spec) {
  if (spec.starts_with("exec:")) return SourceKind::kCommand;
  if (spec.starts_with("plugin:")) return SourceKind::kPlugin;
  if (spec.starts_with("file:")) return SourceKind::kFile;
  if (is_engine(spec)) return SourceKind::kEngine;
  return parse_code_spec(spec) ? SourceKind::kCode : SourceKind::kFile;
}

void refuse_idle_options(const std::string& spec, SourceKind kind, const SourceOptions& options) {
  const auto refuse_if = [&](bool given, const char* flag, const char* reason) {
    if (given) throw Error(fmt::format("'{}' {}. Leave out {}.", spec, reason, flag));
  };
  if (kind == SourceKind::kFile) refuse_if(options.seed.has_value(), "--seed", "takes no seed");
  if (kind == SourceKind::kEngine) {
    refuse_if(options.bits || options.range, "--bits and --range", "declares its own range");
  }
  if (kind != SourceKind::kFile && kind != SourceKind::kCommand) {
    const char* const reason = "is a generator, with no file to read";
    refuse_if(options.format.value_or("auto") != "auto", "the input format", reason);
    refuse_if(options.column || options.decimal, "--column and --decimal", reason);
  }
  if (kind != SourceKind::kCode) {
    refuse_if(!options.compiler_flags.empty(), "--cflags", "is not compiled");
    refuse_if(options.seed_function.has_value(), "--seed-function", "is not compiled");
  }
}

[[noreturn]] void refuse_unknown_source(const std::string& spec) {
  std::vector<std::string> names = {"stdin8", "stdin16", "stdin32", "stdin64"};
  for (const EngineDescription& engine : describe_engines()) names.push_back(engine.name);
  throw Error(fmt::format(
      "unknown source '{}': no engine or file has that name. {} See 'rngaudit list engines'.", spec,
      suggest_nearest(spec.substr(0, spec.find(':')), names)));
}

std::string path_in(const std::string& spec) {
  return spec.starts_with("file:") ? spec.substr(5) : spec;
}

SourceInfo describe_file(const std::string& spec) {
  std::error_code ignored;
  return {.spec = spec,
          .is_recording = !std::filesystem::is_character_file(path_in(spec), ignored)};
}

ByteReader open_bytes(const std::string& spec) {
  if (is_standard_input(spec)) return {open_standard_input(), "standard input"};
  const std::string path = path_in(spec);
  std::error_code ignored;
  const bool is_name = spec.substr(0, spec.find(':')).find_first_of("/.") == spec.npos;
  if (path == spec && is_name && !std::filesystem::exists(path, ignored)) {
    refuse_unknown_source(spec);
  }
  return {open_file(path), "'" + path + "'"};
}

// Detection waits for a sample, which a slow pipe could take longer to give than the run may last.
SourceOptions with_deadline(SourceOptions options) {
  if (!options.max_seconds) return options;
  using Clock = std::chrono::steady_clock;
  options.cancelled = [cancelled = options.cancelled, limit = *options.max_seconds,
                       start = Clock::now()] {
    return (cancelled && cancelled()) ||
           std::chrono::duration<double>(Clock::now() - start).count() > std::max(limit, 1.0);
  };
  return options;
}

LibraryPath find_plugin(const std::string& path) {
  open_file(path);  // Says why it cannot be read, more plainly than the loader.
  // Without a slash the loader would search the system's folders.
  return std::make_shared<std::string>(std::filesystem::absolute(path));
}

}  // namespace

bool is_standard_input(const std::string& spec) { return spec == "-" || stdin_word_bytes(spec); }

std::unique_ptr<Source> open_source(const std::string& spec, const SourceOptions& options) {
  const SourceKind kind = kind_of(spec);
  refuse_idle_options(spec, kind, options);
  if (kind == SourceKind::kEngine) return open_engine(spec, options.seed);
  if (kind == SourceKind::kCode) return open_compiled(*parse_code_spec(spec), spec, options);
  if (kind == SourceKind::kPlugin) return open_plugin(find_plugin(spec.substr(7)), spec, options);
  parse_input_request(options);  // Bad flags are refused before anything is started.
  if (kind == SourceKind::kCommand) return open_command(spec, with_deadline(options));
  if (const auto word_bytes = stdin_word_bytes(spec)) {
    return open_plain_words(open_bytes(spec), *word_bytes, describe_file(spec),
                            with_deadline(options));
  }
  return open_input(open_bytes(spec), describe_file(spec), with_deadline(options));
}

bool holds_numbers(const std::string& spec) {
  const SourceKind kind = kind_of(spec);
  return kind == SourceKind::kCommand || (kind == SourceKind::kFile && !stdin_word_bytes(spec));
}

OpenedNumbers open_numbers(const std::string& spec, const SourceOptions& options) {
  if (holds_numbers(spec)) {
    const SourceKind kind = kind_of(spec);
    refuse_idle_options(spec, kind, options);
    InputRequest request = parse_input_request(with_deadline(options));
    request.wants_numbers = true;
    auto [bytes, info] = kind == SourceKind::kCommand
                             ? start_command(spec, options)
                             : StartedCommand{open_bytes(spec), describe_file(spec)};
    Decoded decoded = decode_input(std::move(bytes), request, info);
    if (auto* reader = std::get_if<1>(&decoded)) return {std::move(*reader), std::move(info)};
  }
  throw Error(
      fmt::format("'{}' gives uniform words, not numbers as they were measured. Give a file or a "
                  "command with text or .npy; for binary reals, add --format f32 or --format f64.",
                  spec));
}

}  // namespace rngaudit
