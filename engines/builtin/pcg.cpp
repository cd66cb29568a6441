#include <bit>

#include "engines/builtin/catalogue.hpp"
#include "engines/theory/affine_map.hpp"

namespace rngaudit::engines {
namespace {

struct PcgXshRr {
  using State = std::uint64_t;
  static constexpr State kMultiplier = 6364136223846793005, kIncrement = 1442695040888963407;

  static std::uint64_t output(State before, State /*after*/) {
    return std::rotr(static_cast<std::uint32_t>((before ^ before >> 18) >> 27),
                     static_cast<int>(before >> 59));
  }
};

struct PcgXslRr {
  using State = Uint128;
  static constexpr State kMultiplier = State{2549297995355413924} << 64 | 4865540595714422341;
  static constexpr State kIncrement = State{6364136223846793005} << 64 | 1442695040888963407;

  static std::uint64_t output(State /*before*/, State after) {
    return std::rotr(static_cast<std::uint64_t>(after ^ after >> 64),
                     static_cast<int>(after >> 122));
  }
};

struct PcgDxsm {
  using State = Uint128;
  static constexpr std::uint64_t kMultiplier = 0xda942042e4dd58b5;
  static constexpr State kIncrement = PcgXslRr::kIncrement;

  static std::uint64_t output(State before, State /*after*/) {
    auto high = static_cast<std::uint64_t>(before >> 64);
    high = (high ^ high >> 32) * kMultiplier;
    return (high ^ high >> 48) * (static_cast<std::uint64_t>(before) | 1);
  }
};

template <class Variant>
class Pcg final : public CopyableEngine<Pcg<Variant>> {
 public:
  explicit Pcg(const EngineArguments& arguments) {
    if (!arguments.has("stream")) return;
    const BigInt stream = arguments.number("stream", 0, power_of_two(kBits) - 1);
    increment_ = static_cast<State>(to_uint128(stream) << 1 | 1);
  }

  EngineTraits traits() const override {
    return {Domain::of_bits(kBits / 2), SeedRange{0, ~State{0}}, kBits,
            golden_spacing(power_of_two(kBits))};
  }

  void seed(Uint128 seed) override {
    state_ = (static_cast<State>(seed) + increment_) * Variant::kMultiplier + increment_;
  }

  void generate(std::span<std::uint64_t> values) override {
    State state = state_;
    const State increment = increment_;
    for (std::uint64_t& value : values) {
      const State before = state;
      state = state * Variant::kMultiplier + increment;
      value = Variant::output(before, state);
    }
    state_ = state;
  }

  void jump(const BigInt& count) override {
    state_ = static_cast<State>(to_uint128(step().repeated(count)(to_big(state_))));
  }

  Recurrence recurrence() const override {
    const auto [a, c, m] = step();
    return recurrence::Congruential{a, c, m, to_big(state_), true};
  }

 private:
  using State = typename Variant::State;
  static constexpr int kBits = 8 * sizeof(State);

  AffineMap step() const {
    return {to_big(Variant::kMultiplier), to_big(increment_), power_of_two(kBits)};
  }

  State state_ = 0;
  State increment_ = Variant::kIncrement;
};

}  // namespace

EngineEntries pcg_engines() {
  const std::string seeding =
      " Seeding is that of the reference's constructor: the seed (default 1) is as wide as the "
      "state, and stream=N, if given, makes the increment 2N+1.";
  return {
      {"pcg32",
       "O'Neill's PCG XSH RR, 32 bits from a 64-bit LCG",
       "The top of a 64-bit LCG is xorshifted, then rotated by its top 5 bits." + seeding,
       family_of<Pcg<PcgXshRr>>,
       {"stream"},
       "pcg32:stream=54"},
      {"pcg64",
       "O'Neill's PCG XSL RR, 64 bits from a 128-bit LCG",
       "The halves of a 128-bit LCG are xored, then rotated by its top 6 bits." + seeding,
       family_of<Pcg<PcgXslRr>>,
       {"stream"},
       "pcg64:stream=54"},
      {"pcg64-dxsm",
       "PCG DXSM, 64 bits from a 128-bit LCG with a 64-bit multiplier",
       "The high half of a 128-bit LCG is hashed, then multiplied by the low half." + seeding,
       family_of<Pcg<PcgDxsm>>,
       {"stream"},
       "pcg64-dxsm:stream=54"},
  };
}

}  // namespace rngaudit::engines
