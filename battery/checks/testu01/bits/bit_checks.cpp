#include "battery/checks/testu01/bits/bit_checks.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace rngaudit::battery::testu01 {
namespace {

double words_in_block(const Parameters& parameters) {
  const std::int64_t blocks_in_word = bits_per_word(parameters) / parameters.integer("length");
  return blocks_in_word > 1 ? 1 / static_cast<double>(blocks_in_word)
                            : static_cast<double>(words_for(parameters, "length"));
}

}  // namespace

Field field_of(const Parameters& parameters) {
  return {parameters.small_integer("dropped_bits"), bits_per_word(parameters)};
}

BitStringCheck::BitStringCheck(const engines::Domain& domain, const Parameters& parameters,
                               std::vector<std::string> names, std::int64_t words)
    : SampledCheck(domain, with_samples(parameters, words), std::move(names), 1),
      field_(field_of(parameters)) {
  require_cells(std::uint64_t{1} << field_.bits);
}

std::size_t BitStringCheck::read(Words words) {
  words = words.first(std::min<std::uint64_t>(words.size(), samples_left()));
  bits_.append(words, field_);
  count_samples(words.size());
  return words.size();
}

void BitStringCheck::end_replication() {
  add_string(bits_);
  bits_.clear();
}

WeightCheck::WeightCheck(const engines::Domain& domain, const Parameters& parameters,
                         std::vector<std::string> names, int sample_blocks)
    : SampledCheck(domain, parameters, std::move(names),
                   sample_blocks * words_in_block(parameters)),
      field_(field_of(parameters)),
      length_(parameters.small_integer("length")),
      sample_blocks_(sample_blocks) {
  require_cells(std::uint64_t{1} << field_.bits);
}

std::size_t WeightCheck::read(Words words) {
  const std::uint64_t wanted = samples_left() * sample_blocks_;
  const std::size_t used =
      length_ >= field_.bits ? read_long_blocks(words, wanted) : read_short_blocks(words, wanted);
  const std::size_t whole = weights_.size() / sample_blocks_;
  add_weights(std::span(weights_).first(whole * sample_blocks_));
  count_samples(whole);
  weights_.erase(weights_.begin(), weights_.begin() + whole * sample_blocks_);
  return used;
}

std::size_t WeightCheck::read_long_blocks(Words words, std::uint64_t wanted) {
  const std::size_t block_words = (length_ + field_.bits - 1) / field_.bits;
  if (filled_ == 0 && words.size() >= block_words) {
    const std::size_t count =
        std::min<std::uint64_t>(words.size() / block_words, wanted - weights_.size());
    weights_.resize(weights_.size() + count);
    block_weights(words.data(), field_, length_, std::span(weights_).last(count));
    return count * block_words;
  }
  const Field part{field_.dropped, std::min(field_.bits, length_ - filled_)};
  const auto used = std::min<std::size_t>((length_ - filled_) / part.bits, words.size());
  weight_ += static_cast<std::uint32_t>(count_ones(words.first(used), part.mask()));
  filled_ += part.bits * static_cast<int>(used);
  if (filled_ == length_) {
    weights_.push_back(std::exchange(weight_, 0));
    filled_ = 0;
  }
  return used;
}

std::size_t WeightCheck::read_short_blocks(Words words, std::uint64_t wanted) {
  const std::size_t in_word = field_.bits / length_;
  const std::size_t first = weights_.size();
  const std::size_t used =
      std::min<std::uint64_t>(words.size(), (wanted - first + in_word - 1) / in_word);
  weights_.resize(first + used * in_word);
  std::vector<std::uint32_t> column(used);
  for (std::size_t place = 0; place < in_word; ++place) {
    const Field part{field_.dropped + field_.bits - length_ * static_cast<int>(place + 1), length_};
    block_weights(words.data(), part, length_, column);
    for (std::size_t i = 0; i < used; ++i) weights_[first + i * in_word + place] = column[i];
  }
  weights_.resize(std::min<std::uint64_t>(weights_.size(), wanted));
  return used;
}

std::vector<ParameterSpec> power_of_two_parameters(std::int64_t log2_length, double least,
                                                   double most) {
  auto parameters = with_common_parameters(
      0, 0,
      {bits_parameter(30),
       {"log2_length", log2_length, "A sequence has 2 to this power bits (k).", least, most}});
  std::erase_if(parameters, [](const ParameterSpec& spec) { return spec.name == "samples"; });
  return parameters;
}

std::int64_t power_of_two_words(const Parameters& parameters) {
  const int bits = bits_per_word(parameters);
  return ((std::int64_t{1} << parameters.integer("log2_length")) + bits - 1) / bits;
}

}  // namespace rngaudit::battery::testu01
