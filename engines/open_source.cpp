#include "engines/open_source.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "engines/builtin/registry.hpp"
#include "engines/input/declared_domain.hpp"
#include "engines/input/file_stream.hpp"
#include "engines/input/raw_source.hpp"
#include "engines/support/error.hpp"
#include "engines/support/suggest.hpp"

namespace rngaudit {
namespace {

std::optional<int> stdin_word_bytes(const std::string& spec) {
  for (const int bytes : {1, 2, 4, 8}) {
    if (spec == fmt::format("stdin{}", 8 * bytes)) return bytes;
  }
  return {};
}

[[noreturn]] void refuse_unknown_source(const std::string& spec) {
  std::vector<std::string> names = {"stdin8", "stdin16", "stdin32", "stdin64"};
  for (const EngineDescription& engine : describe_engines()) names.push_back(engine.name);
  throw Error(fmt::format(
      "unknown source '{}': no engine or file has that name. {} See 'rngaudit list engines'.", spec,
      suggest_nearest(spec.substr(0, spec.find(':')), names)));
}

}  // namespace

std::unique_ptr<Source> open_source(const std::string& spec, const SourceOptions& options) {
  const RawLayout layout{stdin_word_bytes(spec), declared_domain(options)};
  if (is_engine(spec)) {
    if (layout.domain) {
      throw Error(fmt::format("'{}' declares its own range. Leave out --bits and --range.", spec));
    }
    return open_engine(spec, options.seed);
  }
  const bool from_stdin = spec == "-" || layout.word_bytes;
  const std::string path = spec.starts_with("file:") ? spec.substr(5) : spec;
  std::error_code ignored;
  if (!from_stdin && path == spec && spec.find('/') == spec.npos &&
      !std::filesystem::exists(path, ignored)) {
    refuse_unknown_source(spec);
  }
  if (options.seed) throw Error(fmt::format("'{}' takes no seed. Leave out --seed.", spec));
  ByteReader reader = from_stdin ? ByteReader(open_standard_input(), "standard input")
                                 : ByteReader(open_file(path), "'" + path + "'");
  return open_raw(std::move(reader), layout, {.spec = spec, .format = "raw"}, options.cancelled);
}

}  // namespace rngaudit
