#include "input/request/members.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "support/error.hpp"
#include "support/printable.hpp"

namespace rngaudit::input {

std::optional<std::string> take_member(InputRequest& request) {
  std::vector<std::string>& members = request.options.members;
  if (members.empty()) return {};
  std::string first = std::move(members.front());
  members.erase(members.begin());
  return first;
}

bool names_member(std::string_view wanted, std::string_view path) {
  const std::string_view file = path.substr(path.rfind('/') + 1);
  const bool is_number = wanted.find_first_not_of("0123456789") == wanted.npos;
  return wanted == path || wanted == file ||
         (!is_number && wanted == file.substr(0, file.rfind('.')));
}

void ask_for_member(const std::string& input, const std::optional<std::string>& wanted,
                    std::string_view noun, std::span<const std::string> names, bool is_whole) {
  constexpr std::size_t kLongestName = 120;
  if (names.empty())
    throw Error(disclosed(
        fmt::format("{} has no {} with anything in it. Check how it was made.", input, noun)));
  std::string list;
  for (std::size_t i = 0; i < std::min(names.size(), kMostListedMembers); ++i) {
    list += fmt::format("{}{} ('{}')", i == 0 ? "" : ", ", i + 1,
                        printable(names[i].substr(0, kLongestName)));
  }
  if (!is_whole || names.size() > kMostListedMembers) list += ", ...";
  const std::string fault = wanted
                                ? fmt::format("no single {} '{}'. It has", noun, printable(*wanted))
                                : fmt::format("several {}s", noun);
  throw Error(disclosed(fmt::format("{} has {}: {}. Choose one with --member NAME or --member N.",
                                    input, fault, list)));
}

std::size_t choose_member(const std::string& input, const std::optional<std::string>& wanted,
                          std::string_view noun, std::span<const std::string> names) {
  if (!wanted && names.size() == 1) return 0;
  if (wanted) {
    if (const auto exact = std::ranges::find(names, *wanted); exact != names.end())
      return exact - names.begin();
    const auto is_named = [&](const std::string& name) { return names_member(*wanted, name); };
    if (std::ranges::count_if(names, is_named) == 1)
      return std::ranges::find_if(names, is_named) - names.begin();
    if (const auto index = column_index(*wanted, names.size())) return *index;
  }
  ask_for_member(input, wanted, noun, names);
}

}  // namespace rngaudit::input
