#include "battery/views/block.hpp"

#include <algorithm>

#include "battery/views/fraction.hpp"

namespace rngaudit {

Block::Block(const Domain& domain) : domain_(domain), layout_(domain), values_(kBlockValues) {}

void Block::assign(std::uint64_t start, std::size_t count) {
  start_ = start;
  count_ = count;
  has_fractions_ = has_words_ = has_planes_ = false;
  for (Packed& view : packed_) view.is_current = false;
}

std::span<const std::uint32_t> Block::fractions() const {
  if (!has_fractions_) {
    fractions_.resize(count_);
    to_fractions(domain_, values(), fractions_);
    has_fractions_ = true;
  }
  return fractions_;
}

std::span<const std::uint64_t> Block::words() const {
  if (layout_.keeps_values()) return values();
  if (!has_words_) layout_.to_words(values(), words_);
  has_words_ = true;
  return words_;
}

std::span<const std::uint64_t> Block::packed(int offset, int width) const {
  if (width == 64) return words();
  auto view = std::ranges::find_if(
      packed_, [=](const Packed& known) { return known.offset == offset && known.width == width; });
  if (view == packed_.end()) view = packed_.insert(view, {offset, width});
  if (!view->is_current) pack_field(words(), offset, width, view->bits);
  view->is_current = true;
  return view->bits;
}

const BitPlanes& Block::planes() const {
  if (!has_planes_) planes_.assign(words(), layout_.bits);
  has_planes_ = true;
  return planes_;
}

}  // namespace rngaudit
