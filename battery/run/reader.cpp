#include "battery/run/reader.hpp"

#include <algorithm>
#include <bit>
#include <chrono>

#include "engines/rows/row_source.hpp"
#include "engines/variates/variate_source.hpp"
#include "support/error.hpp"

namespace rngaudit::battery {

std::uint64_t next_cut(std::uint64_t position) {
  constexpr std::uint64_t kStep = 4 * kBlockValues;
  if (position <= kStep) return std::max(kBlockValues, std::bit_ceil(position));
  return (position + kStep - 1) / kStep * kStep;
}

StretchReader::StretchReader(engines::Source& source, std::uint64_t limit, bool with_checkpoints,
                             engines::Cancelled cancelled)
    : source_(source),
      limit_(limit),
      with_checkpoints_(with_checkpoints),
      cancelled_(std::move(cancelled)) {}

std::size_t StretchReader::fill_some(Block& block, std::size_t first, std::size_t count) {
  if (is_narrow_) {
    const std::size_t width = source_.info().domain.bytes_per_value();
    const auto bytes = block.narrow_buffer().subspan(first * width, count * width);
    if (const auto filled = source_.fill_narrow(bytes, cancelled_)) return *filled;
    is_narrow_ = false;
  }
  const std::size_t filled = source_.fill(block.buffer().subspan(first, count), cancelled_);
  const auto* const sampler = dynamic_cast<const engines::VariateSource*>(&source_);
  if (sampler != nullptr && filled > 0) {
    const auto latest = sampler->last_variates();
    block.variate_buffer().insert(block.variate_buffer().end(), latest.begin(), latest.end());
  }
  return filled;
}

// `step` is told how many values there are so far, and returns how many more it has read.
template <class Step>
std::size_t StretchReader::read_up_to(std::size_t wanted, const Step& step) {
  std::size_t count = 0;
  try {
    while (count < wanted && !ended_) {
      const std::size_t more = step(count);
      count += more;
      ended_ = more == 0;
    }
  } catch (Error& error) {
    error.guard();
    error_ = error.fault();
    ended_ = true;
  }
  // Ctrl-C also reaches a generator that feeds us, and its end is then no fault of its own.
  was_cancelled_ = ended_ && cancelled_();
  if (was_cancelled_) error_.reset();
  return count;
}

void StretchReader::fill(Block& block, std::size_t wanted) {
  block.variate_buffer().clear();
  block.row_buffer().clear();
  engines::RowSource* const rows = engines::rows_behind(source_);
  if (rows != nullptr) rows->take_rows(block.row_buffer());
  const std::size_t count = read_up_to(wanted, [&](std::size_t first) {
    return cancelled_() ? 0 : fill_some(block, first, wanted - first);
  });
  if (rows != nullptr) rows->take_rows(block.row_buffer());
  is_narrow_ ? block.assign_narrow(position_, count) : block.assign(position_, count);
  block.set_lead_in(tail_);
  tail_ = block.tail();
  position_ += count;
}

void StretchReader::sift_from(std::uint64_t position, const engines::Sieve& sieve) {
  // Only blocks can hold the variates or the rows that values are made from.
  if (dynamic_cast<const engines::VariateSource*>(&source_) != nullptr) return;
  if (engines::rows_behind(source_) != nullptr) return;
  sieve_ = sieve;
  sifted_from_ = position;
}

std::uint64_t StretchReader::checkpoint_after(std::uint64_t position) const {
  if (position >> 63 != 0) return UINT64_MAX;
  const std::uint64_t doubled = std::max<std::uint64_t>(kBlockValues, std::bit_ceil(position + 1));
  return added_checkpoint_ > position ? std::min(added_checkpoint_, doubled) : doubled;
}

bool StretchReader::read_sifted(Stretch& stretch, const engines::Sieve& sieve) {
  static_assert(engines::Sifted::kBlockValues == kBlockValues);
  if (ended_ || reached_limit()) return false;
  if (!stretch.sifted) stretch.sifted = std::make_unique<engines::Sifted>();
  engines::Sifted& sifted = *stretch.sifted;
  const std::uint64_t checkpoint = checkpoint_after(position_);
  const std::uint64_t most = std::min(limit_, checkpoint) - position_;
  // Asking whether to stop takes a lock, so a source that has values to give is not asked for each.
  const auto read_piece = [&](std::span<std::uint64_t> values) {
    return read_up_to(values.size(), [&](std::size_t first) {
      return first > 0 && cancelled_() ? 0 : source_.fill(values.subspan(first), cancelled_);
    });
  };
  auto* const siftable = dynamic_cast<engines::Siftable*>(&source_);
  sifted.value_count = sifted.key_count = 0;
  read_up_to(1, [&](std::size_t) -> std::size_t {
    if (cancelled_()) return 0;
    if (siftable != nullptr && siftable->sift(sieve, most, sifted, cancelled_)) {
      return sifted.value_count;
    }
    // One block at a time, until the source is ready to do it.
    const bool may_soon = siftable != nullptr;
    engines::sift_values(read_piece, sieve,
                         may_soon ? std::min<std::uint64_t>(most, kBlockValues) : most, sifted);
    return ended_ ? 0 : sifted.value_count;
  });
  stretch.block_count = 0;
  stretch.sifted_start = position_;
  position_ += sifted.value_count;
  stretch.ends_at_checkpoint = with_checkpoints_ && position_ == checkpoint && !reached_limit();
  return sifted.value_count > 0;
}

bool StretchReader::read(Stretch& stretch, std::size_t blocks) {
  if (sieve_ && position_ >= sifted_from_) return read_sifted(stretch, *sieve_);
  using Clock = std::chrono::steady_clock;
  // Progress, and the news that the checks need no more, should not wait for a slow source.
  const Clock::time_point deadline = Clock::now() + std::chrono::milliseconds(100);
  stretch.block_count = 0;
  bool at_checkpoint = false;
  while (!at_checkpoint && !ended_ && !reached_limit()) {
    if (stretch.storage.size() == stretch.block_count) {
      stretch.storage.emplace_back(source_.info().domain);
    }
    Block& block = stretch.storage[stretch.block_count];
    fill(block, std::min(kBlockValues, limit_ - position_));
    if (block.size() == 0) break;
    ++stretch.block_count;
    at_checkpoint = position_ == checkpoint_after(block.start());
    const bool may_end = position_ == next_cut(position_);
    if (may_end && (stretch.block_count >= blocks || Clock::now() > deadline)) break;
  }
  stretch.ends_at_checkpoint = with_checkpoints_ && at_checkpoint && !reached_limit();
  return stretch.block_count > 0;
}

}  // namespace rngaudit::battery
