#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "audit/request.hpp"
#include "audit/result/audit.hpp"
#include "engines/bytes/byte_stream.hpp"

namespace rngaudit::python {

// A Python object's values as bytes in one of the input formats, so that they are read just as a
// file of them would be.
struct OwnInput {
  engines::SourceInfo info;       // Its name, its notes, and whether it ends.
  std::optional<int> word_bytes;  // For plain words, of which nothing is to be detected.
  std::string value_type;         // "uint32", if the format is only our wrapping; else empty.
};

// The source for `request`, whose flags it must already have. `open` is called at most once.
audit::RequestedSource requested_input(const OwnInput& input,
                                       std::function<std::unique_ptr<engines::ByteStream>()> open,
                                       const audit::AuditRequest& request,
                                       engines::Cancelled cancelled);

// The notes of these kinds, which say how the package converted the values.
std::vector<Note> conversion_notes(const std::vector<std::string>& kinds);

// Takes out of `result` what speaks of the wrapping, which the user has never seen.
void unwrap(const OwnInput& input, battery::RunResult& result);

}  // namespace rngaudit::python
