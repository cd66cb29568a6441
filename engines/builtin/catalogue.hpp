#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engines/builtin/arguments.hpp"
#include "engines/builtin/engine.hpp"
#include "engines/source.hpp"

namespace rngaudit::engines {

// A family or a preset.
struct EngineEntry {
  std::string name;
  std::string summary;
  std::string details;
  std::function<std::unique_ptr<Engine>(const EngineArguments&)> make;
  std::vector<std::string> keys;  // Its parameters, as EngineArguments takes them.
  std::string example;            // A spec with parameters, if it has any.
};

using EngineEntries = std::vector<EngineEntry>;

// The `make` of a preset that constructs a `Type` from fixed values.
template <class Type, class... Values>
auto preset_of(Values... values) {
  return [=](const EngineArguments&) -> std::unique_ptr<Engine> {
    return std::make_unique<Type>(values...);
  };
}

// The `make` of a family whose constructor reads the arguments.
template <class Type>
std::unique_ptr<Engine> family_of(const EngineArguments& arguments) {
  return std::make_unique<Type>(arguments);
}

EngineEntries engine_catalogue();

// The engine of a spec such as "pcg32" or "lcg:a=5,c=3,m=8", not yet seeded. Throws Error.
std::unique_ptr<Engine> make_engine(const std::string& spec);

// The seed as typed, or else the engine's preset; nothing if the engine takes none. Throws Error.
std::optional<Uint128> choose_seed(const std::string& spec, const EngineTraits& traits,
                                   const std::optional<std::string>& typed);

// Requires a seeded engine.
std::unique_ptr<Source> source_of(std::unique_ptr<Engine> engine, SourceInfo info);

}  // namespace rngaudit::engines
