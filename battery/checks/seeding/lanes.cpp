#include "battery/checks/seeding/lanes.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <bit>

#include "engines/streams/streams.hpp"
#include "support/big_int.hpp"
#include "support/error.hpp"

namespace rngaudit::battery {
namespace {

std::string listed(const char* noun, const std::vector<Int128>& numbers) {
  if (numbers.size() == 1) return fmt::format("{} {}", noun, numbers[0]);
  return fmt::format("{}s {} and {}", noun, fmt::join(numbers.begin(), numbers.end() - 1, ", "),
                     numbers.back());
}

}  // namespace

std::vector<ParameterSpec> lane_parameters(std::int64_t default_streams) {
  return {{"streams", default_streams,
           "How many streams are interleaved; 0 for the layout of --across-seeds", 0,
           engines::kMostStreams},
          {"outputs", std::int64_t{16}, "Across seeds, the outputs of each seed: a power of two",
           16, 256},
          {"first_seed", std::string(), "The first seed; empty for streams that come from jumps"},
          {"least_seed", std::string("0"), "The least seed that the generator takes"},
          {"most_seed", std::string("2^64-1"), "The greatest seed that the generator takes"}};
}

Lanes::Lanes(const Parameters& parameters)
    : seeded_streams_(!parameters.text("first_seed").empty()),
      outputs_(parameters.integer("outputs")),
      count_(parameters.integer("streams")) {
  if (seeded_streams_) seeds_.first = parse_int128(parameters.text("first_seed"), "first_seed");
  seeds_.least = parse_int128(parameters.text("least_seed"), "least_seed");
  seeds_.most = parse_int128(parameters.text("most_seed"), "most_seed");
  if (count_ > 0) return;
  if (!std::has_single_bit(outputs_)) throw Error("outputs must be a power of two.");
  if (seeds_.first < seeds_.least || seeds_.first > seeds_.most || seeds_.most < 0) {
    throw Error("first_seed must lie from least_seed to most_seed, which must not be negative.");
  }
  plan_.emplace(seeds_, kBlockValues / outputs_);
}

void Lanes::read(const Block& block) {
  const auto values = block.values();
  ended_ = ended_ || block.start() != next_start_;
  next_start_ += values.size();
  if (ended_) {
    values_.clear();
  } else if (plan_) {
    tile_ = plan_->next();
    count_ = tile_.seeds.size();
    values_.assign(values.begin(), values.end());
    values_.resize(std::min(values_.size(), count_ * outputs_));
  } else {
    first_row_ += rows();
    values_.erase(values_.begin(), values_.begin() + static_cast<std::ptrdiff_t>(rows() * count_));
    values_.insert(values_.end(), values.begin(), values.end());
  }
}

Text Lanes::name(std::span<const std::size_t> lanes) const {
  std::vector<Int128> numbers, seeds;
  for (const std::size_t lane : lanes) {
    numbers.push_back(lane);
    seeds.push_back(plan_ ? tile_.seeds[lane] : seeds_.first + lane);
  }
  if (plan_) return disclosed(listed("seed", seeds));
  return disclosed(listed("stream", numbers) +
                   (seeded_streams_ ? " (" + listed("seed", seeds) + ")" : ""));
}

}  // namespace rngaudit::battery
