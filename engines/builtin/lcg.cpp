#include "engines/builtin/catalogue.hpp"
#include "engines/builtin/modulus.hpp"
#include "engines/theory/affine_map.hpp"

namespace rngaudit::engines {
namespace {

struct LcgDesign {
  BigInt a, c, m;
  std::optional<int> bits;
  // A reference definition's own seeds, and how it makes the state of one. Else the seed is x0.
  std::optional<SeedRange> seeds;
  Uint128 (*state_of)(Uint128 seed) = [](Uint128 seed) { return seed; };
};

class Lcg final : public CopyableEngine<Lcg> {
 public:
  explicit Lcg(LcgDesign design)
      : design_(std::move(design)),
        modulus_(design_.m),
        output_(modulus_, design_.bits, design_.c == 0 && gcd(design_.a, design_.m) == 1),
        leap_(step().repeated(kLanes)) {}

  EngineTraits traits() const override {
    const bool multiplicative = design_.c == 0;
    const BigInt longest = multiplicative && modulus_.is_power_of_two() ? design_.m / 4 : design_.m;
    return {.domain = output_.domain(),
            .seeds = design_.seeds.value_or(SeedRange{multiplicative ? 1U : 0U, modulus_.max()}),
            .stream_spacing = golden_spacing(longest)};
  }

  void seed(Uint128 seed) override { x_ = design_.state_of(seed); }

  void generate(std::span<std::uint64_t> values) override {
    modulus_.with_ring([&](auto ring) { generate_in(ring, values); });
  }

  void jump(const BigInt& count) override { x_ = to_uint128(step().repeated(count)(to_big(x_))); }

  Recurrence recurrence() const override {
    return recurrence::Congruential{design_.a, design_.c, design_.m, to_big(x_)};
  }

 private:
  static constexpr std::size_t kLanes = 4;

  AffineMap step() const { return {design_.a, design_.c, design_.m}; }

  // Lanes that each leap four steps keep the multiplier busy, where one chain would wait on it.
  template <class Ring>
  void generate_in(Ring ring, std::span<std::uint64_t> values) {
    using Word = typename Ring::Word;
    const auto word = [](const BigInt& value) { return static_cast<Word>(to_uint128(value)); };
    const Word a = word(design_.a), c = word(design_.c);
    const Word leap_a = word(leap_.a), leap_c = word(leap_.c);
    const ResidueOutput output = output_;
    auto x = static_cast<Word>(x_);
    std::array<Word, kLanes> lanes{};
    Word ahead = x;
    for (Word& lane : lanes) lane = ahead = ring.multiply_add(a, ahead, c);
    std::size_t done = 0;
    for (; done + kLanes <= values.size(); done += kLanes) {
      x = lanes.back();
#pragma GCC unroll 4
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        values[done + lane] = output.offset(lanes[lane]);
        lanes[lane] = ring.multiply_add(leap_a, lanes[lane], leap_c);
      }
    }
    for (std::uint64_t& value : values.subspan(done)) {
      x = ring.multiply_add(a, x, c);
      value = output.offset(x);
    }
    x_ = x;
  }

  LcgDesign design_;
  Modulus modulus_;
  ResidueOutput output_;
  AffineMap leap_;
  Uint128 x_ = 0;
};

std::unique_ptr<Engine> make_lcg(const EngineArguments& arguments) {
  const BigInt m = arguments.modulus("m");
  return std::make_unique<Lcg>(LcgDesign{arguments.coefficient("a", m),
                                         arguments.coefficient("c", m, 0), m,
                                         truncation(arguments, m)});
}

LcgDesign minstd_design(int multiplier) {
  constexpr Uint128 kPrime = 2147483647;
  return {multiplier, 0, to_big(kPrime), {}, SeedRange{0, UINT32_MAX}, [](Uint128 seed) {
            return std::max<Uint128>(seed % kPrime, 1);
          }};
}

}  // namespace

EngineEntries lcg_engines() {
  const std::string output =
      " The modulus is at most 2^128. The output is x, or with bits=N the top N bits of x / m; a "
      "modulus above 2^64 gives 64 bits unless N is less. The seed is x0 (default 1), which is "
      "not itself an output.";
  const std::string standard_seed =
      " The output is x, in 1..2^31-2. As in the C++ standard, the seed (32 bits, default 1) is "
      "reduced by the modulus, and 0 becomes 1.";
  constexpr std::uint64_t kRand48 = 0x5deece66d;
  return {
      {"lcg",
       "Linear congruential family: a, c, m, bits",
       "x = (a x + c) mod m, with c = 0 unless it is given." + output,
       make_lcg,
       {"a", "c", "m", "bits"},
       "lcg:a=69069,c=1,m=2^32"},
      {"mcg",
       "Multiplicative congruential family: a, m, bits",
       "x = a x mod m." + output,
       make_lcg,
       {"a", "m", "bits"},
       "mcg:a=16807,m=2^31-1"},
      {"randu", "IBM's RANDU, whose triples lie on 15 planes",
       "x = 65539 x mod 2^31, as 31-bit words. The seed is x0 (default 1); an even one shortens "
       "the period.",
       preset_of<Lcg>(LcgDesign{65539, 0, power_of_two(31)})},
      {"minstd0", "The minimal standard of 1988, std::minstd_rand0",
       "x = 16807 x mod 2^31-1." + standard_seed, preset_of<Lcg>(minstd_design(16807))},
      {"minstd", "The minimal standard of 1993, std::minstd_rand",
       "x = 48271 x mod 2^31-1." + standard_seed, preset_of<Lcg>(minstd_design(48271))},
      {"ansi-c", "The LCG of the C standard's sample rand(), all 31 bits",
       "x = (1103515245 x + 12345) mod 2^31. The seed is x0 (default 1). The sample code returns "
       "only the top 15 bits, which is lcg:a=1103515245,c=12345,m=2^31,bits=15.",
       preset_of<Lcg>(LcgDesign{1103515245, 12345, power_of_two(31)})},
      {"drand48", "POSIX drand48, all 48 bits",
       "x = (0x5deece66d x + 11) mod 2^48; drand48() is x / 2^48. As in srand48, the seed (32 "
       "bits, default 1) gives x0 = seed * 2^16 + 0x330e.",
       preset_of<Lcg>(LcgDesign{kRand48,
                                11,
                                power_of_two(48),
                                {},
                                SeedRange{0, UINT32_MAX},
                                [](Uint128 seed) { return seed << 16 | 0x330e; }})},
      {"java", "java.util.Random's nextInt(), unsigned",
       "x = (0x5deece66d x + 11) mod 2^48; the output is the top 32 bits. The seed (64 bits, "
       "default 1) gives x0 = (seed xor 0x5deece66d) mod 2^48. Write Java's seed -n as 2^64-n.",
       preset_of<Lcg>(LcgDesign{kRand48, 11, power_of_two(48), 32, SeedRange{},
                                [](Uint128 seed) { return (seed ^ kRand48) & 0xffffffffffff; }})},
  };
}

}  // namespace rngaudit::engines
