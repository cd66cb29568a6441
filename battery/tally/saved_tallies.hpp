#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// The file in which a run keeps its counts for a pool. It is a list of little-endian words: the
// letters "rngtally", the format's version, a hash of what names the run, the counts, and a hash of
// all that.
namespace rngaudit::battery {

// Raise it when any list of pooled counts changes. A run with an older file is then made again.
inline constexpr std::uint64_t kTallyFormat = 2;

// `counts` are those of RunOptions::on_counts, and `run` is any text that names their run.
std::string seal_tallies(std::span<const std::uint64_t> counts, std::string_view run);

// The counts in the words of a file; absent if it is damaged, older, or of another run. Throws
// Error for a whole file of a later format.
std::optional<std::span<const std::uint64_t>> unseal_tallies(std::span<const std::uint64_t> file,
                                                             std::string_view run);

}  // namespace rngaudit::battery
