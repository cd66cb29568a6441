#include "engines/builtin/registry.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engines/builtin/catalogue.hpp"
#include "engines/theory/period.hpp"
#include "support/error.hpp"
#include "support/suggest.hpp"

namespace rngaudit::engines {

EngineEntries lcg_engines();
EngineEntries nonlinear_engines();
EngineEntries mrg_engines();
EngineEntries combined_engines();
EngineEntries lagged_fibonacci_engines();
EngineEntries mwc_engines();
EngineEntries ranlux_engines();
EngineEntries xorshift_engines();
EngineEntries mersenne_twister_engines();
EngineEntries pcg_engines();
EngineEntries mixer_engines();
EngineEntries counter_engines();
EngineEntries system_engines();
EngineEntries halton_engines();

namespace {

std::string_view engine_name(std::string_view spec) { return spec.substr(0, spec.find(':')); }

class EngineSource final : public Source {
 public:
  EngineSource(std::unique_ptr<Engine> engine, SourceInfo info)
      : engine_(std::move(engine)), info_(std::move(info)) {}

  const SourceInfo& info() const override { return info_; }

  std::size_t fill(std::span<std::uint64_t> values, const Cancelled&) override {
    engine_->generate(values);
    return values.size();
  }

 private:
  std::unique_ptr<Engine> engine_;
  SourceInfo info_;
};

}  // namespace

EngineEntries engine_catalogue() {
  EngineEntries all;
  for (const auto group :
       {lcg_engines, nonlinear_engines, mrg_engines, combined_engines, lagged_fibonacci_engines,
        mwc_engines, ranlux_engines, xorshift_engines, mersenne_twister_engines, pcg_engines,
        mixer_engines, counter_engines, system_engines, halton_engines}) {
    for (EngineEntry& entry : group()) all.push_back(std::move(entry));
  }
  return all;
}

std::unique_ptr<Engine> make_engine(const std::string& spec) {
  const std::string name(engine_name(spec));
  std::vector<std::string> names;
  for (const EngineEntry& entry : engine_catalogue()) {
    if (entry.name == name) {
      const std::string text = spec.substr(std::min(name.size() + 1, spec.size()));
      return entry.make(EngineArguments(name, text, entry.keys, entry.example));
    }
    names.push_back(entry.name);
  }
  throw Error(fmt::format("unknown engine '{}'. {} See 'rngaudit list engines'.", name,
                          suggest_nearest(name, names)));
}

std::optional<Uint128> choose_seed(const std::string& spec, const EngineTraits& traits,
                                   const std::optional<std::string>& typed) {
  if (!traits.seeds) {
    if (typed) throw Error(fmt::format("{} takes no seed. Leave out --seed.", spec));
    return {};
  }
  const SeedRange& seeds = *traits.seeds;
  if (!typed) return seeds.preset;
  const std::string what = fmt::format("the seed of {}", engine_name(spec));
  if (seeds.least > 0 && parse_big_int(*typed, what) == 0) {
    throw Error(
        fmt::format("{} cannot be 0: the state would stay 0 for ever. Give a seed from {} to {}.",
                    what, seeds.least, format_compact(to_big(seeds.most))));
  }
  return to_uint128(parse_big_int(*typed, what, to_big(seeds.least), to_big(seeds.most)));
}

std::unique_ptr<Source> source_of(std::unique_ptr<Engine> engine, SourceInfo info) {
  return std::make_unique<EngineSource>(std::move(engine), std::move(info));
}

std::vector<EngineDescription> describe_engines() {
  std::vector<EngineDescription> descriptions;
  for (const EngineEntry& entry : engine_catalogue()) {
    const std::string example = entry.example.empty() ? "" : "\n\nExample: " + entry.example;
    descriptions.push_back({entry.name, entry.summary, entry.details + example});
  }
  return descriptions;
}

bool is_engine(std::string_view spec) {
  return std::ranges::any_of(engine_catalogue(), [&](const EngineEntry& entry) {
    return entry.name == engine_name(spec);
  });
}

std::unique_ptr<Source> open_engine(const std::string& spec,
                                    const std::optional<std::string>& seed) {
  std::unique_ptr<Engine> engine = make_engine(spec);
  const EngineTraits traits = engine->traits();
  SourceInfo info{.spec = spec, .domain = traits.domain, .log2_period = traits.log2_period};
  info.traits.declare(Trait::kRange);
  if (const auto chosen = choose_seed(spec, traits, seed)) {
    engine->seed(*chosen);
    info.seed = to_big(*chosen).get_str();
  }
  if (!info.log2_period) {
    const Cycle cycle = find_cycle(engine->recurrence(), Effort::glance());
    if (cycle.period) info.log2_period = log2_of(*cycle.period);
  }
  return source_of(std::move(engine), std::move(info));
}

}  // namespace rngaudit::engines
