#include <fmt/format.h>

#include "engines/builtin/catalogue.hpp"
#include "engines/builtin/modulus.hpp"

namespace rngaudit::engines {
namespace {

using IteratedState = recurrence::Iterated::State;

class MiddleSquare final : public CopyableEngine<MiddleSquare> {
 public:
  explicit MiddleSquare(const EngineArguments& arguments)
      : digits_(arguments.small("digits", 2, 18, 4)),
        half_(power(10, digits_ / 2).get_ui()),
        size_(half_ * half_) {
    if (digits_ % 2 != 0) arguments.refuse("an odd number of digits has no middle. Make it even.");
  }

  EngineTraits traits() const override {
    constexpr std::uint64_t kDecimalsOfE = 718281828459045235;
    constexpr std::uint64_t kTenToThe18 = 1000000000000000000;
    return {Domain::of_range(0, size_ - 1),
            SeedRange{0, size_ - 1, kDecimalsOfE / (kTenToThe18 / size_)}};
  }

  void seed(Uint128 seed) override { x_ = static_cast<std::uint64_t>(seed); }

  void generate(std::span<std::uint64_t> values) override {
    for (std::uint64_t& value : values) value = x_ = next(x_);
  }

  Recurrence recurrence() const override {
    return recurrence::Iterated{fmt::format("x = the middle {} digits of x^2", digits_),
                                {x_, 0},
                                [*this](IteratedState state) {
                                  return IteratedState{next(state.first), 0};
                                },
                                size_};
  }

 private:
  std::uint64_t next(Uint128 x) const { return static_cast<std::uint64_t>(x * x / half_ % size_); }

  int digits_;
  std::uint64_t half_;
  std::uint64_t size_;
  std::uint64_t x_ = 0;
};

class Quadratic final : public CopyableEngine<Quadratic> {
 public:
  explicit Quadratic(const EngineArguments& arguments)
      : modulus_(arguments.modulus("m")),
        output_(modulus_, truncation(arguments, modulus_.value()), false),
        a_(to_uint128(arguments.coefficient("a", modulus_.value()))),
        b_(to_uint128(arguments.coefficient("b", modulus_.value()))),
        c_(to_uint128(arguments.coefficient("c", modulus_.value(), 0))) {
    if (arguments.has("previous")) {
      previous_ = to_uint128(arguments.coefficient("previous", modulus_.value()));
    }
  }

  EngineTraits traits() const override {
    const bool zero_sticks = c_ == 0 && previous_.value_or(0) == 0;
    return {output_.domain(), SeedRange{zero_sticks ? 1U : 0U, modulus_.max()}};
  }

  void seed(Uint128 seed) override { state_ = {seed, b_ == 0 ? 0 : previous_.value_or(seed)}; }

  void generate(std::span<std::uint64_t> values) override {
    for (std::uint64_t& value : values) {
      state_ = next(state_);
      value = output_.offset(state_.first);
    }
  }

  Recurrence recurrence() const override {
    const BigInt m = modulus_.value();
    return recurrence::Iterated{
        fmt::format("x[n+1] = ({} x[n]^2 + {} x[n-1] + {}) mod {}", to_big(a_).get_str(),
                    to_big(b_).get_str(), to_big(c_).get_str(), format_compact(m)),
        state_, [*this](IteratedState state) { return next(state); }, b_ == 0 ? m : m * m};
  }

 private:
  IteratedState next(IteratedState state) const {
    const auto [x, before] = state;
    const Uint128 square = modulus_.multiply_add(x, x, 0);
    return {modulus_.multiply_add(a_, square, modulus_.multiply_add(b_, before, c_)),
            b_ == 0 ? 0 : x};
  }

  Modulus modulus_;
  ResidueOutput output_;
  Uint128 a_, b_, c_;
  std::optional<Uint128> previous_;
  IteratedState state_;
};

}  // namespace

EngineEntries nonlinear_engines() {
  return {
      {"middle-square",
       "Von Neumann's middle square, of 4 digits unless `digits` is given",
       "Squares x, pads the square to twice the digits, and keeps the middle ones. `digits` is "
       "even, from 2 to 18. The seed is x0 (default 7182). Every seed soon falls into a cycle.",
       family_of<MiddleSquare>,
       {"digits"},
       "middle-square:digits=10"},
      {"quadratic",
       "Quadratic congruential family: a, b, c, m, previous, bits",
       "x[n+1] = (a x[n]^2 + b x[n-1] + c) mod m, with m at most 2^128. The seed is x[0] (default "
       "1), and x[-1] too unless `previous` gives it. `bits` is as for lcg.",
       family_of<Quadratic>,
       {"a", "b", "c", "m", "previous", "bits"},
       "quadratic:a=6,b=7,c=3,m=2^31-1"},
  };
}

}  // namespace rngaudit::engines
