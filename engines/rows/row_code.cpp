#include "engines/rows/row_code.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engines/note_kinds.hpp"
#include "support/phrases.hpp"

namespace rngaudit::engines {
namespace {

constexpr double kMostRankBits = 62;
constexpr std::size_t kMostBinomials = std::size_t{1} << 22;
constexpr std::size_t kGroupItems = 64;  // C(64, 32) is below 2^61.

}  // namespace

RowCode::RowCode(const RowShape& shape)
    : shape_(shape), row_bits_(shape.row_bits()), swaps_(shape.items()) {
  bool has_rank = row_bits_ < kMostRankBits && !shape.encode_bytes;
  std::uint64_t rows = 1;
  if (shape.is_sorted) {
    has_rank = has_rank && shape.items() * shape.width <= kMostBinomials;
    group_ = has_rank ? shape.items() : kGroupItems;
    tabulate_binomials(group_, has_rank ? shape.width : kGroupItems);
    if (has_rank) rows = binomial(shape.items(), shape.width);
  } else {
    for (std::size_t place = 0; place < shape.width; ++place)
      rows *= radices_.emplace_back(static_cast<std::uint32_t>(shape.radix(place)));
  }
  const bool has_one_radix = !shape.is_sorted && shape.alphabets.size() == 1 &&
                             radices_.front() == radices_.back() && !shape.encode_bytes;
  // Tokens of several alphabets may also have several lengths, and so no one rank.
  method_ = has_one_radix                             ? Method::kDigits
            : has_rank && shape.kind != Kind::kTokens ? Method::kRank
                                                      : Method::kWords;
  domain_ = method_ == Method::kWords
                ? Domain::of_bits(32)
                : Domain::of_range(0, (method_ == Method::kRank ? rows : radices_[0]) - 1);
}

Note RowCode::explanation() const {
  if (method_ != Method::kDigits) {
    return {method_ == Method::kRank ? notes::kRowsAsRanks : notes::kRowsAsWords,
            {{"row", disclosed(std::string(row_noun(shape_.kind)))}}};
  }
  constexpr std::size_t kMostNamed = 4;
  std::vector<std::string> names;
  for (std::size_t item = 0; item < std::min(shape_.items(), kMostNamed); ++item)
    names.push_back(fmt::format("{} as {}", shape_.item_text(item), item));
  if (shape_.items() > kMostNamed) names.emplace_back("so on");
  const char* const unnamed = shape_.kind == Kind::kTokens
                                  ? "each character as its place in the alphabet"
                                  : "each symbol as a number";
  return {notes::kItemsAsNumbers, {{"numbering", Text(join_words(names)).or_else(unnamed)}}};
}

// Entries that no draw needs may wrap round.
void RowCode::tabulate_binomials(std::size_t most_n, std::size_t most_k) {
  stride_ = most_k + 1;
  binomials_.assign((most_n + 1) * stride_, 0);
  for (std::size_t n = 0; n <= most_n; ++n) {
    binomials_[n * stride_] = 1;
    for (std::size_t k = 1; k <= most_k && n > 0; ++k)
      binomials_[n * stride_ + k] = binomial(n - 1, k - 1) + binomial(n - 1, k);
  }
}

// The rank of the set c1 < c2 < ... is C(c1, 1) + C(c2, 2) + ...: Knuth, TAOCP vol. 4A, 7.2.1.3.
// Given how many of a draw fall in each group, the sets within the groups are independent and
// uniform. Those counts themselves are left to the checks of draws.
template <class Take>
void RowCode::for_each_digit(std::span<const Item> row, const Take& take) {
  if (shape_.is_sorted) {
    for (std::size_t at = 0; at < row.size();) {
      const std::size_t first = row[at] / group_ * group_;
      std::uint64_t rank = 0;
      std::size_t count = 0;
      for (; at < row.size() && row[at] < first + group_; ++at)
        rank += binomial(row[at] - first, ++count);
      take(rank, binomial(std::min(group_, shape_.items() - first), count));
    }
    return;
  }
  const bool is_dealt = shape_.kind == Kind::kShuffles || shape_.kind == Kind::kDraws;
  const std::span<const Item> digits = is_dealt ? swaps_.of(row) : row;
  for (std::size_t place = 0; place < digits.size() && digits[place] != kNoItem; ++place)
    take(digits[place], radices_[place]);
}

void RowCode::add(std::span<const Item> row, Values& values) {
  if (method_ == Method::kDigits) {
    values.insert(values.end(), row.begin(), std::ranges::find(row, kNoItem));
    return;
  }
  const std::size_t before = values.size();
  // Digits are joined in one word for as long as they fit, which is far cheaper.
  std::uint64_t number = 0;
  std::uint64_t range = 1;
  const auto pass_on = [&] {
    number_ = number_ * range + number;
    range_ *= range;
    cut_words(kWordRange << 24, values);
  };
  for_each_digit(row, [&](std::uint64_t digit, std::uint64_t radix) {
    if (Uint128{range} * radix >> 64 != 0) {
      pass_on();
      number = 0;
      range = 1;
    }
    number = number * radix + digit;
    range *= radix;
  });
  if (method_ == Method::kRank) return values.push_back(number);
  pass_on();
  // A few rows, such as a deck that was never shuffled, give no word however often they come. Fair
  // rows stay silent this long with a chance below 2^-100, so zeros can stand in, and the run ends.
  silent_rows_ = values.size() > before ? 0 : silent_rows_ + 1;
  if (silent_rows_ > 8 && static_cast<double>(silent_rows_) * row_bits_ > 1024)
    values.resize(values.size() + 1 + static_cast<std::size_t>(row_bits_ / 32));
}

// Let q be the range divided by 2^32, rounded down. A number below q * 2^32 is a uniform word times
// q, plus a remainder that is uniform below q and independent of the word. A larger number gives no
// word, and is uniform on what is left of the range. Either way next to nothing is lost.
// With radices that are powers of two, the words hold the bytes that the digits spell.
void RowCode::cut_words(Uint128 least_range, Values& values) {
  while (range_ >= least_range) {
    const Uint128 step = range_ / kWordRange;
    if (number_ < step * kWordRange) {
      const auto word = static_cast<std::uint32_t>(number_ / step);
      values.push_back(__builtin_bswap32(word));
      number_ -= word * step;
      range_ = step;
    } else {
      number_ -= step * kWordRange;
      range_ -= step * kWordRange;
    }
  }
}

}  // namespace rngaudit::engines
