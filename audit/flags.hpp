#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

// Options by name, and as text: the form that a command line and a campaign's plan share.
namespace rngaudit::audit {

struct Flag {
  std::string name;        // "--battery"
  std::string value_name;  // "NAME"; empty for a switch.
  std::string help;
  std::string short_name;  // "-b"; may be empty.
  bool repeatable = false;
};

// Several groups of flags as one list.
std::vector<Flag> join_flags(std::initializer_list<std::vector<Flag>> groups);

// By long name, such as "--max-bytes", and only those given. A switch may have no values.
using FlagValues = std::map<std::string, std::vector<std::string>>;

struct GivenFlags {
  FlagValues flags;

  bool has(const std::string& flag) const { return flags.contains(flag); }
  std::optional<std::string> value(const std::string& flag) const;
  // Every value of a repeatable flag: whole, and split at commas.
  std::vector<std::string> values(const std::string& flag) const;
  std::vector<std::string> list(const std::string& flag) const;
  // These two throw Error for anything but a number in least..most.
  std::optional<std::int64_t> integer(const std::string& flag, std::int64_t least,
                                      std::int64_t most) const;
  std::optional<double> real(const std::string& flag, double least, double most) const;
};

}  // namespace rngaudit::audit
