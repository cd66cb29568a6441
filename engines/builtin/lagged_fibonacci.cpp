#include <functional>

#include "engines/builtin/catalogue.hpp"
#include "engines/builtin/splitmix.hpp"

namespace rngaudit::engines {
namespace {

class LaggedFibonacciEngine final : public CopyableEngine<LaggedFibonacciEngine> {
 public:
  using Operation = recurrence::LaggedFibonacci::Operation;

  explicit LaggedFibonacciEngine(recurrence::LaggedFibonacci design)
      : design_(design),
        idle_bits_(design.operation == Operation::kMultiply ? 1 : 0),
        order_(std::max(design.r, design.s)) {}

  EngineTraits traits() const override {
    return {Domain::of_bits(design_.bits - idle_bits_), SeedRange{}};
  }

  void seed(Uint128 seed) override {
    history_.resize(order_);
    std::ranges::generate(history_, SplitMix{static_cast<std::uint64_t>(seed)});
    // The longest period needs an odd word; for products, all odd and one that is 3 or 5 mod 8.
    history_[0] |= 1;
    if (design_.operation == Operation::kMultiply) {
      for (std::uint64_t& word : history_) word |= 1;
      history_[0] = (history_[0] & ~std::uint64_t{7}) | 3;
    }
  }

  void generate(std::span<std::uint64_t> values) override {
    switch (design_.operation) {
      case Operation::kAdd:
        return generate_by(std::plus(), values);
      case Operation::kSubtract:
        return generate_by(std::minus(), values);
      case Operation::kXor:
        return generate_by(std::bit_xor(), values);
      case Operation::kMultiply:
        return generate_by(std::multiplies(), values);
    }
  }

  Recurrence recurrence() const override { return design_; }

 private:
  template <class Combine>
  void generate_by(Combine combine, std::span<std::uint64_t> values) {
    history_.resize(order_ + values.size());
    std::uint64_t* const fresh = history_.data() + order_;
    const std::uint64_t* const first = fresh - design_.r;
    const std::uint64_t* const second = fresh - design_.s;
    const std::uint64_t mask = Domain::of_bits(design_.bits).max;
    const int idle_bits = idle_bits_;
    for (std::size_t n = 0; n < values.size(); ++n) {
      fresh[n] = combine(first[n], second[n]) & mask;
      values[n] = fresh[n] >> idle_bits;
    }
    history_.erase(history_.begin(), history_.end() - order_);
  }

  recurrence::LaggedFibonacci design_;
  int idle_bits_;  // A product of odd words is odd, so that bit is not output.
  int order_;
  std::vector<std::uint64_t> history_;  // Oldest first.
};

std::unique_ptr<Engine> make_lagged_fibonacci(const EngineArguments& arguments) {
  using Operation = LaggedFibonacciEngine::Operation;
  constexpr int kLongestLag = 50000;
  const auto operation = static_cast<Operation>(
      arguments.choice("op", {"-", "+", "xor", "*", "sub", "add", "^", "mul"}) % 4);
  const recurrence::LaggedFibonacci design{
      arguments.small("r", 1, kLongestLag, 17), arguments.small("s", 1, kLongestLag, 5),
      arguments.small("bits", operation == Operation::kMultiply ? 3 : 1, 64, 32), operation};
  if (design.r == design.s) arguments.refuse("the lags r and s are equal. Make them differ.");
  return std::make_unique<LaggedFibonacciEngine>(design);
}

}  // namespace

EngineEntries lagged_fibonacci_engines() {
  const std::string seeding =
      " SplitMix64 fills the table from the seed (64 bits, default 1), and one word is made odd.";
  return {
      {"lagged-fibonacci",
       "Lagged Fibonacci family: r, s, op, bits",
       "x[n] = x[n-r] op x[n-s] modulo 2^bits. `op` is +, -, xor or * (also add, sub, mul). The "
       "defaults are r=17, s=5, op=- and bits=32. With * every word is odd, and the output leaves "
       "that bit out." +
           seeding,
       make_lagged_fibonacci,
       {"r", "s", "op", "bits"},
       "lagged-fibonacci:r=55,s=24,op=+"},
      {"subtractive", "The subtractive lagged Fibonacci generator with lags 17 and 5",
       "x[n] = x[n-17] - x[n-5] modulo 2^32." + seeding, make_lagged_fibonacci},
  };
}

}  // namespace rngaudit::engines
