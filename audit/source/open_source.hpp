#pragma once

#include <memory>
#include <string>

#include "audit/source/source_spec.hpp"
#include "engines/numbers/number_reader.hpp"
#include "engines/source_options.hpp"
#include "engines/streams/seeded_generator.hpp"

namespace rngaudit::audit {

// Opens any SOURCE of the command line. Throws Error, as do the functions below.
std::unique_ptr<engines::Source> open_source(const SourceSpec& spec,
                                             const engines::SourceOptions& options = {});

// A source that is to be started from many seeds, as `flag` asked.
std::unique_ptr<engines::SeededGenerator> open_seeded(const SourceSpec& spec,
                                                      const engines::SourceOptions& options,
                                                      const std::string& flag);

// The numbers of a file, a pipe or a command as they were written, with nothing assumed of their
// range. Raw words are refused.
engines::OpenedNumbers open_numbers(const SourceSpec& spec,
                                    const engines::SourceOptions& options = {});

}  // namespace rngaudit::audit
