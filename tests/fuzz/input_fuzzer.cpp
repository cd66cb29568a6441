// For libFuzzer: every parser of inputs, commands and ranges. Run it with scripts/fuzz.
#include <cstdlib>

#include "engines/declared_domain.hpp"
#include "engines/external/shell_words.hpp"
#include "input/containers/worksheet.hpp"
#include "tests/support/input_harness.hpp"

namespace {

void read_as_worksheet(std::string_view bytes) {
  using namespace rngaudit;
  const auto tables = std::make_shared<CellTables>(CellTables{"ab7", {2, 3}, {false, true}});
  ByteReader sheet(
      read_worksheet({std::make_unique<testing::MemoryStream>(bytes, 61), "it"}, tables), "it");
  sheet.peek(1 << 16, {});
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  if (!rngaudit::testing::reads_consistently(bytes)) std::abort();
  try {
    if (bytes.starts_with('<')) {
      read_as_worksheet(bytes);
    } else if (size % 2 == 0) {
      rngaudit::engines::split_shell_words(bytes, "the command");
    } else {
      rngaudit::engines::declared_real_range({.range = std::string(bytes)});
      rngaudit::engines::declared_domain({.range = std::string(bytes)});
    }
  } catch (const rngaudit::Error&) {
    // A refusal is a right answer.
  }
  return 0;
}
