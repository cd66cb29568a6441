#include "support/note.hpp"

#include <gtest/gtest.h>

#include "support/error.hpp"

namespace rngaudit {
namespace {

TEST(Note, FillsInItsWordsAndHidesWhatIsNotDisclosed) {
  constexpr NoteKind kKind{"sample",
                           "{count:,} in {size:size}, {runs:#run}, {part:.1f}: '{cell}'."};
  const Note note(kKind, {{"count", disclosed(12345)},
                          {"size", disclosed(2048)},
                          {"runs", disclosed(1)},
                          {"part", disclosed(0.26)},
                          {"cell", std::string("{key}")}});
  EXPECT_TRUE(note.is(kKind));
  EXPECT_EQ(note.words(Secrecy::kShowValues), "12,345 in 2 KiB, 1 run, 0.3: '{key}'.");
  EXPECT_EQ(note.words(Secrecy::kHideValues), "12,345 in 2 KiB, 1 run, 0.3: '[hidden]'.");
}

TEST(Note, ChoosesClausesByItsValues) {
  constexpr NoteKind kKind{"choice", "a{first?{second?, {second}|b}|c}{second?!}"};
  const auto words = [&](std::vector<NoteValue> values) {
    return Note(kKind, std::move(values)).words(Secrecy::kShowValues);
  };
  EXPECT_EQ(words({}), "ac");
  EXPECT_EQ(words({{"first", false}, {"second", ""}}), "ac");
  EXPECT_EQ(words({{"first", true}, {"second", disclosed(0)}}), "ab");
  EXPECT_EQ(words({{"first", true}, {"second", disclosed(7)}}), "a, 7!");
  EXPECT_THROW(Note(NoteKind{"lacking", "{line}"}), std::logic_error);
}

TEST(Error, KeepsItsPartsApartAndHidesOnlyTheValue) {
  Error error({"'dice.txt'", FaultPlace::Unit::kLine, 1200}, say("{} is no die.", 77), "77");
  EXPECT_STREQ(error.what(), "'dice.txt', line 1200: 77 is no die.");
  EXPECT_EQ(error.fault().excerpt, "77");
  error.hide_values("Look.");
  EXPECT_STREQ(error.what(), "'dice.txt', line 1200: [hidden] is no die. Look.");
  EXPECT_EQ(error.fault().excerpt, "");
}

TEST(Error, APlainStringIsHiddenOnlyIfDataWasBeingRead) {
  Error of_flag(std::string("--bits cannot be 77."));
  of_flag.hide_values("Look.");
  EXPECT_STREQ(of_flag.what(), "--bits cannot be 77.");
  try {
    reading_data([] { throw Error(std::string("77 is no die.")); });
    FAIL();
  } catch (Error& of_data) {
    EXPECT_STREQ(of_data.what(), "77 is no die.");
    of_data.hide_values("");
    EXPECT_STREQ(of_data.what(), "the source cannot be read or tested.");
  }
}

}  // namespace
}  // namespace rngaudit
