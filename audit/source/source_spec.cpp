#include "audit/source/source_spec.hpp"

#include <fmt/format.h>

#include <sstream>
#include <utility>

#include "engines/builtin/registry.hpp"
#include "engines/external/command_stream.hpp"
#include "engines/external/compiled_source.hpp"
#include "engines/external/shell_words.hpp"

namespace rngaudit::audit {
namespace {

std::optional<int> stdin_word_bytes(const std::string& spec) {
  for (const int bytes : {1, 2, 4, 8}) {
    if (spec == fmt::format("stdin{}", 8 * bytes)) return bytes;
  }
  return {};
}

}  // namespace

SourceSpec::SourceSpec(std::string typed)
    : text(std::move(typed)), word_bytes(stdin_word_bytes(text)) {
  const std::string after_prefix = text.substr(text.find(':') + 1);
  if (text == "-" || word_bytes) {
    kind = Kind::kStandardInput;
  } else if (text.starts_with("exec:")) {
    kind = Kind::kCommand;
    command = after_prefix;
  } else if (text.starts_with("plugin:")) {
    kind = Kind::kPlugin;
    path = after_prefix;
  } else if (text.starts_with("file:")) {
    path = after_prefix;
  } else if (engines::is_engine(text)) {
    kind = Kind::kEngine;
  } else if (const auto code = engines::parse_code_spec(text)) {
    kind = Kind::kCode;
    path = code->file;
    symbol = code->name;
  } else {
    path = text;
  }
}

bool SourceSpec::is_input() const {
  return kind == Kind::kFile || kind == Kind::kStandardInput || kind == Kind::kCommand;
}

bool SourceSpec::is_seeded_command() const {
  return command.find(engines::kSeedMark) != command.npos;
}

std::vector<std::string> SourceSpec::command_words() const {
  return engines::split_shell_words(command, "the command");
}

std::vector<std::string> SourceSpec::possible_files() const {
  if (kind == Kind::kStandardInput) return {"/dev/stdin"};
  std::vector<std::string> files{text};
  for (auto colon = text.find(':'); colon != text.npos; colon = text.find(':', colon + 1)) {
    files.push_back(text.substr(0, colon));
    files.push_back(text.substr(colon + 1));
  }
  std::istringstream words(command);
  for (std::string word; words >> word;) files.push_back(word);
  return files;
}

}  // namespace rngaudit::audit
