#include "battery/config/sizing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdlib>
#include <map>

#include "support/error.hpp"

namespace rngaudit::battery {
namespace {

using Sizes = std::map<std::string, std::int64_t>;  // Empty for a test that is left out.

constexpr std::int64_t kBillion = 1'000'000'000;

std::int64_t floor_log2(std::int64_t number) {
  return 63 - std::countl_zero(static_cast<std::uint64_t>(number));
}

// Samples in equal replications, of which at most `most` are run.
Sizes in_replications(std::int64_t samples, std::int64_t replications, std::int64_t most,
                      std::int64_t least_samples) {
  if (samples / replications < least_samples) return {};
  return {{"replications", std::min(replications, most)}, {"samples", samples / replications}};
}

// Each billion samples adds `per_billion` replications.
Sizes by_billions(std::int64_t samples, std::int64_t most, std::int64_t least_samples,
                  std::int64_t per_billion = 1) {
  return in_replications(samples, 1 + samples * per_billion / kBillion, most, least_samples);
}

Sizes capped(std::int64_t samples, std::int64_t least, std::int64_t most) {
  return in_replications(std::min(samples, most), 1, 1, least);
}

Sizes alphabit_sizes(int test, std::int64_t bits) {
  if (test <= 4) {
    Sizes sizes = by_billions(bits, kBillion, 1);
    sizes["samples"] -= sizes["samples"] % 32;
    return sizes["samples"] > (test == 4 ? 65'000 : 250) ? sizes : Sizes();
  }
  if (test >= 8) return by_billions(bits / (test == 8 ? 64 : 320), kBillion, 30);
  Sizes sizes = by_billions(bits / 32, kBillion, 1);
  if (test != 5) sizes["samples"] = sizes["samples"] / 2 * (test == 7 ? 2 : 1);
  return test == 7 || sizes["samples"] >= 20 ? sizes : Sizes();
}

Sizes rabbit_collisions(std::int64_t bits) {
  Sizes sizes = in_replications(bits, 1 + bits / 10'000'000, 30, 1);
  const std::int64_t samples = sizes["samples"] -= sizes["samples"] % 32;
  sizes["length"] = floor_log2(samples * samples / 200);
  return sizes;
}

Sizes rabbit_appearances(std::int64_t bits) {
  const std::int64_t usable = bits / 32 * 30;
  std::int64_t length = 2;
  for (const std::int64_t longer : {3, 5, 6, 10, 15}) {
    if ((20 * longer) << longer < usable) length = longer;
  }
  const std::int64_t half = usable / 2 / length;
  const std::int64_t blocks = half / (1 + half / (2 * kBillion));
  if (blocks < 50) return {};
  return {{"samples", blocks}, {"warm_up", blocks}, {"length", length}};
}

Sizes rabbit_spectra(std::int64_t bits) {
  const double side = std::sqrt(static_cast<double>(bits) / 2);
  const std::int64_t log2_length =
      side < 32 ? 5 : std::min<std::int64_t>(14, floor_log2(std::llround(side)));
  return {{"log2_length", log2_length},
          {"samples", std::min<std::int64_t>(300'000, bits / ((1 << log2_length) + 32))}};
}

Sizes rabbit_longest_runs(std::int64_t bits) {
  std::int64_t blocks = 600, length = std::min(bits, 100 * kBillion) / blocks;
  if (length <= 100'000) blocks /= 10, length *= 10;
  if (length <= 10'000) blocks /= 2, length *= 2;
  return length < 1032 ? Sizes() : Sizes{{"samples", blocks}, {"length", length}};
}

Sizes rabbit_autocorrelation(std::int64_t bits, std::int64_t lag) {
  Sizes sizes = by_billions(bits, 100, 1);
  sizes["samples"] = (sizes["samples"] - lag) / 32 * 32;
  return sizes;
}

// The first walk is shortened until there are 100 of them. The longer ones then do not run.
Sizes rabbit_walks(int test, std::int64_t bits) {
  std::int64_t steps = 128;
  for (std::int64_t walks = bits / steps; walks < 100; walks *= 2) steps /= 2;
  if (test > 24) {
    if (steps < 128) return {};
    return test == 25 ? capped(bits / 1024, 30, 50'000'000) : capped(bits / 10016, 30, 5'000'000);
  }
  Sizes sizes = capped(bits / std::max<std::int64_t>(steps, 32), 30, 500'000'000);
  if (steps < 4 || sizes.empty()) return {};
  sizes["steps"] = steps;
  return sizes;
}

Sizes rabbit_sizes(int test, std::int64_t bits) {
  const std::int64_t words = bits / 32;
  switch (test) {
    case 1:
      return rabbit_collisions(bits);
    case 2:
    case 3: {
      Sizes sizes = in_replications(words, 1 + words / 4'000'000, 25, 1);
      sizes["samples"] /= test == 2 ? 2 : 4;
      return sizes;
    }
    case 4:
      return rabbit_appearances(bits);
    case 5:
      return capped(std::min(bits, static_cast<std::int64_t>(
                                       10'000 + 2 * std::sqrt(static_cast<double>(bits)))),
                    1, 300'000);
    case 6:
    case 7:
      return {{"log2_length", std::min<std::int64_t>(floor_log2(bits), test == 6 ? 28 : 20)}};
    case 8:
      return rabbit_spectra(bits);
    case 9:
      return rabbit_longest_runs(bits);
    case 10:
      return by_billions(std::min(words, 4 * kBillion), 5, 30);
    case 11:
      return by_billions(words, 10, 30);
    case 12:
      return by_billions(words, 10, 3);
    case 13:
      return by_billions(words / 2, 1, 3);
    case 14:
      return by_billions(words / 4, 1, 3, 4);
    case 15:
      return by_billions(words, 5, 30);
    case 16:
      return by_billions(words / 2, 1, 30, 2);
    case 17:
      return by_billions(words / 4, 1, 30, 10);
    case 18:
    case 19:
      return rabbit_autocorrelation(bits, test - 17);
    case 20:
      return by_billions(bits / 5, 20, 1);
    case 21:
      return capped(words / 32, 50, 50'000'000);
    case 22:
      return capped(words / 3200, 50, 300'000);
    case 23:
      return capped(words / 32768, 50, 20'000);
    default:
      return rabbit_walks(test, bits);
  }
}

}  // namespace

bool follows_from_total_bits(const std::string& parameter) {
  return parameter == "samples" || parameter == "replications" || parameter == "length" ||
         parameter == "log2_length" || parameter == "steps" || parameter == "warm_up";
}

void size_battery(Battery& battery, std::uint64_t total_bits, bool is_file) {
  std::vector<CheckConfig> kept;
  for (CheckConfig& check : battery.checks) {
    const auto test = static_cast<int>(std::strtol(check.label.c_str(), nullptr, 10));
    if (!check.titles.empty() && test > 0) {
      const std::uint64_t unit = is_file && check.block_bits > 0 ? 1024 / check.block_bits : 32;
      const auto bits = static_cast<std::int64_t>(total_bits / unit * unit);
      if (bits == 0) continue;
      const Sizes sizes = (battery.sizing == "rabbit" ? rabbit_sizes : alphabit_sizes)(test, bits);
      if (sizes.empty()) continue;
      for (const auto& size : sizes) check.parameters.values[size.first] = size.second;
    }
    kept.push_back(std::move(check));
  }
  if (kept.empty()) {
    throw Error(fmt::format("the chosen tests of '{}' do not run on {} bits. Raise total_bits.",
                            battery.name, total_bits));
  }
  battery.checks = std::move(kept);
  battery.sizing.clear();
  battery.total_bits = total_bits;
  if (is_file) battery.in_turn = false;
}

}  // namespace rngaudit::battery
