#pragma once

#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

#include "support/text.hpp"

namespace rngaudit::inline support {

// Where in an input something is wrong.
struct FaultPlace {
  enum class Unit { kByte, kLine, kValue, kSample };  // Bytes count from 0, and the others from 1.

  std::string input;  // As messages name it: "'dice.txt'", "standard input".
  Unit unit = Unit::kLine;
  std::uint64_t number = 0;

  // "'dice.txt', line 12". A byte is left for the problem to name, with the word that it is in.
  std::string text() const;
};

// What an Error is about.
struct Fault {
  enum class Kind { kOther, kGenerator, kDoubtfulReading };

  Kind kind = Kind::kOther;
  std::string context;  // "with the seed 7"; mostly empty.
  std::optional<FaultPlace> place;
  Text problem;         // The cause and the cure.
  std::string excerpt;  // What stands at the place, if the problem quotes that.

  std::string message() const;

  // Takes out all that may be a value. If there was any, `advice` says how to see it.
  void hide_values(std::string_view advice);
};

// Something the user can put right: bad usage, configuration or input, or a generator that broke
// down. The message names the cause and the cure.
class Error : public std::runtime_error {
 public:
  explicit Error(const char* problem) : Error(Text(problem)) {}

  // Shown as it is, unless it is thrown while a source's data is read: see `reading_data`.
  explicit Error(const std::string& problem);

  explicit Error(Text problem) : Error(Fault{.problem = std::move(problem)}) {}
  Error(FaultPlace place, Text problem, std::string_view excerpt = {});
  explicit Error(Fault fault);

  const Fault& fault() const { return fault_; }

  // From now on, a problem that came as a plain string counts as a value of the source.
  void guard();

  // As Fault::hide_values. It also changes what().
  void hide_values(std::string_view advice);

 private:
  Fault fault_;
  bool is_plain_string_ = false;
};

// Returns what `work` does. Its errors may quote anything, so each is hidden with the values
// unless it was made from a Text, which knows what may be shown.
template <class Work>
auto reading_data(const Work& work) {
  try {
    return work();
  } catch (Error& error) {
    error.guard();
    throw;
  }
}

}  // namespace rngaudit::inline support
