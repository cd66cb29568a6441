#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "battery/stats/tails.hpp"
#include "support/text.hpp"

namespace rngaudit::battery {

// Major: an ordinary test or a large simulation could notice the flaw.
// Minor: only a search aimed at it can.
enum class Severity { kMinor, kMajor };

// Named series behind a statistic, from which reports draw. The common ones:
//   observed, expected   counts in each cell
//   ecdf_x, ecdf_y       the empirical distribution function; `ecdf_ideal` is a perfect source's
//   bit_z                for each bit from the lowest, its excess of ones in standard deviations
//   pair_z               the same for the agreement of two bits of a word; a square, row by row
//   lag, correlation     one number each
//   streams_named        how many seeds or streams the finding names
//   relation             h, such that the sum of h[i] * u[n + i * stride] is constant modulo 1;
//                        `stride` has one number, and `low_bits` another when u is the low bits
using PlotData = std::map<std::string, std::vector<double>>;

// Plot data in which each series is left out of a report that hides values, unless it is disclosed.
class GuardedPlot {
 public:
  GuardedPlot() = default;
  GuardedPlot(PlotData data) {
    for (auto& entry : data) series_[entry.first] = std::move(entry.second);
  }
  GuardedPlot(Disclosed<PlotData> open) {
    for (auto& entry : open.value) series_[entry.first] = disclosed(std::move(entry.second));
  }

  Guarded<std::vector<double>>& operator[](const std::string& name) { return series_[name]; }

  PlotData revealed(Secrecy secrecy) const {
    PlotData data;
    for (const auto& [name, series] : series_) {
      if (!series.is_hidden(secrecy)) data[name] = *series;
    }
    return data;
  }

 private:
  std::map<std::string, Guarded<std::vector<double>>> series_;
};

// The positions of the first and the last value of a part of the stream, counted from 0.
struct Place {
  std::uint64_t first = 0;
  std::uint64_t last = 0;

  bool overlaps(const Place& other) const { return first <= other.last && other.first <= last; }
  bool operator==(const Place&) const = default;
};

// What a bound speaks of. All but the first are named in its text.
enum class BoundSubject {
  kSource,        // Its values or rows, as it gave them.
  kReading,       // Its values as they were read: in words of a guessed size, say.
  kOffsets,       // Its values, less the low end of their range.
  kRanks,         // Its variates' ranks in their distribution.
  kStreams,       // Several of its streams, taken together.
  kFirstOutputs,  // The first outputs of its seeds.
  kSample,        // The values that a hash chose.
};

// A flaw of the kind `kind`, and as gross as `bound` or more, would have failed the run at least 19
// times in 20.
struct RuledOut {
  std::string kind;  // "bit-bias", say. Reports show one bound for each kind.
  double bound = 0;
  std::string
      text;  // A noun phrase, after "This run rules out": "a bit that is 1 in 50.1% of ...".
  bool larger_is_stronger = true;  // False when a smaller bound rules out more, as for a bias.
  Severity severity = Severity::kMajor;  // Of the mildest flaw within the bound.
  BoundSubject subject = BoundSubject::kSource;
  std::optional<int> dimension;  // Of hyperplanes.
  bool depends_on_order = true;  // False if the values would give the same bound in any order.
};

// How much a finding explains: see Statistic::plainness. Results store these numbers.
enum Plainness : int {
  kUnevenStretch = 1,
  kReplay = 1,
  kBiasedStretch,
  kStuckBits,
  kCounter,
  kStuckValue,
  kCommonValue,
  kOnlyValue,
};

// One number that a check computed, and what it would mean if it were too extreme. Its value,
// words and plot data are hidden under --no-sample, but for what the check has disclosed.
struct Statistic {
  std::string name;  // Unique in its check and stable: the last part of a result's id.
  Guarded<double> value;
  Tails tails;   // The verdict rests on these alone, so they must hold down to about 1e-12.
  Text finding;  // The flaw in plain words. Shown only when the statistic does not pass.
  Severity severity = Severity::kMajor;
  // Shown in place of the right tail where a standard or a textbook defines its own p-value.
  std::optional<double> published_p;
  std::optional<double> corrected_p;  // What that would be without a known error of its source.
  Text note;                          // Shown whatever the verdict.
  Text skip_reason;  // What the check lacks. When set, the numbers above mean nothing.
  GuardedPlot data;
  std::optional<Place> where;  // Of a flaw that is local. The finding leaves it to the reports.
  // Above 0, the finding is a plain fact about the values, such as "the low 32 bits never change".
  // Reports put the plainest first, and fold the failures that would follow from it beneath it.
  int plainness = 0;

  static Statistic skipped(std::string name, Text reason) {
    return {.name = std::move(name), .skip_reason = std::move(reason)};
  }
};

}  // namespace rngaudit::battery
