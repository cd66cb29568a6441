#include "input/text/json_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "engines/note_kinds.hpp"
#include "input/text/cells.hpp"
#include "input/text/column_names.hpp"
#include "input/text/json_scanner.hpp"
#include "input/text/text_reader.hpp"
#include "support/error.hpp"

namespace rngaudit::input {
namespace {

// A key with no more numbers than this, beside a longer one, holds settings.
constexpr std::size_t kMostSettings = 16;

// A key that has only null or NaN is there too, without numbers.
using NumbersByPath = std::map<std::string, std::vector<double>>;

NumbersByPath survey_json(std::string_view sample) {
  constexpr std::size_t kMostPaths = 1024;
  NumbersByPath numbers;
  JsonScanner scanner(1);
  while (numbers.size() < kMostPaths &&
         scanner.next(sample, false) == JsonScanner::Event::kScalar) {
    if (const auto number = parse_plain_cell(scanner.scalar(), {})) {
      numbers[scanner.path()].push_back(engines::to_double(*number));
    } else if (is_missing_value(scanner.scalar())) {
      numbers.try_emplace(scanner.path());
    }
  }
  return numbers;
}

std::string choose_json_path(const NumbersByPath& numbers, const std::string& name) {
  std::size_t longest = 0;
  for (const auto& [path, values] : numbers) longest = std::max(longest, values.size());
  std::vector<std::string> data;
  std::vector<std::string> indices;
  const std::string* empty_key = nullptr;
  for (const auto& [path, values] : numbers) {
    if (values.empty()) {
      empty_key = &path;
      continue;
    }
    if (values.size() + 1 < longest && values.size() <= kMostSettings) continue;
    if (values.size() == 1 && longest > 1) continue;
    (is_index_column(values, true) ? indices : data).push_back(path);
  }
  if (data.empty() && !indices.empty() && empty_key != nullptr) {
    throw Error(say(
        "{} has no values under the key {}, and its only numbers count the records. Check how it "
        "was written; to test those numbers, give --column {}.",
        disclosed(name), quoted_text(*empty_key), quoted_text(indices[0])));
  }
  if (data.empty()) data = indices;
  if (data.size() == 1) return data[0];
  if (data.empty()) {
    throw Error(disclosed(fmt::format(
        "{} has no numbers near its start. Name the key that holds them with --column.", name)));
  }
  std::vector<Text> keys(data.size());
  std::ranges::transform(data, keys.begin(), quoted_text);
  throw Error(say("{} has numbers under several keys: {}. Choose one with --column NAME.",
                  disclosed(name), list_choices(keys)));
}

class JsonReader final : public TextReader {
 public:
  // `known` are the paths that were weighed when `wanted` was chosen for the user.
  JsonReader(engines::ByteReader reader, const Line& start, std::string wanted,
             std::optional<NumbersByPath> known)
      : TextReader(std::move(reader), start),
        scanner_(start.number),
        wanted_(std::move(wanted)),
        known_(std::move(known)) {}

 private:
  void scan(std::span<engines::Number> numbers, std::size_t& count) override {
    while (count < numbers.size()) {
      std::string_view text = reader_.window();
      const JsonScanner::Event event = scanner_.next(text, reader_.ended());
      reader_.consume(reader_.window().size() - text.size());
      line_ = scanner_.line();
      if (event == JsonScanner::Event::kNeedsMore) return;
      if (event == JsonScanner::Event::kMismatch) refuse("a bracket closes what was not opened.");
      if (event == JsonScanner::Event::kTooDeep) {
        refuse(
            disclosed(fmt::format("the JSON is nested beyond the limit of {}.", kDeepestNesting)));
      }
      if (std::exchange(path_version_, scanner_.path_version()) != scanner_.path_version()) {
        follow_path();
      }
      if (!selected_) {
        pass_over();
        continue;
      }
      const auto number = parse_plain_cell(scanner_.scalar(), {});
      if (!number) refuse_value(scanner_.scalar());
      numbers[count] = *number;
      numbers[count++].place = line_;
    }
  }

  // The user may name the last key alone; the first path that ends so is then the one.
  void follow_path() {
    const std::string& path = scanner_.path();
    if (!known_ && !found_ && path.ends_with("." + wanted_)) wanted_ = path;
    selected_ = path == wanted_;
    found_ = found_ || selected_;
    if (!selected_ && path != other_path_) {
      other_path_ = path;
      other_numbers_ = 0;
    }
  }

  // A second long array may start beyond the sample. Choosing the first would be a guess.
  void pass_over() {
    if (!known_) return;
    const auto weighed = known_->find(other_path_);
    if (weighed != known_->end() && !weighed->second.empty()) return;
    if (!parse_plain_cell(scanner_.scalar(), {})) return;
    if (++other_numbers_ <= kMostSettings) return;
    refuse(say("there are numbers under {} as well as {}. Choose one with --column NAME.",
               quoted_text(other_path_), quoted_text(wanted_)));
  }

  void finish() override {
    if (scanner_.is_open() || !reader_.window().empty()) {
      refuse("the JSON is never closed. Check that it was written whole.");
    }
    if (!found_)
      refuse(
          disclosed(fmt::format("the JSON has no key {}. Check --column.", quoted_name(wanted_))));
  }

  JsonScanner scanner_;
  std::string wanted_;
  std::optional<NumbersByPath> known_;
  std::uint64_t path_version_ = 0;
  bool selected_ = false;
  bool found_ = false;
  std::string other_path_;
  std::size_t other_numbers_ = 0;
};

}  // namespace

bool starts_json_object(std::string_view text) {
  const std::size_t brace = text.find_first_not_of(" \t\r\n[");
  if (brace == text.npos || text[brace] != '{') return false;
  const std::size_t key = text.find_first_not_of(" \t\r\n", brace + 1);
  return key != text.npos && (is_among(text[key], "\"'") || is_letter(text[key]));
}

std::unique_ptr<engines::NumberReader> read_json(engines::ByteReader reader, const Line& start,
                                                 std::string_view sample,
                                                 const InputRequest& request,
                                                 engines::SourceInfo& info) {
  std::optional<NumbersByPath> known;
  if (!request.options.column) known = survey_json(sample);
  const std::string path =
      known ? choose_json_path(*known, reader.name()) : *request.options.column;
  info.traits.infer(engines::Trait::kColumn);
  info.notes.push_back({notes::kJsonKey, {{"key", quotable(path)}}});
  return std::make_unique<JsonReader>(std::move(reader), start, path, std::move(known));
}

}  // namespace rngaudit::input
