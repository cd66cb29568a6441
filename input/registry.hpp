#pragma once

#include <optional>
#include <string>
#include <vector>

#include "input/containers/container.hpp"
#include "input/formats/format.hpp"

namespace rngaudit::input {

std::vector<Container> input_containers();

// In the order in which help and messages list them.
std::vector<InputFormat> input_formats();

std::vector<std::string> input_format_names();

// "raw, bits, ...; or raw8, raw16, raw32, raw64".
std::string describe_input_formats();

struct NamedFormat {
  InputFormat format;
  std::optional<int> word_bytes;  // For a name such as raw16.
};

// Throws Error, with the names that there are.
NamedFormat find_format(const std::string& name);

}  // namespace rngaudit::input
