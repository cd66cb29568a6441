#include "engines/streams/seeded_generator.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "engines/builtin/catalogue.hpp"
#include "engines/builtin/registry.hpp"
#include "support/error.hpp"

namespace rngaudit::engines {
namespace {

// Leaves room for sums of two seeds.
constexpr Int128 kLargestSeed = (Int128{1} << 125) - 1;

// A header or a plugin gets a negative seed as its two's complement.
Int128 seed_in_use(const Reseedable& source) {
  const Int128 seed = parse_int128(source.info().seed.value_or("0"), "--seed");
  return seed < 0 && source.reseeds_cheaply() ? seed + (Int128{1} << source.seed_bits()) : seed;
}

}  // namespace

SeededGenerator::SeededGenerator(SourceOpener opener, const SourceOptions& options,
                                 const std::string& flag)
    : opener_(std::move(opener)),
      options_(options),
      source_(opener_(options)),
      external_(dynamic_cast<Reseedable*>(source_.get())) {
  const std::string& spec = info().spec;
  if (!info().seed || (external_ == nullptr && !is_engine(spec))) {
    throw Error(
        fmt::format("{} needs a generator that takes a seed, and '{}' takes none. Give an "
                    "engine, a header, a plugin, or exec: with {{seed}}.",
                    flag, spec));
  }
  if (external_ != nullptr) {
    const Int128 first = seed_in_use(*external_);
    seeds_ = {first, std::min<Int128>(first, 0), (Int128{1} << external_->seed_bits()) - 1};
    return;
  }
  engine_ = make_engine(spec);
  const EngineTraits traits = engine_->traits();
  const SeedRange range = traits.seeds.value_or(SeedRange{});
  const Uint128 first = choose_seed(spec, traits, options.seed).value_or(0);
  if (first > kLargestSeed)
    throw Error(flag + " starts from seeds below 2^125. Give a smaller one.");
  seeds_ = {static_cast<Int128>(first), static_cast<Int128>(range.least),
            static_cast<Int128>(std::min<Uint128>(range.most, kLargestSeed))};
}

SeededGenerator::~SeededGenerator() = default;

std::size_t SeededGenerator::outputs_per_seed() const {
  const double bits = std::log2(static_cast<double>(info().domain.size()));
  // A process gives 64 values for the price of one.
  return std::max<std::size_t>(reseeds_cheaply() ? 16 : 64,
                               std::bit_ceil(static_cast<std::size_t>(std::ceil(256 / bits))));
}

bool SeededGenerator::tells_apart(Int128 one, Int128 other) {
  const std::size_t each = outputs_per_seed();
  std::vector<std::uint64_t> values(2 * each);
  try {
    read_first_values(std::array{one, other}, values, options_.cancelled);
  } catch (const Error&) {
    return false;
  }
  return !std::ranges::equal(std::span(values).first(each), std::span(values).last(each));
}

void SeededGenerator::explore_seeds() {
  if (external_ == nullptr) return;
  if (!reseeds_cheaply()) {
    // A parser that is too narrow refuses large seeds, clamps them, or keeps their low 32 bits.
    constexpr Int128 kSome = 12345, kOther = 54322;
    const auto reaches = [&](int bits) {
      const Int128 end = Int128{1} << bits;
      return tells_apart(end - kSome, end - kOther);
    };
    const bool wide = tells_apart(kSome, kSome + (Int128{5} << 32)) && reaches(63);
    const bool negative = tells_apart(-kSome, -kOther);
    int bits = wide ? 63 : 31;
    if (!negative && reaches(bits + 1)) ++bits;
    const Int128 end = Int128{1} << bits;
    seeds_.least = std::min(seeds_.first, negative ? -end : 0);
    seeds_.most = std::max(seeds_.first, end - 1);
  }
  if (seeds_.least != 0 || seeds_.first == 0) return;
  try {
    std::vector<std::uint64_t> values(outputs_per_seed());
    read_first_values(std::array{Int128{0}}, values, options_.cancelled);
  } catch (const Error&) {
    seeds_.least = 1;
  }
}

bool SeededGenerator::read_first_values(std::span<const Int128> seeds,
                                        std::span<std::uint64_t> values,
                                        const Cancelled& cancelled) {
  if (external_ != nullptr) return external_->read_first_values(seeds, values, cancelled);
  for (std::size_t i = 0; i < seeds.size(); ++i) {
    const std::size_t each = values.size() / seeds.size();
    engine_->seed(seeds[i]);
    engine_->generate(values.subspan(i * each, each));
  }
  return true;
}

std::unique_ptr<Source> SeededGenerator::open(Int128 seed) const {
  if (engine_) return source_of(engine(seed), info());
  SourceOptions options = options_;
  options.seed = fmt::to_string(seed);
  auto source = opener_(options);
  const bool interrupted = options.cancelled && options.cancelled();
  if (source->info().domain != info().domain && !interrupted) {
    throw Error(
        say("seed {} gives {}, but seed {} gives {}. Say what the values are with "
            "--format, --bits or --range.",
            disclosed(seeds_.first), describe_values(info()), disclosed(seed),
            describe_values(source->info())));
  }
  return source;
}

std::unique_ptr<Engine> SeededGenerator::engine(Int128 seed) const {
  if (!engine_) return nullptr;
  auto copy = engine_->clone();
  copy->seed(seed);
  return copy;
}

std::optional<std::size_t> SeededGenerator::first_unrepeatable_output() {
  // Twice in one process, which shows state that outlives a seeding, and once in another.
  const std::size_t each = outputs_per_seed();
  std::vector<std::uint64_t> twice(2 * each), apart(each);
  if (!read_first_values(std::array{seeds_.first, seeds_.first}, twice, options_.cancelled))
    return {};
  const std::size_t count = read_values(*open(seeds_.first), apart, options_.cancelled);
  for (std::size_t i = 0; i < count; ++i) {
    if (twice[i] != twice[each + i] || twice[i] != apart[i]) return i;
  }
  return {};
}

bool is_known_unrepeatable(Source& source, const Cancelled& cancelled) {
  auto* const generator = dynamic_cast<Reseedable*>(&source);
  if (generator == nullptr || generator->seed_bits() == 0 || !generator->reseeds_cheaply()) {
    return false;
  }
  constexpr std::size_t kEach = 256;
  std::array<std::uint64_t, 2 * kEach> values{};
  const Int128 seed = seed_in_use(*generator);
  try {
    return generator->read_first_values(std::array{seed, seed}, values, cancelled) &&
           !std::ranges::equal(std::span(values).first(kEach), std::span(values).last(kEach));
  } catch (const Error&) {
    return false;
  }
}

}  // namespace rngaudit::engines
