#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <optional>
#include <span>

#include "engines/domain.hpp"
#include "engines/theory/recurrence.hpp"
#include "support/big_int.hpp"

namespace rngaudit::engines {

struct SeedRange {
  Uint128 least = 0;
  Uint128 most = UINT64_MAX;
  Uint128 preset = 1;  // Used when none is given.
};

struct EngineTraits {
  Domain domain;
  std::optional<SeedRange> seeds;        // Absent when the engine takes none.
  std::optional<double> log2_period;     // When the design fixes it for every seed.
  std::optional<BigInt> stream_spacing;  // The usual jump; absent when the engine cannot jump.
};

// A built-in generator with its parameters fixed. It must be seeded before any other use.
class Engine {
 public:
  virtual ~Engine() = default;

  virtual EngineTraits traits() const = 0;

  // Requires a seed in traits().seeds.
  virtual void seed(Uint128 seed) = 0;

  // Writes offsets in 0..traits().domain.max.
  virtual void generate(std::span<std::uint64_t> values) = 0;

  // Skips `count` values. Requires traits().stream_spacing.
  virtual void jump(const BigInt& /*count*/) {}

  // Requires that nothing was generated since seed().
  virtual Recurrence recurrence() const = 0;

  virtual std::unique_ptr<Engine> clone() const = 0;
};

template <class Derived>
class CopyableEngine : public Engine {
 public:
  std::unique_ptr<Engine> clone() const final {
    return std::make_unique<Derived>(static_cast<const Derived&>(*this));
  }
};

// Hands out the values of an engine that makes kSize of them at a time.
template <class Word, std::size_t kSize>
class Batch {
 public:
  void clear() { used_ = kSize; }
  std::size_t unused() const { return kSize - used_; }

  // `refill` takes a std::array<Word, kSize>& and overwrites it.
  template <class Refill>
  void hand_out(std::span<std::uint64_t> values, Refill refill) {
    while (!values.empty()) {
      if (used_ == kSize) {
        refill(words_);
        used_ = 0;
      }
      const std::size_t count = std::min(values.size(), unused());
      std::copy_n(words_.begin() + used_, count, values.begin());
      used_ += count;
      values = values.subspan(count);
    }
  }

 private:
  std::array<Word, kSize> words_{};
  std::size_t used_ = kSize;
};

// An odd number near 0.618 * period. Its multiples stay far apart on the cycle however many are
// taken, and share no power of two with the period.
inline BigInt golden_spacing(const BigInt& period) {
  return ((sqrt(5 * period * period) - period) / 2) | 1;
}

}  // namespace rngaudit::engines
