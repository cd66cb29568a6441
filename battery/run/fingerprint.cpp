#include "battery/run/fingerprint.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

namespace rngaudit::battery {

BlockHashes hash_block(const Block& block) {
  BlockHashes hashes{block.is_narrow()
                         ? hash128_widened(block.bytes(), block.bytes().size() / block.size())
                         : hash128(block.values())};
  if (block.variates().empty()) return hashes;
  std::vector<std::uint64_t> bits(block.variates().size());
  std::ranges::transform(block.variates(), bits.begin(), [](const engines::Variate& variate) {
    return std::bit_cast<std::uint64_t>(variate.value);
  });
  hashes.variates = hash128(bits);
  return hashes;
}

void Fingerprint::add(const BlockHashes& block) {
  link(block.values);
  if (block.variates) link(*block.variates);
}

void Fingerprint::link(const Hash128& hash) {
  chain_ = hash128(std::array{chain_[0], chain_[1], hash[0], hash[1]});
}

std::string Fingerprint::text() const {
  return fmt::format("{:016x}{:016x}", chain_[1], chain_[0]);
}

}  // namespace rngaudit::battery
