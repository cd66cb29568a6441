#pragma once

#include <array>
#include <string>

#include "battery/run/batch.hpp"
#include "engines/source.hpp"

namespace rngaudit {

// Cuts a source into batches, at places that depend on nothing but the position in the stream.
class BatchReader {
 public:
  // Reads at most `limit` values. Checkpoints fall at each power of two from one block on.
  BatchReader(Source& source, std::uint64_t limit, bool with_checkpoints, Cancelled cancelled);

  // False when no value is left, or after `cancelled` has become true or the source has thrown.
  bool read(BlockBatch& batch);

  bool reached_limit() const { return position_ == limit_; }
  bool was_cancelled() const { return was_cancelled_; }
  const std::string& error() const { return error_; }  // Empty unless the source threw.

 private:
  std::size_t fill(std::span<std::uint64_t> values, std::vector<Variate>& variates);
  void add_to_fingerprint(std::span<const std::uint64_t> values);

  Source& source_;
  std::uint64_t limit_;
  bool with_checkpoints_;
  Cancelled cancelled_;
  std::uint64_t position_ = 0;
  std::array<std::uint64_t, 2> fingerprint_{};
  bool ended_ = false;
  bool was_cancelled_ = false;
  std::string error_;
};

}  // namespace rngaudit
