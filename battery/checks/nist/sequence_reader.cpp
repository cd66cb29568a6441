#include "battery/checks/nist/sequence_reader.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "support/bit_order.hpp"

namespace rngaudit::battery::nist {
namespace {

double mean_bits_per_value(const engines::Domain& domain) {
  if (domain.is_power_of_two()) return domain.bits();
  const std::uint64_t size = domain.max + 1;
  double mean = 0;
  for (int bits = 0; bits < 64; ++bits) {
    if ((size >> bits & 1) != 0) mean += std::ldexp(bits, bits) / static_cast<double>(size);
  }
  return mean;
}

}  // namespace

SequenceReader::SequenceReader(const engines::Domain& domain, const Parameters& parameters)
    : domain_(domain), length_(parameters.integer("sequence_bits")), stride_(length_) {
  const std::string& order = parameters.text("bit_order");
  if (order == "low-first") order_ = Order::kLowFirst;
  if (order == "bytes" && domain.kind == engines::Domain::Kind::kBits && domain.bits() % 8 == 0) {
    order_ = Order::kBytes;
    // NIST's program reads four bytes at a time, and drops what a sequence leaves of them.
    stride_ = (length_ + 31) / 32 * 32;
  }
}

template <class Arrange>
void SequenceReader::add_words(std::span<const std::uint64_t> values, Arrange arrange) {
  const int width = domain_.bits();
  const std::size_t at_once = 64 / width;
  for (std::size_t at = 0; at < values.size(); at += at_once) {
    const std::size_t count = std::min(at_once, values.size() - at);
    std::uint64_t bits = arrange(values[at]);
    for (std::size_t i = 1; i < count; ++i) bits = bits << width | arrange(values[at + i]);
    pending_.append(bits, width * static_cast<int>(count));
  }
}

// The range is a row of stretches whose sizes are powers of two, and a value's place within its
// stretch is made of fair bits: a digit from 0 to 7 gives three, and 8 or 9 gives one.
void SequenceReader::add_range_values(std::span<const std::uint64_t> values) {
  for (const std::uint64_t value : values) {
    const int count = 63 - std::countl_zero(value ^ (domain_.max + 1));
    if (count == 0) continue;
    pending_.append(order_ == Order::kLowFirst ? reverse_bits(value) >> (64 - count) : value,
                    count);
  }
}

void SequenceReader::add(std::span<const std::uint64_t> values) {
  if (start_ > 0) {
    const std::size_t spent = std::min(start_, pending_.size());
    pending_ = pending_.slice(spent, pending_.size() - spent);
    start_ -= spent;
  }
  const int unused = 64 - domain_.bits();
  if (!domain_.is_power_of_two()) {
    add_range_values(values);
  } else if (order_ == Order::kLowFirst) {
    add_words(values, [unused](std::uint64_t value) { return reverse_bits(value) >> unused; });
  } else if (order_ == Order::kBytes && domain_.bits() > 8) {
    add_words(values, [unused](std::uint64_t value) { return __builtin_bswap64(value) >> unused; });
  } else {
    add_words(values, [](std::uint64_t value) { return value; });
  }
}

std::optional<BitString> SequenceReader::next() {
  if (pending_.size() < start_ + length_) return {};
  start_ += stride_;
  return pending_.slice(start_ - stride_, length_);
}

std::uint64_t SequenceReader::values_missing(std::uint64_t sequences) const {
  const std::uint64_t bits = start_ + (sequences - 1) * stride_ + length_ - pending_.size();
  return static_cast<std::uint64_t>(
      std::ceil(static_cast<double>(bits) / mean_bits_per_value(domain_)));
}

}  // namespace rngaudit::battery::nist
