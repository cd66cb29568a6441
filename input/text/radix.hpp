#pragma once

#include <optional>
#include <span>

#include "input/request/input_request.hpp"
#include "input/text/punctuation.hpp"
#include "input/text/table_sample.hpp"

// The base of numbers that have no prefix such as 0x.
namespace rngaudit::input {

// Whether the table is to be laid out as hexadecimal. Labels can be spelt in those letters too.
bool is_hexadecimal_table(std::span<const Line> lines, const Punctuation& punctuation);

// The base of the cells that are tested: one column, or else all but the counter. `radix` is the
// one in which the table was sampled.
int radix_of_values(const TableSample& table, int radix, std::optional<std::size_t> column,
                    std::optional<std::size_t> counter, const InputRequest& request);

}  // namespace rngaudit::input
