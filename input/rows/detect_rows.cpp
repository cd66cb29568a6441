#include "input/rows/detect_rows.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engines/note_kinds.hpp"
#include "input/rows/row_layout.hpp"
#include "input/text/column_names.hpp"
#include "input/text/wrapped_dump.hpp"
#include "support/error.hpp"
#include "support/key_spelling.hpp"

namespace rngaudit::input {
namespace {

// Items and alphabets are inferred from this much.
constexpr std::size_t kRowSampleBytes = std::size_t{1} << 20;
// So many show whether there are any rows.
constexpr std::size_t kJudgedRecords = 512;

// The ways in which one sample may hold rows, tried from the plainest on.
class RowSearch {
 public:
  RowSearch(std::string_view sample, const RowRequest& request, std::size_t most_records)
      : sample_(sample),
        request_(request),
        most_records_(most_records),
        lines_(records(Framing::kLines)) {}

  std::size_t line_count() const { return lines_.size(); }

  std::optional<RowLayout> find() const {
    std::vector<RowTable> tables;
    if (!lines_.empty()) {
      for (const char delimiter : delimiters_of(lines_))
        tables.push_back(make_row_table(lines_, Framing::kLines, delimiter));
      tables.push_back(make_row_table(lines_, Framing::kLines, kWholeLine));
    }
    std::optional<RowLayout> layout;
    if (request_.allows(engines::Kind::kCounts)) layout = counts(tables);
    if (!layout &&
        (request_.allows(engines::Kind::kShuffles) || request_.allows(engines::Kind::kDraws)))
      layout = dealt(tables);
    if (!layout &&
        (request_.allows(engines::Kind::kSymbols) || request_.allows(engines::Kind::kTokens)))
      layout = single_items(tables);
    return layout;
  }

 private:
  std::vector<Record> records(Framing framing) const {
    return sample_records(sample_, request_.is_whole, framing, most_records_);
  }

  std::optional<RowLayout> counts(const std::vector<RowTable>& tables) const {
    // {"H": 520, "T": 480}, or Python's Counter({...}).
    const std::size_t open = sample_.find('{');
    if (request_.is_whole && open <= 8 && open == sample_.rfind('{') &&
        sample_.find('[') == sample_.npos) {
      std::vector<Record> pairs = sample_records(sample_.substr(open + 1), true, Framing::kCommas);
      std::erase_if(pairs, [](const Record& pair) { return trimmed(pair.text, "})").empty(); });
      if (pairs.empty()) return {};
      RowTable table = make_row_table(pairs, Framing::kCommas, kAnySeparator);
      table.header = {"outcome", "count"};
      const bool may_be_values = !request_.kind && table.rows.size() >= kFewestValues &&
                                 sample_.substr(0, open).find("Counter") == sample_.npos;
      if (table.width != 2 || !table.headings.empty() || may_be_values) return {};
      return find_counts(table, request_);
    }
    return tables.empty() ? std::nullopt : find_counts(tables.front(), request_);
  }

  std::optional<RowLayout> dealt(const std::vector<RowTable>& tables) const {
    const std::vector<Record> lists = records(Framing::kLists);
    if (lists.size() > 1 && !request_.column) {
      const std::vector<char> delimiters = delimiters_of(lists);
      if (!delimiters.empty()) {
        const RowTable table = make_row_table(lists, Framing::kLists, delimiters.front());
        if (auto layout = find_shuffles_or_draws(table, request_)) return layout;
      }
    }
    if (tables.empty()) return {};
    // "Deck 7: 3, 1, 2". In a table with a header, the cells are as they stand.
    const RowTable& table = tables.front();
    const std::string_view start = table.rows.back()[0];
    const bool has_label = table.width > 1 && table.header.empty() && !request_.column &&
                           start.find(": ") != start.npos;
    if (!has_label) return find_shuffles_or_draws(table, request_);
    return find_shuffles_or_draws(make_row_table(lines_, Framing::kLines, kAnySeparator), request_);
  }

  std::optional<RowLayout> in_column(const RowTable& table, std::size_t column) const {
    // A range says how many symbols there are, and means nothing for tokens.
    if (request_.allows(engines::Kind::kTokens) && !request_.range) {
      if (auto layout = find_tokens(table, column, request_)) return layout;
    }
    if (!request_.allows(engines::Kind::kSymbols)) return {};
    return find_symbols(table, column, request_);
  }

  // Many items to a line, all of one kind.
  std::optional<RowLayout> in_list(Framing framing) const {
    const std::vector<Record> start =
        sample_records(sample_, request_.is_whole, framing, kJudgedRecords);
    if (start.empty() ||
        (!request_.kind && !is_plain_item(make_row_table(start, framing, kWholeLine))))
      return {};
    return in_column(make_row_table(records(framing), framing, kWholeLine), 0);
  }

  // HTTHHT... or ACGT..., however the lines fall.
  bool has_letters_run_together() const {
    constexpr std::size_t kMostLetters = 8;
    const std::string_view text = sample_.substr(sample_.size() / 2, 4096);
    std::string letters;
    for (const char letter : text) {
      if (!is_among(letter, "\r\n") && letters.find(letter) == letters.npos) letters += letter;
    }
    const bool is_long = lines_.empty() || lines_[lines_.size() / 2].text.size() >= 40;
    return is_long && letters.size() <= kMostLetters && std::ranges::all_of(letters, is_letter) &&
           request_.allows(engines::Kind::kSymbols);
  }

  // Whether the columns have no names, and hold the same kind of thing.
  static bool is_one_list(const RowTable& table) {
    if (!table.header.empty() || table.width < 2) return false;
    if (table.rows.size() < 8) return table.width >= 8;
    if (table.columns_with(RowTable::Role::kText).size() < table.width) return false;
    Cells both = table.column(0);
    const Cells last = table.column(table.width - 1);
    const std::size_t apart = count_distinct(both) + count_distinct(last);
    both.insert(both.end(), last.begin(), last.end());
    // Symbols come again in another column. Tokens never do, but they have one length.
    return count_distinct(both) < apart ||
           (2 * apart > both.size() && both.front().size() == both.back().size());
  }

  std::optional<RowLayout> single_items(const std::vector<RowTable>& tables) const {
    if (has_letters_run_together()) return in_list(Framing::kCharacters);
    const bool is_one_array = trimmed(sample_, " \t\r\n").starts_with('[') &&
                              sample_.find("\":") == sample_.npos &&
                              sample_.find(']') >= sample_.rfind(']') && !request_.column;
    if (tables.empty() || is_one_array)
      return in_list(sample_.find(',') != sample_.npos ? Framing::kCommas : Framing::kWords);
    const RowTable& table = tables.front();
    if (request_.column && request_.column != "all") {
      const std::vector<std::size_t> columns = table.find(*request_.column);
      if (columns.size() != 1) return {};
      if (!request_.kind && table.roles[columns[0]] != RowTable::Role::kText) return {};
      return in_column(table, columns[0]);
    }
    if (table.width > 1 && (is_one_list(table) || request_.column) &&
        is_among(table.delimiter, " \t,;")) {
      return in_list(is_among(table.delimiter, ",;") ? Framing::kCommas : Framing::kWords);
    }
    std::vector<std::size_t> columns = table.columns_with(RowTable::Role::kText);
    const std::vector<std::size_t> numbers = table.columns_with(RowTable::Role::kNumbers);
    if (!numbers.empty() && !request_.kind) return {};
    if (columns.empty()) columns = numbers;
    if (columns.empty() && table.width == 1) columns = {0};
    if (columns.empty()) return only_constant(table);
    // The words of "Ace of Spades" are one symbol.
    if (columns.size() > 1 && table.delimiter == kBlankRuns && table.header.empty() &&
        table.columns_with(RowTable::Role::kIndex).empty()) {
      if (auto layout = in_column(tables.back(), 0)) return layout;
    }
    if (table.width == 1 && !request_.kind && !is_plain_item(table)) return {};
    if (const auto framing = table.width == 1 ? uneven_list(table) : std::nullopt)
      return in_list(*framing);
    std::optional<RowLayout> layout;
    std::vector<Text> candidates;
    for (const std::size_t column : columns) {
      auto found = in_column(table, column);
      if (!found) continue;
      candidates.push_back(table.describe(column));
      layout = std::move(found);
    }
    if (candidates.size() > 1) ask_for_column(request_.name, candidates);
    return layout;
  }

  // Lines of any length, which mostly differ although they are made of few words.
  std::optional<Framing> uneven_list(const RowTable& lines) const {
    constexpr std::size_t kMostWords = 64;
    const Framing framing = sample_.find(',') != sample_.npos ? Framing::kCommas : Framing::kWords;
    Cells words;
    for (const Record& word : records(framing)) words.push_back(word.text);
    const bool is_list = 2 * words.size() > 3 * lines.rows.size() &&
                         count_distinct(words) <= kMostWords &&
                         count_distinct(lines.column(0)) > 2 * count_distinct(words);
    return is_list && request_.allows(engines::Kind::kSymbols) &&
                   10 * count_distinct(lines.column(0)) > lines.rows.size()
               ? std::optional(framing)
               : std::nullopt;
  }

  // A counter beside a coin that always falls alike is no reason to test the counter.
  std::optional<RowLayout> only_constant(const RowTable& table) const {
    // A column without values is an error, which the reader of values reports.
    for (const std::size_t column : table.columns_with(RowTable::Role::kConstant)) {
      if (table.rows[0][column].empty() || is_missing_value(table.rows[0][column])) return {};
    }
    const std::size_t last = table.width - 1;
    if (table.roles[last] != RowTable::Role::kConstant || table.header.empty() ||
        std::ranges::any_of(table.rows[0][last], is_digit)) {
      return {};
    }
    return in_column(table, last);
  }

  // Lines with no delimiter in common may still be a log, a list, or numbers among messages.
  static bool is_plain_item(const RowTable& table) {
    const auto is_listed = [](const Cells& row) {
      const std::size_t blank = row[0].find_first_of(" \t");
      return blank != row[0].npos && std::ranges::any_of(row[0].substr(blank), is_digit);
    };
    const auto is_number = [](const Cells& row) {
      return is_numeral(row[0]) && std::ranges::any_of(row[0], is_digit) &&
             std::ranges::none_of(row[0], is_letter);
    };
    const auto rows = std::ssize(table.rows);
    if (table.roles[0] == RowTable::Role::kIndex || table.roles[0] == RowTable::Role::kNumbers)
      return false;
    if (table.roles[0] == RowTable::Role::kConstant && is_numeral(table.rows[0][0])) return false;
    return 10 * std::ranges::count_if(table.rows, is_listed) < rows &&
           3 * std::ranges::count_if(table.rows, is_number) < rows;
  }

  std::string_view sample_;
  const RowRequest& request_;
  std::size_t most_records_;
  std::vector<Record> lines_;
};

bool only_values_suit(const InputRequest& request) {
  const engines::SourceOptions& options = request.options;
  const bool has_own_format = request.format && request.format->name != "csv" &&
                              request.format->name != "json" && request.format->name != "dec";
  return has_own_format || options.bits || options.step || options.endian || options.decimal ||
         request.wants_reals;
}

[[noreturn]] void refuse_kind(engines::Kind kind, const std::string& name) {
  constexpr std::array kWanted = {
      "",
      "one symbol in each row, or a list of them",
      "a row for each outcome, with its name and a whole number",
      "one row for each shuffle, each with all of the same items, at most 65,535",
      "one row for each draw, each with equally many different items, of at most 65,535",
      "one token in each row"};
  throw Error(disclosed(
      fmt::format("{} does not hold {}. It needs {}; in a table, --column says where.", name,
                  engines::kind_name(kind), kWanted.at(static_cast<std::size_t>(kind)))));
}

// Most texts hold values, which their start shows at little cost.
bool may_hold_rows(std::string_view start, const RowRequest& request) {
  constexpr std::size_t kFewestLines = 32;
  try {
    const RowSearch search(start, request, kJudgedRecords);
    return search.find() || (!request.is_whole && search.line_count() < kFewestLines);
  } catch (const Error&) {
    return true;
  }
}

}  // namespace

RowLayout layout_of(const RowTable& table, std::vector<std::size_t> columns) {
  RowLayout layout{.framing = table.framing,
                   .first = table.first,
                   .delimiter = table.delimiter,
                   .cells = table.width,
                   .columns = std::move(columns)};
  if (!table.headings.empty()) {
    const Record& last = table.headings.back();
    layout.header = last.text;
    layout.notes.push_back(headings_note({"", table.headings[0].line}, {last.text, last.line}));
  }
  if (layout.columns.size() == table.width) return layout;
  const std::size_t first = layout.columns.front(), last = layout.columns.back();
  const auto name = [&](std::size_t column) {
    return quotable(table.name_of(column).value_or(""));
  };
  layout.notes.push_back(layout.columns.size() == 1
                             ? column_note(first, table.name_of(first))
                             : Note(notes::kColumns, {{"count", disclosed(layout.columns.size())},
                                                      {"first", disclosed(first + 1)},
                                                      {"first_name", name(first)},
                                                      {"last", disclosed(last + 1)},
                                                      {"last_name", name(last)}}));
  return layout;
}

std::unique_ptr<engines::RowReader> open_rows(Input& input) {
  const InputRequest& asked = input.request;
  if (asked.kind == engines::Kind::kValues || asked.wants_numbers || asked.is_repeat)
    return nullptr;
  if (only_values_suit(asked)) {
    if (!asked.kind) return nullptr;
    throw Error(disclosed(fmt::format(
        "--as {} does not go with --format, --bits, --step, --endian, --decimal or a range of "
        "reals. Leave those out.",
        engines::kind_name(*asked.kind))));
  }
  const std::string name = input.reader.name();
  const auto is_whole = [&](std::string_view sample) {
    return input.reader.ended() && sample.size() == input.reader.window().size();
  };
  RowRequest request{name,
                     asked.kind,
                     asked.domain,
                     asked.options.column,
                     is_whole(input.sample),
                     ends_as_wrapped_dump(input.reader)};
  if (!asked.kind && !may_hold_rows(input.sample, request)) return nullptr;

  const std::string_view sample = input.reader.peek(kRowSampleBytes, asked.options.cancelled);
  request.is_whole = is_whole(sample);
  request.ends_as_dump = ends_as_wrapped_dump(input.reader);
  std::optional<RowLayout> layout = RowSearch(sample, request, SIZE_MAX).find();
  if (!layout) {
    if (asked.kind) refuse_kind(*asked.kind, name);
    return nullptr;
  }
  input.info.format =
      layout->format.empty() ? engines::kind_name(layout->shape.kind) : layout->format;
  input.add_notes(layout->notes);
  // A stuck token looks like a symbol, and beside a fixed word like an item of a shuffle.
  const engines::RowShape& shape = layout->shape;
  if (!asked.kind && shape.kind != engines::Kind::kTokens &&
      (layout->may_be_tokens || std::ranges::any_of(shape.names(), holds_a_key))) {
    input.info.may_hold_tokens = true;
    input.info.notes.push_back(
        {notes::kMayBeTokens, {{"kind", disclosed(std::string(engines::kind_name(shape.kind)))}}});
  }
  engines::Traits& traits = input.info.traits;
  traits.drop(engines::Trait::kRange);  // For rows, --range states the items.
  asked.domain ? traits.declare(engines::Trait::kItems) : traits.infer(engines::Trait::kItems);
  if (layout->columns.size() < layout->cells) traits.infer(engines::Trait::kColumn);
  return read_rows(std::move(input.reader), std::move(*layout), request.is_whole);
}

}  // namespace rngaudit::input
