#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engines/source.hpp"

namespace rngaudit::engines {

// What `list` and `explain` say of a family or a preset.
struct EngineDescription {
  std::string name;
  std::string summary;  // One line.
  std::string details;  // Paragraphs: the recurrence, parameters, seeding and references.
};

std::vector<EngineDescription> describe_engines();

// Whether `spec`, up to its first colon, names a built-in family or preset.
bool is_engine(std::string_view spec);

// Opens "pcg32" or "lcg:a=65539,c=0,m=2^31", with its default seed unless one is given.
// Throws Error for an unknown name, a malformed parameter or a seed that the engine cannot take.
std::unique_ptr<Source> open_engine(const std::string& spec,
                                    const std::optional<std::string>& seed = {});

}  // namespace rngaudit::engines
