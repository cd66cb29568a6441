#include "engines/builtin/catalogue.hpp"
#include "engines/builtin/splitmix.hpp"

namespace rngaudit::engines {
namespace {

class Mwc final : public CopyableEngine<Mwc> {
 public:
  explicit Mwc(const EngineArguments& arguments)
      : bits_(arguments.small("bits", 2, 64, 32)), a_(arguments.highest_index("a")) {
    BigInt sum = 0;
    for (std::size_t lag = 1; lag <= a_.size(); ++lag) {
      const std::string key = "a" + std::to_string(lag);
      a_[lag - 1] = lag < a_.size() ? arguments.number(key, 0, UINT64_MAX, 0)
                                    : arguments.number(key, 1, UINT64_MAX);
      sum += a_[lag - 1];
      if (a_[lag - 1] != 0) terms_.push_back({a_.size() - lag, a_[lag - 1].get_ui()});
    }
    if (sum < 2 || sum > UINT64_MAX) {
      arguments.refuse("the multipliers must add up to a number from 2 to 2^64-1. Change them.");
    }
    carries_ = sum.get_ui();
  }

  EngineTraits traits() const override { return {Domain::of_bits(bits_), SeedRange{}}; }

  void seed(Uint128 seed) override {
    SplitMix mix{static_cast<std::uint64_t>(seed)};
    history_.resize(a_.size());
    for (std::uint64_t& word : history_) word = mix() >> (64 - bits_);
    // Two states are fixed: all zeros, and all ones with the largest carry. Both are avoided.
    history_[0] |= 1;
    carry_ = mix() % (carries_ - 1);
  }

  void generate(std::span<std::uint64_t> values) override {
    history_.resize(a_.size() + values.size());
    const std::uint64_t mask = Domain::of_bits(bits_).max;
    for (std::size_t n = 0; n < values.size(); ++n) {
      Uint128 sum = carry_;
      for (const auto& [place, a] : terms_) sum += Uint128{a} * history_[n + place];
      values[n] = history_[n + a_.size()] = static_cast<std::uint64_t>(sum) & mask;
      carry_ = static_cast<std::uint64_t>(sum >> bits_);
    }
    history_.erase(history_.begin(), history_.end() - std::ssize(a_));
  }

  Recurrence recurrence() const override {
    return recurrence::MultiplyWithCarry{
        a_, power_of_two(bits_), {history_.rbegin(), history_.rend()}, carry_};
  }

 private:
  struct Term {
    std::size_t place;  // In the history.
    std::uint64_t a;
  };

  int bits_;
  std::vector<BigInt> a_;
  std::vector<Term> terms_;
  std::uint64_t carries_ = 0;
  std::vector<std::uint64_t> history_;  // Oldest first.
  std::uint64_t carry_ = 0;
};

class Mother final : public CopyableEngine<Mother> {
 public:
  EngineTraits traits() const override { return {Domain::of_bits(32), SeedRange{0, UINT32_MAX}}; }

  void seed(Uint128 seed) override {
    auto word = static_cast<std::uint32_t>(seed);
    const auto next = [&] { return word = word * 29943829 - 1; };
    std::ranges::generate(x_, next);
    carry_ = next();
    std::array<std::uint64_t, 19> discarded{};
    generate(discarded);
  }

  void generate(std::span<std::uint64_t> values) override {
    auto x = x_;
    std::uint64_t carry = carry_;
    for (std::uint64_t& value : values) {
      const std::uint64_t sum = kA[3] * x[3] + kA[2] * x[2] + kA[1] * x[1] + kA[0] * x[0] + carry;
      x = {sum & UINT32_MAX, x[0], x[1], x[2]};
      carry = sum >> 32;
      value = x[0];
    }
    x_ = x;
    carry_ = carry;
  }

  Recurrence recurrence() const override {
    return recurrence::MultiplyWithCarry{
        {kA.begin(), kA.end()}, power_of_two(32), {x_.begin(), x_.end()}, carry_};
  }

 private:
  static constexpr std::array<std::uint64_t, 4> kA = {5115, 1776, 1492, 2111111111};

  std::array<std::uint64_t, 4> x_{};  // Newest first.
  std::uint64_t carry_ = 0;
};

class Mwc1616 final : public CopyableEngine<Mwc1616> {
 public:
  EngineTraits traits() const override {
    // The next seed, 18000 * 2^16 - 1, is a fixed point of the low half.
    return {Domain::of_bits(32), SeedRange{1, (kLow << 16) - 2}};
  }

  void seed(Uint128 seed) override { z_ = w_ = static_cast<std::uint32_t>(seed); }

  void generate(std::span<std::uint64_t> values) override {
    for (std::uint64_t& value : values) {
      z_ = kHigh * (z_ & 0xffff) + (z_ >> 16);
      w_ = kLow * (w_ & 0xffff) + (w_ >> 16);
      value = (z_ << 16) + w_;
    }
  }

  Recurrence recurrence() const override {
    return recurrence::ConcatenatedCarry{
        {{{kHigh}, 1 << 16, {z_ & 0xffff}, z_ >> 16}, {{kLow}, 1 << 16, {w_ & 0xffff}, w_ >> 16}}};
  }

 private:
  static constexpr std::uint32_t kHigh = 36969, kLow = 18000;

  std::uint32_t z_ = 0, w_ = 0;
};

}  // namespace

EngineEntries mwc_engines() {
  return {
      {"mwc",
       "Multiply-with-carry family: a1, a2, ..., bits",
       "s = a1 x[n-1] + ... + ak x[n-k] + carry; x[n] = s mod 2^bits; carry = s div 2^bits. `bits` "
       "is 32 unless given, and a multiplier left out is 0. SplitMix64 fills the state from the "
       "seed (64 bits, default 1).",
       family_of<Mwc>,
       {"a#", "bits"},
       "mwc:a1=4294957665"},
      {"mother", "Marsaglia's Mother-of-All, a multiply-with-carry generator of lag 4",
       "s = 2111111111 x[n-4] + 1492 x[n-3] + 1776 x[n-2] + 5115 x[n-1] + carry; x[n] = s mod "
       "2^32; carry = s div 2^32. From the seed (32 bits, default 1), t = 29943829 t - 1 gives "
       "x[-1] to x[-4] and the carry, and 19 values are dropped.",
       preset_of<Mother>()},
      {"mwc1616", "Marsaglia's pair of 16-bit multiply-with-carry generators",
       "z = 36969 (z mod 2^16) + z div 2^16, and w likewise with 18000. The output is 2^16 z + w "
       "modulo 2^32. Both start at the seed (default 1).",
       preset_of<Mwc1616>()},
  };
}

}  // namespace rngaudit::engines
