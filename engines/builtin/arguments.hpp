#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/big_int.hpp"

namespace rngaudit::engines {

// The "a=65539,c=0,m=2^31" of an engine's spec. Every member throws Error on bad input.
class EngineArguments {
 public:
  // `usage` is an example of a whole spec, and `keys` are the parameters that the engine takes.
  // A key such as "a#" stands for a1, a2, a3 and so on.
  EngineArguments(std::string engine, std::string_view text, const std::vector<std::string>& keys,
                  std::string usage);

  bool has(const std::string& key) const { return values_.contains(key); }

  // Without a fallback the parameter is required.
  BigInt number(const std::string& key, const BigInt& least, const BigInt& most,
                const std::optional<BigInt>& fallback = {}) const;
  int small(const std::string& key, int least, int most, std::optional<int> fallback = {}) const;
  BigInt modulus(const std::string& key) const { return number(key, 2, power_of_two(128)); }

  // Any whole number, reduced by the modulus.
  BigInt coefficient(const std::string& key, const BigInt& modulus,
                     const std::optional<BigInt>& fallback = {}) const;

  // The index of the value in `words`; 0 when it is absent.
  std::size_t choice(const std::string& key, const std::vector<std::string>& words) const;

  // The highest N for which `stem`N is given, and at least 1.
  int highest_index(const std::string& stem) const;

  // Throws `problem` as an Error of this engine.
  [[noreturn]] void refuse(std::string_view problem) const;

 private:
  const std::string& required(const std::string& key) const;

  std::string engine_;
  std::string usage_;
  std::map<std::string, std::string> values_;
};

}  // namespace rngaudit::engines
