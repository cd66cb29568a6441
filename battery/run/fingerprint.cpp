#include "battery/run/fingerprint.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <vector>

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

std::string digest_of_range(const engines::Domain& domain, std::span<const double> sample) {
  constexpr std::size_t kMixedValues = 256;
  std::vector<std::uint64_t> words = {static_cast<std::uint64_t>(domain.low),
                                      static_cast<std::uint64_t>(domain.low >> 64), domain.max};
  for (const double fraction : sample.first(std::min(sample.size(), kMixedValues)))
    words.push_back(std::bit_cast<std::uint64_t>(fraction));
  return fmt::format("{:08x}", hash128(words)[0] >> 32);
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
