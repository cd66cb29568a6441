// For libFuzzer: every parser of inputs, commands and ranges. Run it with scripts/fuzz.
#include <cstdlib>

#include "engines/declared_domain.hpp"
#include "engines/external/shell_words.hpp"
#include "tests/support/input_harness.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  if (!rngaudit::testing::reads_consistently(bytes)) std::abort();
  try {
    if (size % 2 == 0) {
      rngaudit::engines::split_shell_words(bytes, "the command");
    } else {
      rngaudit::engines::declared_domain({.range = std::string(bytes)});
    }
  } catch (const rngaudit::Error&) {
    // A refusal is a right answer.
  }
  return 0;
}
