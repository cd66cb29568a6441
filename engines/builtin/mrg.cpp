#include "engines/builtin/catalogue.hpp"
#include "engines/builtin/modulus.hpp"
#include "engines/theory/recursive_jump.hpp"

namespace rngaudit::engines {
namespace {

class Mrg final : public CopyableEngine<Mrg> {
 public:
  Mrg(std::vector<BigInt> a, const BigInt& m, std::optional<int> bits)
      : a_(std::move(a)),
        modulus_(m),
        output_(modulus_, bits, a_.size() == 1 && gcd(a_[0], m) == 1) {
    for (std::size_t i = 0; i < a_.size(); ++i) {
      if (a_[i] != 0) terms_.push_back({a_.size() - 1 - i, to_uint128(a_[i])});
    }
  }

  EngineTraits traits() const override {
    EngineTraits traits{output_.domain(), SeedRange{1, modulus_.max()}};
    // A jump costs the cube of the order.
    if (a_.size() <= 32) traits.stream_spacing = golden_spacing(power(modulus_.value(), a_.size()));
    return traits;
  }

  void seed(Uint128 seed) override { history_.assign(a_.size(), seed); }

  void generate(std::span<std::uint64_t> values) override {
    history_.resize(a_.size() + values.size());
    modulus_.with_ring([&]<class Ring>(Ring ring) {
      using Word = typename Ring::Word;
      for (std::size_t n = 0; n < values.size(); ++n) {
        Word x = 0;
        for (const auto& [place, a] : terms_) {
          x = ring.multiply_add(static_cast<Word>(a), static_cast<Word>(history_[n + place]), x);
        }
        history_[n + a_.size()] = x;
        values[n] = output_.offset(x);
      }
    });
    history_.erase(history_.begin(), history_.end() - std::ssize(a_));
  }

  void jump(const BigInt& count) override {
    std::ranges::transform(state_after(definition(), count), history_.rbegin(), to_uint128);
  }

  Recurrence recurrence() const override { return definition(); }

 private:
  struct Term {
    std::size_t place;  // In the history.
    Uint128 a;
  };

  recurrence::MultipleRecursive definition() const {
    std::vector<BigInt> x(a_.size());
    std::ranges::transform(history_, x.rbegin(), to_big);
    return {a_, modulus_.value(), x};
  }

  std::vector<BigInt> a_;
  Modulus modulus_;
  ResidueOutput output_;
  std::vector<Term> terms_;
  std::vector<Uint128> history_;  // Oldest first.
};

std::unique_ptr<Engine> make_mrg(const EngineArguments& arguments) {
  const BigInt m = arguments.modulus("m");
  std::vector<BigInt> a(arguments.highest_index("a"));
  for (std::size_t i = 0; i + 1 < a.size(); ++i) {
    a[i] = arguments.coefficient("a" + std::to_string(i + 1), m, 0);
  }
  a.back() = arguments.coefficient("a" + std::to_string(a.size()), m);
  while (a.size() > 1 && a.back() == 0) a.pop_back();
  return std::make_unique<Mrg>(a, m, truncation(arguments, m));
}

std::unique_ptr<Engine> make_fibonacci(const EngineArguments& arguments) {
  const BigInt m = arguments.has("m") ? arguments.modulus("m") : power_of_two(32);
  return std::make_unique<Mrg>(std::vector<BigInt>{1, 1}, m, std::nullopt);
}

class Mrg32k3a final : public CopyableEngine<Mrg32k3a> {
 public:
  EngineTraits traits() const override {
    return {Domain::of_range(1, kM1), SeedRange{1, kM2 - 1, 12345}, 191, power_of_two(127)};
  }

  void seed(Uint128 seed) override {
    for (State& state : states_) state.fill(static_cast<std::uint64_t>(seed));
  }

  void generate(std::span<std::uint64_t> values) override {
    auto [x, y] = states_;
    for (std::uint64_t& value : values) {
      x = {(kA12 * x[1] + kA13 * (kM1 - x[2])) % kM1, x[0], x[1]};
      y = {(kA21 * y[0] + kA23 * (kM2 - y[2])) % kM2, y[0], y[1]};
      value = x[0] - y[0] - 1 + (kM1 & -std::uint64_t{x[0] <= y[0]});
    }
    states_ = {x, y};
  }

  void jump(const BigInt& count) override {
    const recurrence::Combined now = definition();
    for (std::size_t part = 0; part < states_.size(); ++part) {
      std::ranges::transform(state_after(now.parts[part], count), states_[part].begin(),
                             [](const BigInt& x) { return x.get_ui(); });
    }
  }

  Recurrence recurrence() const override { return definition(); }

 private:
  using State = std::array<std::uint64_t, 3>;  // Newest first.
  static constexpr std::uint64_t kM1 = 4294967087, kA12 = 1403580, kA13 = 810728;
  static constexpr std::uint64_t kM2 = 4294944443, kA21 = 527612, kA23 = 1370589;

  recurrence::Combined definition() const {
    const auto& [x, y] = states_;
    return {{{{0, kA12, kM1 - kA13}, kM1, {x[0], x[1], x[2]}},
             {{kA21, 0, kM2 - kA23}, kM2, {y[0], y[1], y[2]}}}};
  }

  std::array<State, 2> states_{};
};

}  // namespace

EngineEntries mrg_engines() {
  return {
      {"mrg",
       "Multiple recursive family: a1, a2, ..., m, bits",
       "x[n] = (a1 x[n-1] + ... + ak x[n-k]) mod m, with k at most 2000 and m at most 2^128. A "
       "coefficient may be negative, and is 0 if left out. All k starting values are the seed "
       "(default 1). `bits` is as for lcg.",
       make_mrg,
       {"a#", "m", "bits"},
       "mrg:a1=107374182,a5=104480,m=2^31-1"},
      {"fibonacci",
       "The Fibonacci sequence, modulo 2^32 unless `m` is given",
       "x[n] = (x[n-1] + x[n-2]) mod m. Both starting values are the seed (default 1).",
       make_fibonacci,
       {"m"},
       "fibonacci:m=1000"},
      {"mrg32k3a", "L'Ecuyer's combined multiple recursive generator",
       "x[n] = (1403580 x[n-2] - 810728 x[n-3]) mod 4294967087 and y[n] = (527612 y[n-1] - 1370589 "
       "y[n-3]) mod 4294944443. The output is x - y, brought into 1..4294967087. All six starting "
       "values are the seed (default 12345). Streams are 2^127 apart, and substreams 2^76.",
       preset_of<Mrg32k3a>()},
  };
}

}  // namespace rngaudit::engines
