#include "battery/tally/archive.hpp"

#include <bit>

#include "support/error.hpp"

namespace rngaudit::battery {
namespace {

[[noreturn]] void refuse_shape() {
  throw Error("the saved tally does not fit its check. Make the run again.");
}

}  // namespace

Archive::Archive(std::span<const std::uint64_t> words) : is_reading_(true), unread_(words) {}

void Archive::transfer_word(std::uint64_t& word) {
  if (!is_reading_) return written_.push_back(word);
  if (unread_.empty()) refuse_shape();
  word = unread_.front();
  unread_ = unread_.subspan(1);
}

std::size_t Archive::transfer_length(std::size_t length) {
  std::uint64_t stored = length;
  transfer_word(stored);
  if (is_reading_ && (stored > unread_.size() || (length > 0 && stored != length))) refuse_shape();
  return stored;
}

void Archive::transfer(Uint128& number) {
  auto low = static_cast<std::uint64_t>(number), high = static_cast<std::uint64_t>(number >> 64);
  (*this)(low, high);
  number = Uint128{high} << 64 | low;
}

void Archive::transfer(Int128& number) {
  auto bits = static_cast<Uint128>(number);
  transfer(bits);
  number = static_cast<Int128>(bits);
}

void Archive::transfer(double& number) {
  auto bits = std::bit_cast<std::uint64_t>(number);
  transfer_word(bits);
  number = std::bit_cast<double>(bits);
}

// As a sum of two doubles, since the type's own layout differs between machines.
void Archive::transfer(long double& number) {
  auto high = static_cast<double>(number), low = static_cast<double>(number - high);
  (*this)(high, low);
  if (is_reading_) number = 0.0L + high + low;
}

void Archive::transfer(Histogram& histogram) {
  const auto known = histogram.counts();
  std::vector<std::uint64_t> counts(known.begin(), known.end());
  transfer(counts);
  if (is_reading_) histogram = Histogram(std::move(counts));
}

}  // namespace rngaudit::battery
