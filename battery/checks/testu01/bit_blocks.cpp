#include "battery/checks/testu01/bit_blocks.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "battery/checks/testu01/word_view.hpp"
#include "support/error.hpp"

namespace rngaudit::battery::testu01 {
namespace {

const Parameters& for_bit_blocks(const engines::Domain& domain, const Parameters& parameters,
                                 int width) {
  if (!parameters.values.contains("part") || !parameters.values.contains("dropped_bits")) {
    throw Error("block_bits is only for the tests of TestU01. Leave it out.");
  }
  if (width < 1 || 32 % width != 0)
    throw Error("block_bits must be 1, 2, 4, 8, 16 or 32. Correct it.");
  if (!domain.is_power_of_two() || domain.bits() < 32) {
    throw Error(
        fmt::format("blocks of bits need words of at least 32 bits, and the source gives {}. "
                    "Choose another battery.",
                    engines::describe(domain)));
  }
  return parameters;
}

Parameters on_high_part(Parameters parameters) {
  parameters.values.at("part").emplace<std::string>("high");
  return parameters;
}

// A group is a square of blocks. It is transposed by swapping ever smaller corners.
void transpose_groups(std::span<std::uint32_t> words, int width) {
  for (int size = 16; size >= width; size /= 2) {
    const std::size_t apart = size / width;
    const std::uint32_t mask = UINT32_MAX / ((1U << size) + 1);
    for (std::size_t first = 0; first < words.size(); first += 2 * apart) {
      for (std::size_t at = first; at < first + apart; ++at) {
        const std::uint32_t change = (words[at] ^ words[at + apart] >> size) & mask;
        words[at] ^= change;
        words[at + apart] ^= change << size;
      }
    }
  }
}

class InBitBlocks final : public Check {
 public:
  InBitBlocks(const CheckType& type, const engines::Domain& domain, const Parameters& parameters,
              int width)
      : view_(domain, for_bit_blocks(domain, parameters, width)),
        width_(width),
        test_(type.make(kWords, on_high_part(parameters))),
        from_group_start_(domain) {}

  void consume(const Block& block) override {
    test_->set_workers(workers());
    test_->consume(regroup(block));
  }
  std::vector<Statistic> evaluate() override { return test_->evaluate(); }
  bool finished() const override { return test_->finished(); }
  std::uint64_t values_missing() const override { return test_->values_missing(); }
  std::size_t values_unused() const override { return test_->values_unused(); }

 private:
  static constexpr engines::Domain kWords = engines::Domain::of_bits(32);

  // A turn may begin within a group, of which the last turn has had `taken` new words.
  const Block& with_start_of_group(const Block& block, std::size_t taken) {
    if (taken == 0) return block;
    const auto values = from_group_start_.buffer();
    std::ranges::copy(std::span(block.lead_in()).last(taken), values.begin());
    std::ranges::copy(block.values(), values.subspan(taken).begin());
    from_group_start_.assign(block.start() - taken, taken + block.size());
    return from_group_start_;
  }

  const Block& regroup(const Block& block) {
    const std::size_t group = words_in_group(width_), taken = block.start() % group;
    const auto from = view_.words(with_start_of_group(block, taken));
    const std::span words(reinterpret_cast<std::uint32_t*>(regrouped_.narrow_buffer().data()),
                          from.size() - from.size() % group);
    std::copy_n(from.begin(), words.size(), words.begin());
    transpose_groups(words, width_);
    const auto fresh = words.subspan(std::min(taken, words.size()));
    if (taken > 0) std::ranges::copy(fresh, words.begin());
    regrouped_.assign_narrow(block.start(), fresh.size());
    return regrouped_;
  }

  WordView view_;
  int width_;
  std::unique_ptr<Check> test_;
  Block from_group_start_;
  Block regrouped_{kWords};
};

}  // namespace

std::unique_ptr<Check> in_bit_blocks(const CheckType& type, const engines::Domain& domain,
                                     const Parameters& parameters, int width) {
  return std::make_unique<InBitBlocks>(type, domain, parameters, width);
}

}  // namespace rngaudit::battery::testu01
