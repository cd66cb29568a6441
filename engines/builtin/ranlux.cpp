#include "engines/builtin/catalogue.hpp"

namespace rngaudit::engines {
namespace {

// x[n] = x[n-s] - x[n-r] - borrow modulo 2^bits. Of each `block` values the first `kept` are used.
template <int kBits, std::size_t kS, std::size_t kR, std::size_t kBlock, std::size_t kKept>
class Ranlux final : public CopyableEngine<Ranlux<kBits, kS, kR, kBlock, kKept>> {
 public:
  EngineTraits traits() const override {
    return {Domain::of_bits(kBits), SeedRange{0, UINT32_MAX, kUsualSeed}};
  }

  void seed(Uint128 seed) override {
    constexpr std::uint64_t kPrime = 2147483563;
    const std::uint64_t start = seed == 0 ? kUsualSeed : static_cast<std::uint64_t>(seed);
    std::uint64_t state = std::max<std::uint64_t>(start % kPrime, 1);
    for (std::uint64_t& word : history_) {
      word = 0;
      for (int shift = 0; shift < kBits; shift += 32) {
        state = state * 40014 % kPrime;
        word += state << shift;
      }
      word &= kMask;
    }
    borrow_ = history_.back() == 0 ? 1 : 0;
    batch_.clear();
  }

  void generate(std::span<std::uint64_t> values) override {
    batch_.hand_out(values, [&](auto& kept) {
      std::array<std::uint64_t, kR + kBlock> x;
      std::ranges::copy(history_, x.begin());
      std::uint64_t borrow = borrow_;
      for (std::size_t n = kR; n < x.size(); ++n) {
        const std::uint64_t difference = x[n - kS] - x[n - kR] - borrow;
        borrow = difference >> 63;
        x[n] = difference & kMask;
      }
      borrow_ = borrow;
      std::copy_n(x.begin() + kR, kKept, kept.begin());
      std::copy_n(x.begin() + kBlock, kR, history_.begin());
    });
  }

  Recurrence recurrence() const override {
    return recurrence::SubtractWithBorrow{kBits, kR, kS, kBlock, kKept};
  }

 private:
  static constexpr std::uint64_t kMask = Domain::of_bits(kBits).max;
  static constexpr std::uint64_t kUsualSeed = 19780503;

  std::array<std::uint64_t, kR> history_{};  // Oldest first.
  std::uint64_t borrow_ = 0;
  Batch<std::uint64_t, kKept> batch_;
};

}  // namespace

EngineEntries ranlux_engines() {
  const std::string seeding =
      " Seeding is the C++ standard's: 32 bits, and 0 means the default, 19780503.";
  return {
      {"ranlux24", "Luescher's RANLUX on 24 bits, std::ranlux24",
       "x[n] = x[n-10] - x[n-24] - borrow modulo 2^24, keeping 23 values of each 223." + seeding,
       preset_of<Ranlux<24, 10, 24, 223, 23>>()},
      {"ranlux48", "Luescher's RANLUX on 48 bits, std::ranlux48",
       "x[n] = x[n-5] - x[n-12] - borrow modulo 2^48, keeping 11 values of each 389." + seeding,
       preset_of<Ranlux<48, 5, 12, 389, 11>>()},
  };
}

}  // namespace rngaudit::engines
