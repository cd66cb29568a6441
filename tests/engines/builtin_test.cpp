#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <rapidcheck.h>

#include "engines/builtin/catalogue.hpp"
#include "engines/builtin/modulus.hpp"
#include "engines/builtin/registry.hpp"
#include "support/error.hpp"
#include "tests/support/layer_names.hpp"

namespace rngaudit {
namespace {

// Every preset, every family's example, and each kind of modulus and output.
std::vector<std::string> contract_specs() {
  std::vector<std::string> specs = {"lcg:a=5,c=3,m=8",
                                    "lcg:a=2^40+5,c=7,m=2^64",
                                    "lcg:a=2^100+5,c=7,m=2^128",
                                    "mcg:a=2^40+5,m=2^61-1",
                                    "mcg:a=2^100+5,m=2^127-1,bits=20",
                                    "lagged-fibonacci:op=*",
                                    "lagged-fibonacci:op=xor,bits=64",
                                    "mwc:a1=3,a3=2^63,bits=64"};
  for (const EngineEntry& entry : engine_catalogue()) {
    specs.push_back(entry.example.empty() ? entry.name : entry.example);
  }
  return specs;
}

std::vector<std::uint64_t> draw(Engine& engine, std::size_t count) {
  std::vector<std::uint64_t> values(count);
  engine.generate(values);
  return values;
}

class EngineContract : public testing::TestWithParam<std::string> {
 protected:
  std::unique_ptr<Engine> seeded(Uint128 seed = 3) const {
    auto engine = make_engine(GetParam());
    engine->seed(seed);
    return engine;
  }
  bool repeatable() const { return make_engine(GetParam())->traits().seeds.has_value(); }
};

TEST_P(EngineContract, ValuesLieInTheDomain) {
  const auto engine = make_engine(GetParam());
  const EngineTraits traits = engine->traits();
  const SeedRange seeds = traits.seeds.value_or(SeedRange{});
  for (const Uint128 seed : {seeds.least, seeds.preset, seeds.most}) {
    engine->seed(seed);
    EXPECT_LE(std::ranges::max(draw(*engine, 5000)), traits.domain.max);
  }
}

TEST_P(EngineContract, TheSeedFixesTheStream) {
  const auto engine = seeded();
  const auto first = draw(*engine, 700);
  engine->seed(3);
  EXPECT_EQ(draw(*engine, 700) == first, repeatable());
  if (GetParam().starts_with("middle-square")) return;  // Small seeds all square to 0.
  EXPECT_NE(draw(*seeded(5), 700), first);
}

TEST_P(EngineContract, BulkEqualsOneByOneAndInPieces) {
  if (!repeatable()) return;
  const auto whole = draw(*seeded(), 2000);
  for (const std::size_t piece : {1, 5, 500}) {
    auto engine = seeded();
    std::vector<std::uint64_t> joined(whole.size());
    for (std::size_t i = 0; i < joined.size(); i += piece) {
      if (i == 1000) engine = engine->clone();
      engine->generate(std::span(joined).subspan(i, piece));
    }
    EXPECT_EQ(joined, whole) << piece;
  }
}

TEST_P(EngineContract, AJumpEqualsStepping) {
  if (!seeded()->traits().stream_spacing) return;
  const auto whole = draw(*seeded(), 3000);
  const auto engine = seeded();
  std::size_t position = 0;
  for (const int jump : {0, 1, 2, 255, 1024, 777}) {
    engine->jump(jump);
    position += jump;
    EXPECT_EQ(draw(*engine, 1)[0], whole[position++]) << jump;
  }
}

INSTANTIATE_TEST_SUITE_P(Every, EngineContract, testing::ValuesIn(contract_specs()));

TEST(EngineSpec, DomainsAreTheTrueRanges) {
  const auto domain = [](const char* spec) { return open_engine(spec)->info().domain; };
  EXPECT_EQ(domain("randu"), Domain::of_bits(31));
  EXPECT_EQ(domain("minstd"), Domain::of_range(1, 2147483646));
  EXPECT_EQ(domain("mrg32k3a"), Domain::of_range(1, 4294967087));
  EXPECT_EQ(domain("lecuyer88"), Domain::of_range(1, 2147483562));
  EXPECT_EQ(domain("lcg:a=17,c=43,m=100"), Domain::of_range(0, 99));
  EXPECT_EQ(domain("mcg:a=10,m=100"), Domain::of_range(0, 99));
  EXPECT_EQ(domain("lcg:a=5,c=1,m=2^128"), Domain::of_bits(64));
  EXPECT_EQ(domain("wichmann-hill"), Domain::of_reals(Uint128{30269} * 30307 * 30323));
}

TEST(EngineSpec, BadInputNamesItsCause) {
  const auto refuses = [](const char* spec, std::optional<std::string> seed, const char* words) {
    EXPECT_THAT([&] { open_engine(spec, seed); },
                testing::ThrowsMessage<Error>(testing::HasSubstr(words)))
        << spec;
  };
  refuses("pgc32", {}, "Did you mean 'pcg32'?");
  refuses("lcg", {}, "'m' is missing");
  refuses("lcg:a=5,m=1", {}, "from 2 to 2^128");
  refuses("lcg:a=5,m=2^128+1", {}, "from 2 to 2^128");
  refuses("lcg:a=5,m=2^99999999999", {}, "too large");
  refuses("lcg:a=five,m=8", {}, "not a whole number");
  refuses("lcg:a=5,m=8,bit=2", {}, "Did you mean 'bits'?");
  refuses("lcg:a=5,m=8,seed=2", {}, "--seed");
  refuses("lcg:a=5,a=6,m=8", {}, "twice");
  refuses("lcg:5,3,8", {}, "NAME=VALUE");
  refuses("randu:a=3", {}, "no parameters");
  refuses("mrg:a0=1,m=7", {}, "unknown parameter 'a0'");
  refuses("middle-square:digits=5", {}, "even");
  refuses("randu", "0", "stay 0");
  refuses("xorshift32", "0", "stay 0");
  refuses("mt19937", "2^32", "from 0 to 2^32-1");
  refuses("pcg32", "-1", "from 0 to 2^64-1");
  refuses("urandom", "1", "no seed");
}

TEST(BigInt, ReadsExpressions) {
  EXPECT_EQ(parse_big_int("2^31-1", "m").get_si(), 2147483647);
  EXPECT_EQ(parse_big_int(" 2 ** 4 + 0x10 * 2 ", "m").get_si(), 48);
  EXPECT_EQ(parse_big_int("-010", "m").get_si(), -10);
  for (const char* text : {"", "-", "1.5", "0x", "2^", "1 2", "2^3^4"}) {
    EXPECT_THROW(parse_big_int(text, "m"), Error) << text;
  }
  EXPECT_TRUE(rc::check([](std::uint8_t exponent, std::int16_t excess) {
    const BigInt value = power_of_two(exponent) + excess;
    RC_ASSERT(parse_big_int(format_compact(value), "m").get_str() == value.get_str());
  }));
}

TEST(Modulus, AgreesWithBigIntegersAtEveryWidth) {
  EXPECT_TRUE(rc::check([](std::uint8_t width, std::uint8_t below, std::array<std::uint64_t, 3> r) {
    const BigInt m = std::max<BigInt>(power_of_two(width % 129) - below % 4, 2);
    const BigInt a = residue(-BigInt(r[0]) * r[1], m), x = residue(-BigInt(r[1]), m);
    const BigInt c = residue(-BigInt(r[2]), m);
    const Uint128 sum = Modulus(m).multiply_add(to_uint128(a), to_uint128(x), to_uint128(c));
    RC_ASSERT(cmp(to_big(sum), (a * x + c) % m) == 0);
  }));
}

}  // namespace
}  // namespace rngaudit
