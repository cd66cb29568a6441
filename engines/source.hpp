#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engines/domain.hpp"
#include "engines/traits.hpp"
#include "support/note.hpp"

namespace rngaudit::engines {

// What is known of a source before it is read.
struct SourceInfo {
  std::string spec;                 // As the user wrote it.
  std::optional<std::string> seed;  // In decimal; absent when the source takes none.
  Domain domain;
  std::string format;                   // How a file or a pipe is read; empty for a generator.
  std::optional<std::uint64_t> length;  // In values, when known in advance.
  std::optional<double> log2_period;    // In values, when known.
  std::vector<Note> notes;              // What was detected or assumed.
  bool is_recording = false;            // A file or a pipe, as opposed to a generator or a device.
  Traits traits;
  bool may_hold_tokens = false;  // It is read as something else, but is kept as secret as they are.
  bool range_ends_are_values = false;  // They are its least and its greatest value.
};

// As describe(source.domain), but it knows whether the range gives values away.
Text describe_values(const SourceInfo& source);

// What can be said of a range whose ends are hidden.
std::string describe_hidden_range(const Domain& domain);

// Returns true once the reader no longer wants to wait. May be empty.
using Cancelled = std::function<bool()>;

// A stream of values, read once from its start, by one thread at a time.
class Source {
 public:
  virtual ~Source() = default;

  virtual const SourceInfo& info() const = 0;

  // Writes the next values, as offsets in 0..info().domain.max, to the start of `values`, which
  // must not be empty, and returns how many. Any count may come back; 0 means that the stream has
  // ended or that `cancelled` became true, which a source that can block asks ten times a second.
  // Throws Error on bad input or a generator's breakdown, after handing out all values before it.
  virtual std::size_t fill(std::span<std::uint64_t> values, const Cancelled& cancelled) = 0;

  // As `fill`, but each value takes only info().domain.bytes_per_value() bytes, lowest first. A
  // source that would have to narrow its values for this always returns nothing, and reads nothing.
  virtual std::optional<std::size_t> fill_narrow(std::span<std::byte> /*bytes*/, const Cancelled&) {
    return {};
  }
};

// Fills all of `values` unless the stream ends first, and returns how many were written.
std::size_t read_values(Source& source, std::span<std::uint64_t> values,
                        const Cancelled& cancelled = {});

}  // namespace rngaudit::engines
