#include "audit/flags.hpp"

#include <fmt/format.h>

#include <charconv>
#include <sstream>

#include "support/error.hpp"

namespace rngaudit::audit {
namespace {

template <class Number>
std::optional<Number> number_in(const GivenFlags& given, const std::string& flag, Number least,
                                Number most, std::string_view kind) {
  const auto text = given.value(flag);
  if (!text) return {};
  Number number{};
  const char* const end = text->data() + text->size();
  const auto [rest, error] = std::from_chars(text->data(), end, number);
  if (error != std::errc() || rest != end || !(least <= number && number <= most)) {
    throw Error(
        fmt::format("{} cannot be '{}'. Give {} from {} to {}.", flag, *text, kind, least, most));
  }
  return number;
}

}  // namespace

std::optional<std::string> GivenFlags::value(const std::string& flag) const {
  const auto found = flags.find(flag);
  if (found == flags.end() || found->second.empty()) return {};
  return found->second.back();
}

std::vector<std::string> GivenFlags::values(const std::string& flag) const {
  return has(flag) ? flags.at(flag) : std::vector<std::string>();
}

std::vector<std::string> GivenFlags::list(const std::string& flag) const {
  std::vector<std::string> items;
  if (!has(flag)) return items;
  for (const std::string& text : flags.at(flag)) {
    std::istringstream stream(text);
    for (std::string item; std::getline(stream >> std::ws, item, ',');) {
      if (!item.empty()) items.push_back(item);
    }
  }
  if (items.empty()) throw Error(flag + " names nothing. Give one or more names, with commas.");
  return items;
}

std::optional<std::int64_t> GivenFlags::integer(const std::string& flag, std::int64_t least,
                                                std::int64_t most) const {
  return number_in(*this, flag, least, most, "a whole number");
}

std::optional<double> GivenFlags::real(const std::string& flag, double least, double most) const {
  return number_in(*this, flag, least, most, "a number");
}

std::vector<Flag> join_flags(std::initializer_list<std::vector<Flag>> groups) {
  std::vector<Flag> flags;
  for (const auto& group : groups) flags.insert(flags.end(), group.begin(), group.end());
  return flags;
}

}  // namespace rngaudit::audit
