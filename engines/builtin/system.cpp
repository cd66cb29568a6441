#include <cerrno>
#include <optional>
#include <system_error>

#include "engines/builtin/catalogue.hpp"
#include "support/error.hpp"
#include "support/system.hpp"

namespace rngaudit::engines {
namespace {

class LibcRand final : public Engine {
 public:
  EngineTraits traits() const override {
    return {Domain::of_range(0, INT32_MAX), SeedRange{0, UINT32_MAX}};
  }

  void seed(Uint128 seed) override {
    seed_ = seed;
    drawn_ = 0;
    random_.emplace(static_cast<unsigned>(seed));
  }

  void generate(std::span<std::uint64_t> values) override {
    random_->fill(values);
    drawn_ += values.size();
  }

  Recurrence recurrence() const override {
    return recurrence::Stated{0, "The recurrence is the C library's own affair."};
  }

  // The state points into itself, so a copy is made by replaying.
  std::unique_ptr<Engine> clone() const override {
    auto copy = std::make_unique<LibcRand>();
    copy->seed(seed_);
    for (std::uint64_t value = 0; copy->drawn_ < drawn_;) copy->generate({&value, 1});
    return copy;
  }

 private:
  std::optional<LibcRandom> random_{std::in_place, 1};
  Uint128 seed_ = 1;
  std::uint64_t drawn_ = 0;
};

class Urandom final : public CopyableEngine<Urandom> {
 public:
  EngineTraits traits() const override { return {Domain::of_bits(64)}; }
  void seed(Uint128) override {}

  void generate(std::span<std::uint64_t> values) override {
    if (fill_from_kernel_generator(std::as_writable_bytes(values))) return;
    throw Error(disclosed("urandom: the kernel gives no random bytes (" +
                          std::generic_category().message(errno) +
                          "). Try the file /dev/urandom."));
  }

  Recurrence recurrence() const override {
    return recurrence::Stated{0, "The kernel keeps reseeding its generator, so it has no period."};
  }
};

}  // namespace

EngineEntries system_engines() {
  return {
      {"libc-rand", "The C library's rand()",
       "The values of rand() after srand(seed), with a seed of 32 bits (default 1). In glibc it is "
       "x[n] = x[n-3] + x[n-31] modulo 2^32, without the lowest bit.",
       preset_of<LibcRand>()},
      {"urandom", "The kernel's generator, as behind /dev/urandom",
       "64-bit words from getrandom(2). It takes no seed, so no run can be repeated.",
       preset_of<Urandom>()},
  };
}

}  // namespace rngaudit::engines
