#include "battery/run/reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "battery/kernels/hash.hpp"
#include "engines/variates/variate_source.hpp"
#include "support/error.hpp"

namespace rngaudit {
namespace {

// Enough to pay for bringing a check's tables into the cache, and few enough to stay there.
constexpr std::size_t kBlocksPerBatch = 4;

std::vector<std::uint64_t> bits_of(std::span<const Variate> variates) {
  std::vector<std::uint64_t> bits(variates.size());
  std::ranges::transform(variates, bits.begin(), [](const Variate& variate) {
    return std::bit_cast<std::uint64_t>(variate.value);
  });
  return bits;
}

}  // namespace

BatchReader::BatchReader(Source& source, std::uint64_t limit, bool with_checkpoints,
                         Cancelled cancelled)
    : source_(source),
      limit_(limit),
      with_checkpoints_(with_checkpoints),
      cancelled_(std::move(cancelled)) {}

std::size_t BatchReader::fill(std::span<std::uint64_t> values, std::vector<Variate>& variates) {
  const auto* const sampler = dynamic_cast<const VariateSource*>(&source_);
  variates.clear();
  std::size_t count = 0;
  try {
    while (count < values.size() && !ended_) {
      const std::size_t more = cancelled_() ? 0 : source_.fill(values.subspan(count), cancelled_);
      count += more;
      ended_ = more == 0;
      if (sampler == nullptr || ended_) continue;
      const auto latest = sampler->last_variates();
      variates.insert(variates.end(), latest.begin(), latest.end());
    }
  } catch (const Error& error) {
    error_ = error.what();
    ended_ = true;
  }
  // Ctrl-C also reaches a generator that feeds us, and its end is then no fault of its own.
  was_cancelled_ = ended_ && cancelled_();
  if (was_cancelled_) error_.clear();
  return count;
}

// Stored results hold fingerprints, so this definition must never change.
void BatchReader::add_to_fingerprint(std::span<const std::uint64_t> values) {
  const auto block = hash128(values);
  fingerprint_ = hash128(std::array{fingerprint_[0], fingerprint_[1], block[0], block[1]});
}

bool BatchReader::read(BlockBatch& batch) {
  batch.block_count = 0;
  bool at_checkpoint = false;
  while (batch.block_count < kBlocksPerBatch && !at_checkpoint && !ended_ && !reached_limit()) {
    if (batch.storage.size() == batch.block_count) {
      batch.storage.emplace_back(source_.info().domain);
    }
    Block& block = batch.storage[batch.block_count];
    const std::size_t count = fill(block.buffer().first(std::min(kBlockValues, limit_ - position_)),
                                   block.variate_buffer());
    if (count == 0) break;
    block.assign(position_, count);
    add_to_fingerprint(block.values());
    // A rank of 16 bits is the same for an outlier as for a value that is merely rare.
    if (!block.variates().empty()) add_to_fingerprint(bits_of(block.variates()));
    position_ += count;
    ++batch.block_count;
    at_checkpoint = count == kBlockValues && std::has_single_bit(position_);
  }
  batch.end = position_;
  batch.fingerprint = fmt::format("{:016x}{:016x}", fingerprint_[1], fingerprint_[0]);
  batch.ends_at_checkpoint = with_checkpoints_ && at_checkpoint && !reached_limit();
  return batch.block_count > 0;
}

}  // namespace rngaudit
