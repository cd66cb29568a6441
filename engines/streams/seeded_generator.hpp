#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "engines/reseedable.hpp"
#include "engines/source_options.hpp"
#include "engines/streams/seed_plan.hpp"

namespace rngaudit::engines {

class Engine;

// Opens one and the same source anew, with the seed that the options give.
using SourceOpener = std::function<std::unique_ptr<Source>(const SourceOptions&)>;

// A built-in engine, a header, a plugin or a command with {seed}, to be started from many seeds.
class SeededGenerator {
 public:
  // Throws Error, naming the `flag` that asked for seeds, if the source takes none.
  SeededGenerator(SourceOpener opener, const SourceOptions& options, const std::string& flag);
  ~SeededGenerator();

  const SourceInfo& info() const { return source_->info(); }
  const SeedSpace& seeds() const { return seeds_; }
  const Cancelled& cancelled() const { return options_.cancelled; }

  // False when each seed costs a process.
  bool reseeds_cheaply() const { return external_ == nullptr || external_->reseeds_cheaply(); }

  // How many first outputs of each seed are compared: a power of two, and 256 bits or more.
  std::size_t outputs_per_seed() const;

  // Narrows seeds() to those that the generator turns out to take. A command declares none, so it
  // is tried with large and negative ones.
  void explore_seeds();

  // As Reseedable::read_first_values.
  bool read_first_values(std::span<const Int128> seeds, std::span<std::uint64_t> values,
                         const Cancelled& cancelled);

  std::unique_ptr<Source> open(Int128 seed) const;

  // The built-in engine with this seed, or null for another source.
  std::unique_ptr<Engine> engine(Int128 seed) const;

  // Starts the first seed three times. Gives the index of the first output that is not the same
  // each time, if there is one.
  std::optional<std::size_t> first_unrepeatable_output();

 private:
  bool tells_apart(Int128 one, Int128 other);

  SourceOpener opener_;
  SourceOptions options_;
  std::unique_ptr<Source> source_;
  Reseedable* external_ = nullptr;  // Either this, which is source_,
  std::unique_ptr<Engine> engine_;  // or this.
  SeedSpace seeds_;
};

// For a run on one stream: whether `source` is a header or a plugin that gives two different
// streams for its seed.
bool is_known_unrepeatable(Source& source, const Cancelled& cancelled);

}  // namespace rngaudit::engines
