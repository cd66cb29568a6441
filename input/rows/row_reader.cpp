#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "input/rows/row_layout.hpp"
#include "support/phrases.hpp"

namespace rngaudit::input {
namespace {

using engines::Item;

// Messages about tokens quote nothing, since a token may be a secret.
class TextRowReader final : public engines::RowReader {
 public:
  TextRowReader(engines::ByteReader reader, RowLayout layout, bool is_short)
      : layout_(std::move(layout)),
        records_(std::move(reader), layout_.framing, layout_.first),
        is_short_(is_short),
        is_dealt_(shape().kind == engines::Kind::kShuffles ||
                  shape().kind == engines::Kind::kDraws),
        holds_only_numbers_(is_dealt_ && layout_.items.low() >= 0 && layout_.bonus_items == 0 &&
                            layout_.columns.size() == layout_.cells &&
                            std::ranges::is_sorted(layout_.columns) &&
                            layout_.item_delimiter != kEachCharacter),
        row_(shape().width),
        last_seen_(layout_.items.size()) {
    if (layout_.number) fields_ = layout_.number->random_fields();
  }

  const engines::RowShape& shape() const override { return layout_.shape; }
  bool is_short() const override { return is_short_; }

  bool read(engines::RowBatch& rows, const engines::Cancelled& cancelled) override {
    while (const auto record = records_.next(cancelled)) {
      if (record->text == layout_.header) continue;
      if (!(holds_only_numbers_ && take_plain_numbers(record->text))) {
        if (is_dealt_ && starts_comment(record->text)) continue;
        if (!take_cells(record->text)) continue;
      }
      if (is_dealt_) require_different_items();
      if (shape().is_sorted && !std::ranges::is_sorted(row_)) std::ranges::sort(row_);
      rows.items.insert(rows.items.end(), row_.begin(), row_.end());
      rows.lines.push_back(record->line);
      return true;
    }
    return false;
  }

 private:
  // The usual row of numbers, at several times the speed. False for any other.
  bool take_plain_numbers(std::string_view text) {
    const auto low = static_cast<std::uint64_t>(layout_.items.low().value_or(0));
    const std::size_t items = layout_.items.size();
    const char* at = text.data();
    const char* const end = at + text.size();
    for (Item& item : row_) {
      while (at < end && (*at == ' ' || *at == ',' || *at == '\t' || *at == ';')) ++at;
      std::uint64_t number = 0;
      const std::size_t digits = at < end ? append_digits(at, number) : 0;
      if (digits == 0 || digits > 8 || number - low >= items) return false;
      item = static_cast<Item>(number - low);
      at += digits;
    }
    return at == end;
  }

  // False for a record that holds nothing but delimiters or brackets.
  bool take_cells(std::string_view text) {
    split_row(text, layout_.delimiter, cells_);
    if (cells_.empty()) return false;
    const bool are_all_tested = layout_.columns.size() == layout_.cells;
    if (cells_.size() <= std::ranges::max(layout_.columns) ||
        (cells_.size() > layout_.cells && (are_all_tested || layout_.delimiter == kBlankRuns))) {
      refuse_length(cells_.size(), layout_.cells, "cell");
    }
    if (shape().kind == engines::Kind::kTokens) {
      const std::string_view token = cells_[layout_.columns[0]];
      layout_.number ? take_number(*layout_.number, token) : take_token(token);
      return true;
    }
    if (layout_.item_delimiter == kWholeLine) {
      items_.clear();
      for (const std::size_t column : layout_.columns) items_.push_back(cells_[column]);
    } else {
      split_row(cells_[layout_.columns[0]], layout_.item_delimiter, items_);
    }
    const std::size_t usual = row_.size() + layout_.bonus_items;
    if (items_.size() != usual) refuse_length(items_.size(), usual, "item");
    for (std::size_t place = 0; place < row_.size(); ++place) {
      const auto item = layout_.items.find(items_[place]);
      if (!item) refuse_item(items_[place]);
      row_[place] = *item;
    }
    return true;
  }

  void take_token(std::string_view token) {
    const TokenPattern& pattern = layout_.pattern;
    if (shape().encode_bytes && token.ends_with('=') && pattern.positions.back().fixed != "=")
      token = token.substr(0, token.find('='));
    std::size_t place = 0;
    std::size_t position = 0;
    for (; !token.empty() && position < pattern.positions.size(); ++position) {
      const TokenPattern::Position& here = pattern.positions[position];
      const std::string_view letter = first_character(token);
      token.remove_prefix(letter.size());
      if (!here.alphabet) {
        if (!here.fixed.empty() && letter != here.fixed) refuse_character(position);
        continue;
      }
      const TokenPattern::Alphabet& alphabet = pattern.alphabets[*here.alphabet];
      Item item = engines::kNoItem;
      if (const auto code = static_cast<unsigned char>(letter[0]); code < alphabet.ascii.size()) {
        item = alphabet.ascii[code];
      } else if (const auto found = alphabet.others.find(letter); found != alphabet.others.end()) {
        item = found->second;
      }
      if (item == engines::kNoItem) refuse_character(position);
      row_[place++] = item;
    }
    if (!token.empty() || position < pattern.shortest) {
      records_.refuse(disclosed(fmt::format(
          "the token is {} than the others. Correct or remove it, or test each length apart",
          token.empty() ? "shorter" : "longer")));
    }
    std::fill(row_.begin() + static_cast<std::ptrdiff_t>(place), row_.end(), engines::kNoItem);
  }

  void take_number(const TokenNumber& form, std::string_view token) {
    if (!form.parse(token, number_)) {
      records_.refuse(say(
          "the token is not like the others, which are {}. Correct or remove it, or test each kind "
          "of token apart",
          shape().description));
    }
    for (std::size_t place = 0; place < row_.size(); ++place)
      row_[place] = TokenNumber::value_of(number_, fields_[place]);
  }

  void require_different_items() {
    ++rows_read_;
    for (const Item item : row_) {
      if (std::exchange(last_seen_[item], rows_read_) != rows_read_) continue;
      records_.refuse(say(
          "{} comes twice, which it cannot in a {}. Mend the program that wrote it; if items may "
          "repeat, give --as values or --as symbols",
          shape().item_text(item), disclosed(engines::row_noun(shape().kind))));
    }
  }

  [[noreturn]] void refuse_length(std::size_t found, std::size_t usual,
                                  std::string_view noun) const {
    records_.refuse(
        disclosed(fmt::format("the row has {}, and the others have {}. Correct or remove it",
                              count_of(found, noun), usual)));
  }

  [[noreturn]] void refuse_item(std::string_view cell) const {
    const bool is_shuffle = shape().kind == engines::Kind::kShuffles;
    records_.refuse(
        layout_.items.low()
            ? say("{} is not one of the items {}. Correct it{}", quoted_text(cell),
                  layout_.items.range_text(),
                  is_shuffle ? "" : ", or state the right range with --range")
            : say("{} is not one of the {} items that the input starts with. Correct it{}",
                  quoted_text(cell), disclosed(layout_.items.size()),
                  is_shuffle ? "" : ", or state how many there are with --range 1..N"),
        cell);
  }

  [[noreturn]] void refuse_character(std::size_t position) const {
    records_.refuse(disclosed(fmt::format(
        "character {} of the token is not one that the other tokens have there. Correct or remove "
        "it, or test each kind of token apart",
        position + 1)));
  }

  RowLayout layout_;
  RecordReader records_;
  bool is_short_;
  bool is_dealt_;
  bool holds_only_numbers_;
  Cells cells_;
  Cells items_;
  std::vector<Item> row_;
  std::vector<TokenNumber::Field> fields_;
  TokenNumber::Limbs number_;
  std::vector<std::uint64_t> last_seen_;  // For each item, the number of the last row that had it.
  std::uint64_t rows_read_ = 0;
};

}  // namespace

std::unique_ptr<engines::RowReader> read_rows(engines::ByteReader reader, RowLayout layout,
                                              bool is_short) {
  return std::make_unique<TextRowReader>(std::move(reader), std::move(layout), is_short);
}

}  // namespace rngaudit::input
