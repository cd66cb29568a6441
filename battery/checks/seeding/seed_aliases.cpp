#include "battery/checks/seeding/seed_aliases.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <utility>

#include "support/big_int.hpp"
#include "support/units.hpp"

namespace rngaudit::battery {
namespace {

// A guess at what the generator keeps of its seed.
struct AliasRule {
  std::string text;
  std::function<Int128(Int128)> kept;
};

Int128 magnitude(Int128 value) { return value < 0 ? -value : value; }

// How a signed type as wide as the seeds would read this one.
Int128 as_signed(Int128 seed, const engines::SeedSpace& space) {
  const bool whole_word = space.least >= 0 && (space.most & (space.most + 1)) == 0;
  return whole_word && seed > space.most / 2 ? seed - space.most - 1 : seed;
}

std::string state_count(double count) {
  return count < 1e9 ? format_count(static_cast<std::uint64_t>(std::round(count)))
                     : fmt::format("2^{:.1f}", std::log2(count));
}

void add_modulus_rules(std::span<const SeedPair> pairs, const std::function<Int128(Int128)>& read,
                       std::vector<AliasRule>& rules) {
  constexpr std::size_t kGuesses = 12;
  BigInt before = 0;
  for (const auto& [one, other] : pairs.first(std::min(pairs.size(), kGuesses))) {
    const BigInt gap = to_big(magnitude(read(one) - read(other)));
    const BigInt common = gcd(before, gap);
    before = gap;
    if (common < 2) continue;
    const auto modulus = static_cast<Int128>(to_uint128(common));
    rules.push_back({fmt::format("seeds that are equal modulo {0} give the same stream, so there "
                                 "are at most {0} states",
                                 format_compact(common)),
                     [=](Int128 seed) { return (read(seed) % modulus + modulus) % modulus; }});
  }
}

void add_ignored_bits_rule(std::span<const SeedPair> pairs, const engines::SeedSpace& space,
                           std::vector<AliasRule>& rules) {
  Int128 ignored = 0;
  for (const auto& [one, other] : pairs) {
    const Int128 change = one ^ other;
    if (change > 0 && (change & (change - 1)) == 0) ignored |= change;
  }
  std::vector<int> bits;
  for (int bit = 0; ignored >> bit != 0; ++bit) {
    if ((ignored >> bit & 1) != 0) bits.push_back(bit);
  }
  if (bits.empty()) return;
  const double states =
      std::ldexp(static_cast<double>(space.size()), -static_cast<int>(bits.size()));
  rules.push_back({fmt::format("the seed's bit{} {} ha{} no effect, so there are at most {} states",
                               bits.size() > 1 ? "s" : "", fmt::join(bits, ", "),
                               bits.size() > 1 ? "ve" : "s", state_count(states)),
                   [=](Int128 seed) { return seed & ~ignored; }});
}

// Whether seeds that the rule calls equal do have equal streams, nearly always and more than once.
bool bears_out(const AliasRule& rule, std::span<const SeedRecord> records) {
  std::vector<std::pair<Int128, Uint128>> by_rule;
  by_rule.reserve(records.size());
  for (const SeedRecord& record : records)
    by_rule.emplace_back(rule.kept(record.seed), record.stream);
  std::ranges::sort(by_rule);
  std::size_t classes = 0, mixed = 0;
  for (auto first = by_rule.begin(); first != by_rule.end();) {
    const auto end =
        std::find_if(first, by_rule.end(), [&](auto& x) { return x.first != first->first; });
    classes += end - first > 1 ? 1 : 0;
    mixed += first->second != end[-1].second ? 1 : 0;
    first = end;
  }
  return classes >= 2 && 10 * mixed <= classes;
}

// The rule that accounts for most pairs, if that is most of them.
std::optional<AliasRule> best_rule(std::span<const SeedRecord> records,
                                   std::span<const SeedPair> pairs,
                                   const engines::SeedSpace& space) {
  const auto signed_seed = [space](Int128 seed) { return as_signed(seed, space); };
  std::vector<AliasRule> rules = {
      {"the seeds n and -n give the same stream, so there are half as many states as seeds",
       [=](Int128 seed) { return magnitude(signed_seed(seed)); }}};
  add_modulus_rules(pairs, std::identity(), rules);
  add_modulus_rules(pairs, signed_seed, rules);
  add_ignored_bits_rule(pairs, space, rules);
  std::multimap<std::size_t, const AliasRule*> by_misses;
  const std::size_t step = pairs.size() / 4096 + 1;
  for (const AliasRule& rule : rules) {
    std::size_t misses = 0;
    for (std::size_t i = 0; i < pairs.size(); i += step) {
      misses += rule.kept(pairs[i].first) != rule.kept(pairs[i].second) ? step : 0;
    }
    if (3 * misses <= pairs.size()) by_misses.emplace(misses, &rule);
  }
  std::string last_tried;
  for (const auto& [misses, rule] : by_misses) {
    if (std::exchange(last_tried, rule->text) != rule->text && bears_out(*rule, records))
      return *rule;
  }
  return {};
}

// Solves distinct = M (1 - exp(-seeds / M)), as for seeds that are hashed to M states.
std::optional<double> estimate_states(std::span<const SeedRecord> records) {
  constexpr double kLeastRepeats = 3;
  double seeds = 0, distinct = 0;
  std::optional<Uint128> last;
  for (const SeedRecord& record : records) {
    if (record.aimed) continue;
    ++seeds;
    if (std::exchange(last, record.stream) != record.stream) ++distinct;
  }
  if (seeds - distinct < kLeastRepeats) return {};
  double low = distinct, high = seeds * seeds;
  for (int step = 0; step < 60; ++step) {
    const double states = std::sqrt(low * high);
    (-states * std::expm1(-seeds / states) < distinct ? low : high) = states;
  }
  return low;
}

}  // namespace

std::vector<SeedPair> equal_stream_pairs(std::span<const SeedRecord> records,
                                         const engines::SeedSpace& space) {
  const auto size_of = [](const SeedRecord& record) { return magnitude(record.seed); };
  std::vector<SeedPair> pairs;
  for (auto first = records.begin(); first != records.end();) {
    const auto end =
        std::find_if(first, records.end(), [&](auto& x) { return x.stream != first->stream; });
    const auto least = std::ranges::min_element(first, end, {}, size_of);
    for (; first != end; ++first) {
      if (first != least) pairs.emplace_back(least->seed, first->seed);
    }
  }
  std::ranges::sort(pairs, {}, [&](const SeedPair& pair) {
    return std::pair(magnitude(as_signed(pair.second, space)), pair);
  });
  return pairs;
}

std::string explain_aliases(std::span<const SeedRecord> records, const std::vector<SeedPair>& pairs,
                            const engines::SeedSpace& space) {
  const auto rule = best_rule(records, pairs, space);
  std::vector<std::string> examples;
  for (const auto& [one, other] : pairs) {
    if (rule && rule->kept(one) != rule->kept(other)) continue;
    const Int128 read = as_signed(other, space);
    examples.push_back(read == -one && read != other
                           ? fmt::format("{} and {} (which is {})", one, other, read)
                           : fmt::format("{} and {}", one, other));
    if (examples.size() == 3) break;
  }
  if (rule) return fmt::format("{}: for example {}", rule->text, fmt::join(examples, "; "));
  const bool saw_all = static_cast<Int128>(records.size()) == space.size();
  const auto states =
      saw_all ? static_cast<double>(records.size() - pairs.size()) : estimate_states(records);
  return fmt::format(
      "distinct seeds give the same stream: {}{}", fmt::join(examples, "; "),
      states ? fmt::format(". There are about {} states", state_count(*states)) : "");
}

}  // namespace rngaudit::battery
