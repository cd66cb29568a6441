#pragma once

#include <memory>

#include "engines/bytes/byte_reader.hpp"
#include "engines/numbers/number_reader.hpp"
#include "input/request/input_request.hpp"
#include "input/text/lines.hpp"

namespace rngaudit::input {

// Whether the text opens an object, or an array of them. A bare array is read as a list.
bool starts_json_object(std::string_view text);

// The numbers under one key: that of --column, or the only one with data. `sample` runs from
// `start` to the end of the part of the window that may be looked at. Throws Error.
std::unique_ptr<engines::NumberReader> read_json(engines::ByteReader reader, const Line& start,
                                                 std::string_view sample,
                                                 const InputRequest& request,
                                                 engines::SourceInfo& info);

}  // namespace rngaudit::input
