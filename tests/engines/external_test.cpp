#include <gmock/gmock.h>
#include <rapidcheck.h>

#include "engines/external/build_cache.hpp"
#include "engines/external/shell_words.hpp"
#include "tests/support/layer_names.hpp"

namespace rngaudit {
namespace {

TEST(ShellWords, UndoQuoting) {
  EXPECT_TRUE(rc::check([](const std::vector<std::string>& words) {
    std::string command;
    for (const std::string& word : words) {
      command += " '";
      for (const char letter : word) command += letter == '\'' ? "'\\''" : std::string(1, letter);
      command += "'";
    }
    RC_ASSERT(static_cast<bool>(split_shell_words(command, "it") == words));
  }));
}

TEST(BuildCache, ReadsMakeRules) {
  EXPECT_THAT(parse_dependencies("library: a.c b\\ c.h \\\n d$$\\#.h\nlibrary: e.c\n"),
              ::testing::ElementsAre("a.c", "b c.h", "d$#.h", "e.c"));
}

}  // namespace
}  // namespace rngaudit
