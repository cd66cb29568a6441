#include <bit>

#include "engines/builtin/catalogue.hpp"
#include "engines/builtin/splitmix.hpp"
#include "engines/theory/binary_polynomial.hpp"

namespace rngaudit::engines {
namespace {

// An engine whose Core has a `state` array that next() moves by a linear map over GF(2).
template <class Core>
class LinearEngine final : public CopyableEngine<LinearEngine<Core>> {
 public:
  explicit LinearEngine(Core core = {}) : core_(core) {}

  EngineTraits traits() const override { return core_.traits(); }
  void seed(Uint128 seed) override { core_.seed(static_cast<std::uint64_t>(seed)); }

  void generate(std::span<std::uint64_t> values) override {
    Core core = core_;
    for (std::uint64_t& value : values) value = core.next();
    core_ = core;
  }

  // If z^count = sum of z^e modulo the map's polynomial, the state is the sum of those after e
  // steps. Only cores with a primitive polynomial offer jumps, so any bit reveals it.
  void jump(const BigInt& count) override {
    if (count != jump_count_) {
      jump_polynomial_ = BinaryPolynomial::minimal(trace().words, 0).power_of_z(count);
      jump_count_ = count;
    }
    decltype(core_.state) sum{};
    for (int step = 0; step < core_.state_bits(); ++step, core_.next()) {
      if (!jump_polynomial_.coefficient(step)) continue;
      for (std::size_t i = 0; i < sum.size(); ++i) sum[i] ^= core_.state[i];
    }
    core_.state = sum;
  }

  Recurrence recurrence() const override { return trace(); }

 private:
  recurrence::ShiftRegister trace() const {
    recurrence::ShiftRegister trace{core_.state_bits()};
    Core core = core_;
    for (int step = 0; step < 2 * trace.state_bits; ++step, core.next()) {
      trace.words.push_back(core.state[0]);
    }
    return trace;
  }

  Core core_;
  BigInt jump_count_ = -1;  // Streams repeat one jump, so its polynomial is kept.
  BinaryPolynomial jump_polynomial_;
};

struct XorshiftCore {
  int bits = 32, a = 13, b = 17, c = 5;
  std::array<std::uint64_t, 1> state{};

  int state_bits() const { return bits; }
  std::uint64_t mask() const { return Domain::of_bits(bits).max; }
  EngineTraits traits() const { return {Domain::of_bits(bits), SeedRange{1, mask()}}; }
  void seed(std::uint64_t seed) { state = {seed}; }

  std::uint64_t next() {
    std::uint64_t x = state[0];
    x ^= x << a & mask();
    x ^= x >> b;
    return state[0] = x ^ (x << c & mask());
  }
};

template <std::size_t kWords>
struct SplitMixSeeded {
  std::array<std::uint64_t, kWords> state{};

  int state_bits() const { return 64 * kWords; }
  EngineTraits traits() const {
    return {Domain::of_bits(64), SeedRange{}, 64 * kWords, power_of_two(32 * kWords)};
  }
  void seed(std::uint64_t seed) { std::ranges::generate(state, SplitMix{seed}); }
};

struct Xorshift128PlusCore : SplitMixSeeded<2> {
  std::uint64_t next() {
    const auto [older, newer] = state;
    const std::uint64_t x = older ^ older << 23;
    state = {newer, x ^ newer ^ x >> 18 ^ newer >> 5};
    return older + newer;
  }
};

template <bool kStarStar>
struct Xoshiro256Core : SplitMixSeeded<4> {
  std::uint64_t next() {
    const auto [s0, s1, s2, s3] = state;
    state = {s0 ^ s3 ^ s1, s1 ^ s2 ^ s0, s2 ^ s0 ^ s1 << 17, std::rotl(s3 ^ s1, 45)};
    return kStarStar ? std::rotl(s1 * 5, 7) * 9 : s0 + s3;
  }
};

std::unique_ptr<Engine> make_xorshift(const EngineArguments& arguments) {
  const int bits = arguments.small("bits", 2, 64, 32);
  const auto shift = [&](const char* key) { return arguments.small(key, 1, bits - 1); };
  return std::make_unique<LinearEngine<XorshiftCore>>(
      XorshiftCore{bits, shift("a"), shift("b"), shift("c")});
}

}  // namespace

EngineEntries xorshift_engines() {
  const std::string seeding = " SplitMix64 fills the state from the seed (64 bits, default 1).";
  const std::string xoshiro =
      "Four 64-bit words move by xors, a shift and a rotation. Streams are 2^128 apart, as with "
      "the reference's jump()." +
      seeding;
  return {
      {"xorshift",
       "Marsaglia's xorshift family: a, b, c, bits",
       "x ^= x << a; x ^= x >> b; x ^= x << c, on a word of `bits` bits (default 32). The seed is "
       "x0 (default 1).",
       make_xorshift,
       {"a", "b", "c", "bits"},
       "xorshift:a=13,b=7,c=17,bits=64"},
      {"xorshift32", "Marsaglia's 32-bit xorshift",
       "x ^= x << 13; x ^= x >> 17; x ^= x << 5. The seed is x0 (default 1).",
       preset_of<LinearEngine<XorshiftCore>>()},
      {"xorshift128plus", "Vigna's xorshift128+",
       "Two 64-bit words move by the shifts 23, 18 and 5. The output is their sum before the step. "
       "Streams are 2^64 apart." +
           seeding,
       preset_of<LinearEngine<Xorshift128PlusCore>>()},
      {"xoshiro256plus", "Blackman and Vigna's xoshiro256+, whose lowest bits are linear",
       xoshiro + " The output is s0 + s3.", preset_of<LinearEngine<Xoshiro256Core<false>>>()},
      {"xoshiro256starstar", "Blackman and Vigna's xoshiro256**",
       xoshiro + " The output is rotl(5 s1, 7) * 9.",
       preset_of<LinearEngine<Xoshiro256Core<true>>>()},
  };
}

}  // namespace rngaudit::engines
