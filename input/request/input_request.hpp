#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "engines/rows/kind.hpp"
#include "engines/source_options.hpp"
#include "engines/traits.hpp"
#include "input/request/input_source.hpp"

namespace rngaudit::input {

// What a format's values are.
enum class FormatValues {
  kWords,  // Words or symbols. With --dist, each is taken for one whole number.
  kIntegers,
  kReals,
  kNumbers,  // Integers or reals, as the values show.
};

// The format that --format names.
struct DeclaredFormat {
  std::string_view name;
  FormatValues values;
  int radix = 10;  // Of numbers without a prefix such as 0x.
};

// The options for an input, parsed. What is absent is to be detected.
struct InputRequest {
  engines::SourceOptions options;
  std::optional<DeclaredFormat> format;
  std::optional<engines::Kind> kind;
  std::optional<engines::Domain> domain;
  std::optional<char> decimal_mark;
  Reading reading;
  bool wants_numbers = false;  // Text is read as numbers, never as a run of symbols.
  bool wants_reals = false;    // The range or the step is not whole, and there is no domain.
  bool is_repeat = false;      // The domain and the reading are those of an earlier input.

  bool wants_rows() const { return kind > engines::Kind::kValues; }
  bool declares(FormatValues values) const { return format && format->values == values; }
};

// Marks the traits that the request's flags state.
void declare_traits(const InputRequest& request, engines::Traits& traits);

// Throws Error if --column or --decimal is given, for a format that has no use for them.
void refuse_table_options(const InputRequest& request, std::string_view format);

// The index from 0 that `column` gives, if it is a number from 1 to `columns`.
std::optional<std::size_t> column_index(const std::string& column, std::size_t columns);

}  // namespace rngaudit::input
