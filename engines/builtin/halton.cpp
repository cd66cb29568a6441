#include "engines/builtin/catalogue.hpp"

namespace rngaudit::engines {
namespace {

class Halton final : public CopyableEngine<Halton> {
 public:
  explicit Halton(const EngineArguments& arguments)
      : dimensions_(arguments.small("dimensions", 1, kBases.size(), 2)) {}

  EngineTraits traits() const override {
    return {Domain::of_reals(Uint128{1} << kBits), SeedRange{0, UINT32_MAX, 0}};
  }

  void seed(Uint128 seed) override {
    position_ = static_cast<std::uint64_t>(seed + 1) * dimensions_;
  }

  void generate(std::span<std::uint64_t> values) override {
    for (std::uint64_t& value : values) {
      value = radical_inverse(position_ / dimensions_, kBases[position_ % dimensions_]);
      ++position_;
    }
  }

  Recurrence recurrence() const override {
    return recurrence::Stated{0,
                              "A Halton sequence mirrors a counter's digits, and has no period."};
  }

 private:
  static constexpr int kBits = 53;
  static constexpr std::array<std::uint64_t, 12> kBases = {2,  3,  5,  7,  11, 13,
                                                           17, 19, 23, 29, 31, 37};

  static std::uint64_t radical_inverse(std::uint64_t index, std::uint64_t base) {
    Uint128 mirrored = 0, scale = 1;
    for (; index > 0; index /= base, scale *= base) mirrored = mirrored * base + index % base;
    return static_cast<std::uint64_t>((mirrored << kBits) / scale);
  }

  std::uint64_t dimensions_;
  std::uint64_t position_ = 0;
};

}  // namespace

EngineEntries halton_engines() {
  return {{"halton",
           "Halton's quasi-random points: too even to be random",
           "Point n holds the digits of n, mirrored about the point, in the bases 2, 3, 5 and so "
           "on. `dimensions` (1 to 12, default 2) coordinates of each point follow one another. "
           "The seed (default 0) is the number of points to skip. It must fail.",
           family_of<Halton>,
           {"dimensions"},
           "halton:dimensions=1"}};
}

}  // namespace rngaudit::engines
