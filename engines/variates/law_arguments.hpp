#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace rngaudit::engines {

// The "shape=2,scale=3" of a law's spec. Every member throws Error on bad input.
class LawArguments {
 public:
  struct Entry {
    std::string key;
    double value = 0;
    bool used = false;
  };

  // A parameter's usual name, then the others that textbooks and libraries give it.
  using Names = std::vector<std::string_view>;

  // `usage` is an example of a whole spec, for messages.
  LawArguments(std::string spec, std::string usage);

  bool has(const Names& names) const;

  // Without a fallback the parameter is required.
  double number(const Names& names, double least, double most, std::optional<double> fallback = {});
  double whole(const Names& names, double least, double most, std::optional<double> fallback = {});

  // All that were given, for a table. They count as used.
  const std::vector<Entry>& take_all();

  // The spec with the parameters that were asked for so far. None may be left over.
  std::string full_spec() const;

  // Reads "2.5", "1e-3" or "1/6".
  double parse_real(std::string_view text) const;

  [[noreturn]] void refuse(std::string_view problem) const;

 private:
  std::string spec_;
  std::string usage_;
  std::vector<Entry> entries_;
  std::vector<std::string> resolved_;
};

}  // namespace rngaudit::engines
