#pragma once

#include <optional>
#include <string>

#include "battery/run/stretch.hpp"
#include "engines/source.hpp"
#include "support/error.hpp"

namespace rngaudit::battery {

// Cuts a source into blocks, at places that depend on nothing but the position in the stream.
class StretchReader {
 public:
  // Reads at most `limit` values. Checkpoints fall at each power of two from one block on.
  StretchReader(engines::Source& source, std::uint64_t limit, bool with_checkpoints,
                engines::Cancelled cancelled);

  // Reads about `blocks` blocks, and ends at a `next_cut`: an earlier one at a checkpoint, or if
  // the source is slow. False when no value is left, or after `cancelled` has become true or the
  // source has thrown.
  bool read(Stretch& stretch, std::size_t blocks);

  // Adds a checkpoint at `position`, which must be a `next_cut`.
  void add_checkpoint(std::uint64_t position) { added_checkpoint_ = position; }

  // From `position` on, which is 0 or a power of two, stretches hold only what `sieve` keeps. They
  // may then end after any block.
  void sift_from(std::uint64_t position, const engines::Sieve& sieve);

  std::uint64_t position() const { return position_; }
  bool reached_limit() const { return position_ == limit_; }
  bool was_cancelled() const { return was_cancelled_; }
  const std::optional<Fault>& error() const { return error_; }  // If the source threw.

 private:
  std::uint64_t checkpoint_after(std::uint64_t position) const;
  template <class Step>
  std::size_t read_up_to(std::size_t wanted, const Step& step);
  bool read_sifted(Stretch& stretch, const engines::Sieve& sieve);
  void fill(Block& block, std::size_t wanted);
  std::size_t fill_some(Block& block, std::size_t first, std::size_t count);

  engines::Source& source_;
  std::uint64_t limit_;
  bool with_checkpoints_;
  engines::Cancelled cancelled_;
  std::uint64_t position_ = 0;
  Block::Tail tail_{};
  std::uint64_t added_checkpoint_ = 0;
  std::optional<engines::Sieve> sieve_;
  std::uint64_t sifted_from_ = 0;
  bool is_narrow_ = true;  // Until the source declines.
  bool ended_ = false;
  bool was_cancelled_ = false;
  std::optional<Fault> error_;
};

}  // namespace rngaudit::battery
