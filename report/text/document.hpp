#pragma once

#include <string>
#include <variant>
#include <vector>

// What a report says, apart from how it looks. All text is plain, and each renderer escapes it.
namespace rngaudit::doc {

// Colour only ever repeats what the words say.
enum class Tone { kPlain, kGood, kWarning, kBad, kMuted };

struct Text {
  std::string text;
  Tone tone = Tone::kPlain;
};

// The answer, in a word and a sentence.
struct Banner {
  Text word;
  std::string sentence;
};

struct Heading {
  std::string text;
};

// Sentences that belong together, one a line.
struct Lines {
  std::vector<std::string> lines;
};

// A labelled point, such as a finding.
struct Item {
  Text label;
  std::string title;
  std::vector<std::string> lines;
};

// Pairs of a name and a value.
struct Facts {
  std::vector<std::pair<std::string, std::string>> pairs;
};

struct Column {
  std::string title;
  bool numeric = false;
};

struct Table {
  std::vector<Column> columns;
  std::vector<std::vector<Text>> rows;  // Each as long as `columns`.
  std::string folded_as;                // When set, Markdown hides the table behind this summary.
};

using Block = std::variant<Banner, Heading, Lines, Item, Facts, Table>;
using Document = std::vector<Block>;

inline void append(Document& document, const Document& more) {
  document.insert(document.end(), more.begin(), more.end());
}

// Lines are never wrapped, so that a finding can be searched for.
std::string to_terminal(const Document& document, bool colour);

}  // namespace rngaudit::doc
