#include <gmock/gmock.h>
#include <rapidcheck.h>

#include <array>
#include <cstdlib>
#include <random>

#include "audit/source/open_source.hpp"
#include "engines/reseedable.hpp"
#include "support/error.hpp"
#include "tests/support/layer_names.hpp"

namespace rngaudit {
namespace {

using Kind = SourceSpec::Kind;

TEST(SourceSpec, TellsEachKindAndItsPath) {
  const std::vector<std::tuple<std::string, Kind, std::string>> cases = {
      {"pcg32", Kind::kEngine, ""},
      {"lcg:a=5,c=3,m=8", Kind::kEngine, ""},
      {"rng.hpp:ns::Engine", Kind::kCode, "rng.hpp"},
      {"<random>:std::mt19937", Kind::kCode, "<random>"},
      {"plugin:a:b.so", Kind::kPlugin, "a:b.so"},
      {"exec:tcc -run rng.c", Kind::kCommand, ""},
      {"file:pcg32", Kind::kFile, "pcg32"},
      {"file:rng.c", Kind::kFile, "rng.c"},
      {"file:-", Kind::kFile, "-"},
      {"run 12:30.txt", Kind::kFile, "run 12:30.txt"},
      {"stdin24", Kind::kFile, "stdin24"},
      {"-", Kind::kStandardInput, ""},
      {"stdin16", Kind::kStandardInput, ""}};
  for (const auto& [text, kind, path] : cases) {
    const SourceSpec spec(text);
    EXPECT_EQ(spec.kind, kind) << text;
    EXPECT_EQ(spec.path, path) << text;
  }
  EXPECT_EQ(SourceSpec("rng.hpp:ns::Engine").symbol, "ns::Engine");
  EXPECT_EQ(SourceSpec("stdin16").word_bytes, 2);
}

TEST(SourceSpec, KnowsACommandsWordsAndSeed) {
  const SourceSpec spec("exec:python3 'my rng.py' --seed={seed}");
  EXPECT_THAT(spec.command_words(),
              ::testing::ElementsAre("python3", "my rng.py", "--seed={seed}"));
  EXPECT_TRUE(spec.is_seeded_command());
  EXPECT_FALSE(SourceSpec("exec:./rng").is_seeded_command());
  EXPECT_FALSE(SourceSpec("{seed}.txt").is_seeded_command());
  EXPECT_THAT(SourceSpec("exec:python3 rng.py").possible_files(), ::testing::Contains("rng.py"));
}

TEST(SourceSpec, ListsItsPathAmongItsFiles) {
  EXPECT_TRUE(rc::check([](const std::string& name) {
    for (const std::string& text :
         {"./" + name, "file:" + name, "plugin:" + name, "./" + name + ".c:next"}) {
      const SourceSpec spec(text);
      RC_ASSERT(std::ranges::count(spec.possible_files(), spec.path) > 0);
    }
  }));
}

TEST(OpenNumbers, KeepsValuesAndResolutions) {
  OpenedNumbers opened = open_numbers("exec:printf 'x\\n-1.250\\n3e2\\n'");
  std::array<Number, 4> numbers;
  ASSERT_EQ(opened.reader->read(numbers, {}), 2U);
  EXPECT_EQ(to_double(numbers[0]), -1.25);
  EXPECT_EQ(numbers[0].exponent, -3);
  EXPECT_EQ(numbers[1].exponent, 2);
  EXPECT_THAT(opened.reader->locate(numbers[1].place).text(), ::testing::EndsWith("line 3"));
  EXPECT_THROW(open_numbers("pcg32"), Error);
}

TEST(Reseedable, ACommandIsReadAsItsFirstRunWas) {
  const auto source = open_source("exec:echo 3 -5 9 {seed}", {.seed = "4"});
  std::array<std::uint64_t, 8> offsets{};
  ASSERT_TRUE(dynamic_cast<Reseedable&>(*source).read_first_values(std::array<Int128, 2>{-2, 7},
                                                                   offsets, {}));
  const auto low = static_cast<std::int64_t>(source->info().domain.low);
  EXPECT_EQ(static_cast<std::int64_t>(offsets[3]) + low, -2);
  EXPECT_EQ(static_cast<std::int64_t>(offsets[7]) + low, 7);
}

TEST(SlowReseedable, AHeaderGivesEachSeedsStreamAndKeepsItsOwn) {
  setenv("XDG_CACHE_HOME", "/dev/null/none", 1);
  const auto source = open_source("<random>:std::minstd_rand");
  unsetenv("XDG_CACHE_HOME");
  // Many seeds in a request, and one seed over many requests.
  for (const auto& [seed_count, each] : {std::pair(30000, 3), std::pair(3, 40000)}) {
    std::vector<Int128> seeds;
    std::vector<std::uint64_t> expected;
    for (int seed = 1; seed <= seed_count; ++seed) {
      seeds.push_back(seed);
      std::minstd_rand engine(seed);
      for (int i = 0; i < each; ++i) expected.push_back(engine() - 1);
    }
    std::vector<std::uint64_t> values(expected.size());
    ASSERT_TRUE(dynamic_cast<Reseedable&>(*source).read_first_values(seeds, values, {}));
    EXPECT_TRUE(values == expected);
  }
  std::array<std::uint64_t, 1> first{};
  read_values(*source, first);
  EXPECT_EQ(first[0], 48271U - 1);
}

}  // namespace
}  // namespace rngaudit
