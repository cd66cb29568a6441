#include "battery/views/block.hpp"

#include "battery/views/fraction.hpp"

namespace rngaudit {

Block::Block(const Domain& domain) : domain_(domain), values_(kBlockValues) {}

void Block::assign(std::uint64_t start, std::size_t count) {
  start_ = start;
  count_ = count;
  has_fractions_ = false;
}

std::span<const std::uint32_t> Block::fractions() const {
  if (!has_fractions_) {
    fractions_.resize(count_);
    to_fractions(domain_, values(), fractions_);
    has_fractions_ = true;
  }
  return fractions_;
}

}  // namespace rngaudit
