#include "engines/builtin/catalogue.hpp"
#include "engines/builtin/modulus.hpp"

namespace rngaudit::engines {
namespace {

class CombinedMcg final : public CopyableEngine<CombinedMcg> {
 public:
  enum class Sum { kAlternating, kFractions };
  struct Part {
    std::uint64_t a, m, x = 0;
  };

  CombinedMcg(std::vector<Part> parts, Sum sum) : parts_(std::move(parts)), sum_(sum) {
    if (sum_ == Sum::kAlternating) {
      size_ = parts_[0].m - 1;
    } else {
      for (const Part& part : parts_) size_ *= part.m;
    }
  }

  EngineTraits traits() const override {
    BigInt longest = 1;
    for (const Part& part : parts_) longest = lcm(longest, BigInt(part.m - 1));
    const std::uint64_t most = std::ranges::min(parts_, {}, &Part::m).m - 1;
    return {
        .domain = sum_ == Sum::kFractions ? Domain::of_reals(size_) : Domain::of_range(1, size_),
        .seeds = SeedRange{1, most, most >= 12345 ? 12345U : 1U},
        .stream_spacing = golden_spacing(longest)};
  }

  void seed(Uint128 seed) override {
    for (Part& part : parts_) part.x = static_cast<std::uint64_t>(seed);
  }

  void generate(std::span<std::uint64_t> values) override {
    // The alternating sum stands for 1..m1-1, so its offset is one less.
    std::ranges::fill(values, sum_ == Sum::kAlternating ? size_ - 1 : 0);
    const std::uint64_t size = size_;
    bool negative = true;
    for (Part& part : parts_) {
      negative = !negative;
      if (sum_ == Sum::kFractions) {
        add_part(part, values, [weight = size / part.m](std::uint64_t x) { return x * weight; });
      } else {
        add_part(part, values, [size, negative](std::uint64_t x) {
          if (x > size) x %= size;
          return negative ? size - x : x;
        });
      }
    }
  }

  void jump(const BigInt& count) override {
    for (Part& part : parts_) part.x = power_mod(part.a, count, part.m).get_ui() * part.x % part.m;
  }

  Recurrence recurrence() const override {
    recurrence::Combined combined;
    for (const Part& part : parts_) combined.parts.push_back({{part.a}, part.m, {part.x}});
    return combined;
  }

 private:
  // Adds term(x), which is at most size_, to each value modulo size_.
  template <class Term>
  void add_part(Part& part, std::span<std::uint64_t> values, Term term) const {
    const NarrowRing ring{part.m};
    const std::uint64_t size = size_, a = part.a;
    std::uint64_t x = part.x;
    for (std::uint64_t& value : values) {
      x = ring.multiply_add(a, x, 0);
      const std::uint64_t room = size - term(x);
      value += (size & -std::uint64_t{value < room}) - room;
    }
    part.x = x;
  }

  std::vector<Part> parts_;
  Sum sum_;
  std::uint64_t size_ = 1;
};

std::unique_ptr<Engine> make_combined(const EngineArguments& arguments) {
  const int count = std::max({2, arguments.highest_index("a"), arguments.highest_index("m")});
  const auto sum =
      static_cast<CombinedMcg::Sum>(arguments.choice("sum", {"alternating", "fractions"}));
  std::vector<CombinedMcg::Part> parts;
  BigInt product = 1;
  for (int index = 1; index <= count; ++index) {
    const BigInt m = arguments.number("m" + std::to_string(index), 3, UINT32_MAX);
    parts.push_back({arguments.coefficient("a" + std::to_string(index), m).get_ui(), m.get_ui()});
    product *= m;
  }
  if (sum == CombinedMcg::Sum::kFractions && product > UINT64_MAX) {
    arguments.refuse(
        "a sum of fractions needs moduli whose product is below 2^64. Use smaller moduli, or "
        "sum=alternating.");
  }
  return std::make_unique<CombinedMcg>(parts, sum);
}

}  // namespace

EngineEntries combined_engines() {
  using Parts = std::vector<CombinedMcg::Part>;
  const std::string seeding = " Every part starts at the seed (default 12345).";
  return {
      {"combined",
       "Combined MCG family: a1, m1, a2, m2, ..., sum",
       "Each part is x = a x mod m, with m below 2^32. With sum=alternating (the default) the "
       "output is x1 - x2 + x3 ... modulo m1-1, in 1..m1-1. With sum=fractions it is x1/m1 + x2/m2 "
       "+ ... modulo 1. Every part starts at the seed (default 12345, or 1 for small moduli).",
       make_combined,
       {"a#", "m#", "sum"},
       "combined:a1=157,m1=32363,a2=146,m2=31727,a3=142,m3=31657"},
      {"lecuyer88", "L'Ecuyer's combination of two MCGs, of 1988",
       "x = 40014 x mod 2147483563 and y = 40692 y mod 2147483399. The output is x - y, brought "
       "into 1..2147483562." +
           seeding,
       preset_of<CombinedMcg>(Parts{{40014, 2147483563}, {40692, 2147483399}},
                              CombinedMcg::Sum::kAlternating)},
      {"wichmann-hill", "Wichmann and Hill's sum of three fractions, of 1982",
       "x = 171 x mod 30269, y = 172 y mod 30307 and z = 170 z mod 30323. The output is x/30269 + "
       "y/30307 + z/30323 modulo 1, computed exactly." +
           seeding,
       preset_of<CombinedMcg>(Parts{{171, 30269}, {172, 30307}, {170, 30323}},
                              CombinedMcg::Sum::kFractions)},
  };
}

}  // namespace rngaudit::engines
