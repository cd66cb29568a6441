#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "input/open_input.hpp"
#include "input/registry.hpp"
#include "support/error.hpp"
#include "tests/support/layer_names.hpp"

namespace rngaudit::testing {

// Hands out its bytes at most `piece` at a time, as a pipe might.
class MemoryStream final : public ByteStream {
 public:
  MemoryStream(std::string_view bytes, std::size_t piece) : rest_(bytes), piece_(piece) {}

  std::optional<std::size_t> read(std::span<char> bytes, const Cancelled& /*cancelled*/) override {
    const std::size_t count = rest_.copy(bytes.data(), std::min(bytes.size(), piece_));
    rest_.remove_prefix(count);
    return count;
  }

 private:
  std::string_view rest_;
  std::size_t piece_;
};

// All that a user could see of an input.
struct InputOutcome {
  Domain domain;
  std::vector<std::uint64_t> values;
  std::string error;

  bool operator==(const InputOutcome&) const = default;
};

inline InputOutcome read_input(std::string_view bytes, const SourceOptions& options = {},
                               std::size_t piece = SIZE_MAX) {
  constexpr std::size_t kMostValues = 1 << 20;
  InputOutcome outcome;
  try {
    const auto source =
        open_input({std::make_unique<MemoryStream>(bytes, piece), "the input"}, {}, options);
    outcome.domain = source->info().domain;
    std::array<std::uint64_t, 1000> values{};
    while (const std::size_t count = source->fill(values, {})) {
      outcome.values.insert(outcome.values.end(), values.begin(), values.begin() + count);
      if (outcome.values.size() >= kMostValues) return {};
    }
    source->other_readings();  // These, too, must cope with any bytes.
  } catch (const Error& error) {
    outcome.error = error.what();
  }
  return outcome;
}

// Takes the options from the first two bytes and the input from the rest. Whatever they are, the
// values must lie in their domain, and not depend on how the bytes arrive.
inline bool reads_consistently(std::string_view bytes) {
  if (bytes.size() < 2) return true;
  const auto format = static_cast<unsigned char>(bytes[0]);
  const auto flags = static_cast<unsigned char>(bytes[1]);
  SourceOptions options;
  if (const auto names = input_format_names(); format < names.size())
    options.format = names[format];
  if (flags == 1) options.bits = 7;
  if (flags == 2) options.range = "-3..6";
  if (flags == 3) options.range = "0..2^64-1";
  if (flags == 4) options.column = "2";
  if (flags == 5) options.column = "x";
  if (flags == 6) options.column = "all";
  if (flags == 7) options.decimal = "comma";
  if (flags == 8) options.members = {"2"};
  if (flags == 9) options.endian = "big";
  if (flags == 10) options.step = "2";
  if (flags == 11) options.range = "-0.5..6.25";
  const InputOutcome whole = read_input(bytes.substr(2), options);
  const auto in_domain = [&](std::uint64_t value) { return value <= whole.domain.max; };
  return whole.domain.max > 0 && std::ranges::all_of(whole.values, in_domain) &&
         whole == read_input(bytes.substr(2), options, 61);
}

}  // namespace rngaudit::testing
