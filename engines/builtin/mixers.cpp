#include <bit>

#include "engines/builtin/catalogue.hpp"
#include "engines/builtin/splitmix.hpp"

namespace rngaudit::engines {
namespace {

class SplitMix64 final : public CopyableEngine<SplitMix64> {
 public:
  EngineTraits traits() const override {
    return {Domain::of_bits(64), SeedRange{}, 64, golden_spacing(power_of_two(64))};
  }

  void seed(Uint128 seed) override { mix_.state = static_cast<std::uint64_t>(seed); }

  void generate(std::span<std::uint64_t> values) override {
    SplitMix mix = mix_;
    for (std::uint64_t& value : values) value = mix();
    mix_ = mix;
  }

  void jump(const BigInt& count) override { mix_.state += count.get_ui() * SplitMix::kGamma; }

  Recurrence recurrence() const override {
    return recurrence::Congruential{1, SplitMix::kGamma, power_of_two(64), mix_.state, true};
  }

 private:
  SplitMix mix_;
};

class Sfc64 final : public CopyableEngine<Sfc64> {
 public:
  EngineTraits traits() const override { return {Domain::of_bits(64), SeedRange{}}; }

  void seed(Uint128 seed) override {
    const auto word = static_cast<std::uint64_t>(seed);
    state_ = {word, word, word, 1};
    std::array<std::uint64_t, 12> discarded{};
    generate(discarded);
  }

  void generate(std::span<std::uint64_t> values) override {
    auto [a, b, c, counter] = state_;
    for (std::uint64_t& value : values) {
      const std::uint64_t sum = a + b + counter++;
      a = b ^ b >> 11;
      b = c + (c << 3);
      c = std::rotl(c, 24) + sum;
      value = sum;
    }
    state_ = {a, b, c, counter};
  }

  Recurrence recurrence() const override {
    return recurrence::Stated{
        0,
        "The state holds a 64-bit counter, so the period is a multiple of "
        "2^64. The rest moves chaotically, and its cycle cannot be computed."};
  }

 private:
  std::array<std::uint64_t, 4> state_{};
};

}  // namespace

EngineEntries mixer_engines() {
  return {
      {"splitmix64", "SplitMix64: a hashed 64-bit counter",
       "The state grows by 0x9e3779b97f4a7c15, and two rounds of xorshift and multiplication hash "
       "it. The seed (64 bits, default 1) is the state.",
       preset_of<SplitMix64>()},
      {"sfc64", "Doty-Humphrey's small fast chaotic generator",
       "Three 64-bit words and a counter, mixed by additions, shifts and a rotation. The three "
       "words start at the seed (64 bits, default 1), the counter at 1, and 12 values are dropped.",
       preset_of<Sfc64>()},
  };
}

}  // namespace rngaudit::engines
