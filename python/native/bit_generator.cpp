#include "python/native/bit_generator.hpp"

namespace rngaudit::python {
namespace {

class BitGeneratorSource final : public engines::Source {
 public:
  BitGeneratorSource(const NumpyBitGen& generator, int bits, bool joins_words, std::string name)
      : generator_(generator),
        joins_words_(joins_words),
        info_{.spec = std::move(name), .domain = engines::Domain::of_bits(bits)} {}

  const engines::SourceInfo& info() const override { return info_; }

  std::size_t fill(std::span<std::uint64_t> values,
                   const engines::Cancelled& /*cancelled*/) override {
    // Members would be loaded again after each call.
    const auto [state, next_uint64, next_uint32] = generator_;
    if (info_.domain.max == UINT64_MAX) {
      for (std::uint64_t& value : values) value = next_uint64(state);
      return values.size();
    }
    const std::size_t in_pairs = joins_words_ ? values.size() / 2 * 2 : 0;
    for (std::size_t at = 0; at < in_pairs; at += 2) {
      const std::uint64_t pair = next_uint64(state);
      values[at] = pair >> 32;
      values[at + 1] = pair & UINT32_MAX;
    }
    for (std::uint64_t& value : values.subspan(in_pairs)) value = next_uint32(state);
    return values.size();
  }

 private:
  NumpyBitGen generator_;
  bool joins_words_;
  engines::SourceInfo info_;
};

}  // namespace

std::unique_ptr<engines::Source> open_bit_generator(const NumpyBitGen& generator, int bits,
                                                    bool joins_words, std::string name) {
  return std::make_unique<BitGeneratorSource>(generator, bits, joins_words, std::move(name));
}

}  // namespace rngaudit::python
