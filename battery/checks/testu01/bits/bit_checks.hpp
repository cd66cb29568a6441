#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "battery/checks/testu01/kernels/bit_kernels.hpp"
#include "battery/checks/testu01/sampled_check.hpp"

namespace rngaudit::battery::testu01 {

// The parameters `dropped_bits` and `bits`. Throws Error when they exceed a word.
Field field_of(const Parameters& parameters);

// A test on the whole string of bits that `words` words give in each replication.
class BitStringCheck : public SampledCheck {
 protected:
  BitStringCheck(const engines::Domain& domain, const Parameters& parameters,
                 std::vector<std::string> names, std::int64_t words);

  // The string may be changed, and is cleared afterwards.
  virtual void add_string(PackedBits& bits) = 0;

 private:
  std::size_t read(Words words) final;
  void end_replication() final;

  Field field_;
  PackedBits bits_;
};

// A test on the numbers of ones in blocks of `length` bits, of which a sample has `sample_blocks`.
// A long block takes whole words, and the leading bits of one more. Short ones share a word, from
// the lowest of its bits up.
class WeightCheck : public SampledCheck {
 protected:
  WeightCheck(const engines::Domain& domain, const Parameters& parameters,
              std::vector<std::string> names, int sample_blocks);

  // The weights of whole samples.
  virtual void add_weights(std::span<const std::uint32_t> weights) = 0;

  int length() const { return length_; }

 private:
  std::size_t read(Words words) final;
  std::size_t read_long_blocks(Words words, std::uint64_t wanted);
  std::size_t read_short_blocks(Words words, std::uint64_t wanted);

  Field field_;
  int length_;
  std::size_t sample_blocks_;
  std::vector<std::uint32_t> weights_;
  int filled_ = 0;  // The bits of a block that the last words began, and their ones.
  std::uint32_t weight_ = 0;
};

// The common parameters without `samples`, for a test on 2^log2_length bits.
std::vector<ParameterSpec> power_of_two_parameters(std::int64_t log2_length, double least,
                                                   double most);
// How many words give those bits.
std::int64_t power_of_two_words(const Parameters& parameters);

}  // namespace rngaudit::battery::testu01
