#include "engines/builtin/catalogue.hpp"
#include "engines/builtin/counter_blocks.hpp"

namespace rngaudit::engines {
namespace {

// A keyed function of a 128-bit counter.
class CounterEngine final : public CopyableEngine<CounterEngine> {
 public:
  struct Design {
    decltype(&chacha_blocks) blocks;
    int rounds;
    std::size_t block_words;
    SeedRange keys;
  };

  explicit CounterEngine(const Design& design) : design_(design) {}

  EngineTraits traits() const override {
    return {Domain::of_bits(32), design_.keys, log2_of(period()),
            power_of_two(64) * design_.block_words};
  }

  void seed(Uint128 seed) override {
    key_ = seed;
    counter_ = 0;
    batch_.clear();
  }

  void generate(std::span<std::uint64_t> values) override {
    batch_.hand_out(values, [&](CounterBatch& words) {
      design_.blocks(key_, counter_, design_.rounds, words);
      counter_ += kBatchWords / design_.block_words;
    });
  }

  void jump(const BigInt& count) override {
    const BigInt position =
        residue(to_big(counter_) * design_.block_words - batch_.unused() + count, period());
    std::vector<std::uint64_t> skipped(position.get_ui() % kBatchWords);
    counter_ = to_uint128((position - skipped.size()) / design_.block_words);
    batch_.clear();
    generate(skipped);
  }

  Recurrence recurrence() const override {
    return recurrence::Stated{period(), "Each value of a 128-bit counter gives a block of " +
                                            std::to_string(design_.block_words) + " words."};
  }

 private:
  static constexpr std::size_t kBatchWords = std::tuple_size_v<CounterBatch>;

  BigInt period() const { return power_of_two(128) * design_.block_words; }

  Design design_;
  Uint128 key_ = 0;
  Uint128 counter_ = 0;
  Batch<std::uint32_t, kBatchWords> batch_;
};

CounterEngine::Design chacha_design(int rounds) {
  return {chacha_blocks, rounds, 16, SeedRange{0, ~Uint128{0}}};
}

std::unique_ptr<Engine> make_philox(const EngineArguments& arguments) {
  return std::make_unique<CounterEngine>(CounterEngine::Design{
      philox_blocks, arguments.small("rounds", 1, 16, 10), 4, SeedRange{0, UINT64_MAX, 20111115}});
}

}  // namespace

EngineEntries counter_engines() {
  const std::string chacha =
      "The key stream as little-endian 32-bit words. The seed (128 bits, default 1) is the "
      "little-endian key; the 64-bit counter and the 64-bit nonce start at 0. Stream I has the "
      "nonce I.";
  return {
      {"philox4x32",
       "Random123's Philox4x32, with 10 rounds unless `rounds` is given",
       "A keyed bijection of a 128-bit counter, which starts at 0. The seed (64 bits, default "
       "20111115) is the key. Stream I starts at the counter I * 2^64.",
       make_philox,
       {"rounds"},
       "philox4x32:rounds=7"},
      {"chacha8", "Bernstein's ChaCha cipher with 8 rounds", chacha,
       preset_of<CounterEngine>(chacha_design(8))},
      {"chacha20", "Bernstein's ChaCha cipher with 20 rounds", chacha,
       preset_of<CounterEngine>(chacha_design(20))},
  };
}

}  // namespace rngaudit::engines
