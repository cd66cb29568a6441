#include <random>

#include "engines/builtin/catalogue.hpp"
#include "engines/builtin/twister_block.hpp"

namespace rngaudit::engines {
namespace {

// The standard's engine, but it makes a whole state's worth of values at a time.
template <class Standard, class Word>
class MersenneTwister final : public CopyableEngine<MersenneTwister<Standard, Word>> {
 public:
  EngineTraits traits() const override {
    return {Domain::of_bits(kBits), SeedRange{0, Standard::max(), Standard::default_seed}, kDegree};
  }

  void seed(Uint128 seed) override {
    auto word = static_cast<Word>(seed);
    for (std::size_t i = 0; i < kSize; ++i) {
      state_[i] = word;
      word = static_cast<Word>(Standard::initialization_multiplier * (word ^ word >> (kBits - 2)) +
                               i + 1);
    }
    batch_.clear();
  }

  void generate(std::span<std::uint64_t> values) override {
    batch_.hand_out(values, [&](auto& words) { twister_block(state_, words); });
  }

  Recurrence recurrence() const override {
    std::vector<std::uint64_t> values(2 * kDegree);
    MersenneTwister(*this).generate(values);
    return recurrence::ShiftRegister{kDegree, values};
  }

 private:
  static constexpr int kBits = Standard::word_size;
  static constexpr std::size_t kSize = Standard::state_size;
  static constexpr int kDegree = kBits * kSize - Standard::mask_bits;

  std::array<Word, kSize> state_{};
  Batch<Word, kSize> batch_;
};

}  // namespace

EngineEntries mersenne_twister_engines() {
  const std::string details =
      "A twisted shift register of 19937 bits, with the period 2^19937-1. Every output bit is "
      "linear in the state. Seeding is the C++ standard's: one word, default 5489.";
  return {
      {"mt19937", "The 32-bit Mersenne Twister, std::mt19937", details,
       preset_of<MersenneTwister<std::mt19937, std::uint32_t>>()},
      {"mt19937-64", "The 64-bit Mersenne Twister, std::mt19937_64", details,
       preset_of<MersenneTwister<std::mt19937_64, std::uint64_t>>()},
  };
}

}  // namespace rngaudit::engines
