#include "battery/views/block.hpp"

#include <algorithm>

#include "battery/kernels/scan.hpp"
#include "battery/kernels/widths.hpp"
#include "battery/views/fraction.hpp"

namespace rngaudit::battery {

Block::Block(const engines::Domain& domain)
    : domain_(domain),
      layout_(domain),
      value_bytes_(domain.bytes_per_value()),
      bytes_are_words_(domain.is_power_of_two() && domain.bits() <= 32 &&
                       static_cast<std::size_t>(domain.bits()) == 8 * value_bytes_) {}

std::span<std::uint64_t> Block::Buffer::claim() {
  if (!lines_) lines_ = std::make_unique_for_overwrite<Lines>();
  return *lines_;
}

std::span<std::uint64_t> Block::buffer() { return values_.storage().claim(); }

std::span<std::byte> Block::narrow_buffer() {
  const auto words = (value_bytes_ == 8 ? values_ : narrow_).storage().claim();
  return std::as_writable_bytes(words).first(kBlockValues * value_bytes_);
}

void Block::assign(std::uint64_t start, std::size_t count) {
  start_ = start;
  count_ = count;
  values_.set_ready(true);
  narrow_.set_ready(false);
  fractions_.set_ready(false);
  words_.set_ready(false);
  planes_.set_ready(false);
  for (Packed& view : packed_) view.bits.set_ready(false);
}

void Block::assign_narrow(std::uint64_t start, std::size_t count) {
  assign(start, count);
  values_.set_ready(value_bytes_ == 8);
  narrow_.set_ready(value_bytes_ < 8);
}

void Block::assign_last(const Block& other, std::size_t count) {
  std::ranges::copy(other.values().last(count), buffer().begin());
  const auto variates = other.variates().last(std::min(count, other.variates().size()));
  variates_.assign(variates.begin(), variates.end());
  lead_in_ = other.tail_before(other.size() - count);
  assign(other.end() - count, count);
}

Block::Tail Block::tail_before(std::size_t index) const {
  Tail tail;
  const std::size_t own = std::min(index, tail.size());
  auto next = std::copy(lead_in_.begin() + own, lead_in_.end(), tail.begin());
  // Asking for the view that the reader did not fill would cost a pass over the block.
  for (std::size_t at = index - own; at < index; ++at)
    *next++ = is_narrow() ? value_at(bytes(), value_bytes_, at) : values()[at];
  return tail;
}

const Block::Buffer& Block::narrow_words() const {
  return narrow_.get([this](Buffer& buffer) {
    narrow(values(), value_bytes_, std::as_writable_bytes(buffer.claim()));
  });
}

std::span<const std::byte> Block::bytes() const {
  if (value_bytes_ == 8) return std::as_bytes(values());
  return std::as_bytes(narrow_words().first(kBlockValues)).first(count_ * value_bytes_);
}

std::span<const std::uint64_t> Block::values() const {
  return values_.get([this](Buffer& buffer) { widen(bytes(), value_bytes_, buffer.claim()); })
      .first(count_);
}

std::span<const std::uint32_t> Block::fractions() const {
  return fractions_.get([this](std::vector<std::uint32_t>& fractions) {
    fractions.resize(count_);
    to_fractions(domain_, values(), fractions);
  });
}

std::span<const std::uint64_t> Block::words() const {
  if (layout_.keeps_values()) return values();
  return words_.get([this](Words& words) {
    if (layout_.skips_values()) return layout_.to_words(values(), words, {}, &word_starts_);
    if (!bytes_are_words_) {
      const std::size_t begun = start_ % layout_.values_per_word;
      return layout_.to_words(values(), words, std::span(lead_in_).last(begun));
    }
    words.resize(bytes().size() / 4);
    widen(bytes().first(4 * words.size()), 4, words);
  });
}

std::span<const std::uint32_t> Block::word_starts() const {
  words();
  return word_starts_;
}

const LazyView<Block::Words>& Block::packed_view(int offset, int width) const {
  const std::lock_guard lock(*packed_mutex_);
  const auto known = std::ranges::find_if(
      packed_, [=](const Packed& view) { return view.offset == offset && view.width == width; });
  return (known == packed_.end() ? packed_.emplace_back(offset, width) : *known).bits;
}

std::span<const std::uint64_t> Block::packed(int offset, int width) const {
  if (width == 64) return words();
  if (width == 32 && bytes_are_words_) {
    return narrow_words().first(count_ * value_bytes_ / 8);
  }
  return packed_view(offset, width).get([&](Words& bits) {
    pack_field(words(), offset, width, bits);
  });
}

const BitPlanes& Block::planes() const {
  return planes_.get([this](BitPlanes& planes) { planes.assign(words(), layout_.bits); });
}

}  // namespace rngaudit::battery
