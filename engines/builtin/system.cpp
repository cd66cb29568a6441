#include <sys/random.h>

#include <cerrno>
#include <cstdlib>
#include <system_error>

#include "engines/builtin/catalogue.hpp"
#include "support/error.hpp"

namespace rngaudit::engines {
namespace {

// rand() is random() on one hidden state. random_r gives the same values from a state of our own,
// so that two sources do not disturb each other.
class LibcRand final : public Engine {
 public:
  EngineTraits traits() const override {
    return {Domain::of_range(0, RAND_MAX), SeedRange{0, UINT32_MAX}};
  }

  void seed(Uint128 seed) override {
    seed_ = seed;
    drawn_ = 0;
    data_ = {};
    initstate_r(static_cast<unsigned>(seed), table_.data(), table_.size(), &data_);
  }

  void generate(std::span<std::uint64_t> values) override {
    for (std::uint64_t& value : values) value = draw();
  }

  Recurrence recurrence() const override {
    return recurrence::Stated{0, "The recurrence is the C library's own affair."};
  }

  // The state points into itself, so a copy is made by replaying.
  std::unique_ptr<Engine> clone() const override {
    auto copy = std::make_unique<LibcRand>();
    copy->seed(seed_);
    while (copy->drawn_ < drawn_) copy->draw();
    return copy;
  }

 private:
  std::uint64_t draw() {
    std::int32_t value = 0;
    random_r(&data_, &value);
    ++drawn_;
    return value;
  }

  alignas(std::int32_t) std::array<char, 128> table_{};
  random_data data_{};
  Uint128 seed_ = 1;
  std::uint64_t drawn_ = 0;
};

class Urandom final : public CopyableEngine<Urandom> {
 public:
  EngineTraits traits() const override { return {Domain::of_bits(64)}; }
  void seed(Uint128) override {}

  void generate(std::span<std::uint64_t> values) override {
    for (auto bytes = std::as_writable_bytes(values); !bytes.empty();) {
      const ssize_t count = getrandom(bytes.data(), bytes.size(), 0);
      if (count < 0 && errno != EINTR) {
        throw Error("urandom: the kernel gives no random bytes (" +
                    std::generic_category().message(errno) + "). Try the file /dev/urandom.");
      }
      if (count > 0) bytes = bytes.subspan(count);
    }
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
