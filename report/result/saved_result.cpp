#include "report/result/saved_result.hpp"

#include <fmt/core.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>

#include "engines/support/error.hpp"
#include "report/json/result_json.hpp"
#include "report/text/escape.hpp"

namespace rngaudit {
namespace {

// Far more than any result, and a bound on what a wrong path such as a device can cost.
constexpr std::size_t kLargestResult = std::size_t{64} << 20;

std::string read_start(const std::string& path, std::size_t most) {
  const auto refusal = [&] {
    return Error(fmt::format("cannot read '{}': {}. Give a result that --json wrote.",
                             printable(path), std::generic_category().message(errno)));
  };
  const auto close = [](std::FILE* file) {
    if (file != stdin) std::fclose(file);
  };
  const std::unique_ptr<std::FILE, decltype(close)> file(
      path == "-" ? stdin : std::fopen(path.c_str(), "rb"), close);
  if (!file) throw refusal();
  std::string text;
  std::array<char, 4096> buffer{};
  while (text.size() < most && std::feof(file.get()) == 0) {
    text.append(buffer.data(), std::fread(buffer.data(), 1, buffer.size(), file.get()));
    if (std::ferror(file.get()) != 0) throw refusal();
  }
  return text;
}

// The ASCII of a text, whether it is stored as UTF-8 or as UTF-16.
std::string ascii_of(std::string text) {
  std::erase_if(text, [](char c) { return c == 0 || static_cast<unsigned char>(c) > 0x7F; });
  return text;
}

}  // namespace

Audit load_audit(const std::string& path) {
  const std::string text = read_start(path, kLargestResult);
  try {
    return parse_audit(text);
  } catch (const Error& error) {
    std::string cause = error.what();
    if (cause.ends_with('.')) cause.pop_back();
    throw Error(
        fmt::format("'{}' is not a usable result: {}. Save one with 'rngaudit test --json'.",
                    printable(path), cause));
  }
}

bool is_saved_report(const std::string& path) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) return false;
  const std::string start = ascii_of(read_start(path, 1));
  const auto first = start.find_first_not_of(" \t\r\n");
  if (first == std::string::npos || start[first] != '{') return false;
  // A tool that sorts keys moves "schema" towards the end.
  return ascii_of(read_start(path, kLargestResult)).find("\"rngaudit") != std::string::npos;
}

}  // namespace rngaudit
