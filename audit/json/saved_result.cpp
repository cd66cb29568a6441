#include "audit/json/saved_result.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "audit/json/result_json.hpp"
#include "input/text_file.hpp"
#include "support/error.hpp"
#include "support/printable.hpp"

namespace rngaudit::audit {
namespace {

// Far more than any result, and a bound on what a wrong path such as a device can cost.
constexpr std::size_t kLargestResult = std::size_t{64} << 20;

std::string read_start(const std::string& path, std::size_t most) {
  try {
    return input::read_text_start(path, most);
  } catch (const Error& error) {
    throw Error(fmt::format("cannot read '{}': {}. Give a result that --json wrote.",
                            printable(path), error.what()));
  }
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
  const std::string start = read_start(path, 1);
  const auto first = start.find_first_not_of(" \t\r\n");
  if (first == std::string::npos || start[first] != '{') return false;
  // A tool that sorts keys moves "schema" towards the end.
  return read_start(path, kLargestResult).find("\"rngaudit") != std::string::npos;
}

}  // namespace rngaudit::audit
