#include "engines/variates/variate_source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <exception>

#include "engines/generator_error.hpp"
#include "engines/note_kinds.hpp"
#include "engines/numbers/line_map.hpp"
#include "engines/places/traceable.hpp"
#include "engines/variates/ranker.hpp"
#include "support/units.hpp"

namespace rngaudit::engines {
namespace {

constexpr std::size_t kRoundingSample = 16384;
constexpr std::size_t kVariatesAtOnce = 1024;

// Whether nearly all of the law would round to one value, so that a constant would pass.
bool hides_law(const Rounding& rounding, const Law& law) {
  const Interval interval = rounding.interval_of(law.quantile(Split::lower(0.5)));
  const double width = law.quantile(Split::upper(0.001)) - law.quantile(Split::lower(0.001));
  return interval.high - interval.low > width;
}

class RankedNumbers final : public VariateSource, public Traceable {
 public:
  RankedNumbers(std::unique_ptr<Law> law, OpenedNumbers numbers, int rank_bits,
                const Cancelled& cancelled)
      : law_(std::move(law)), reader_(std::move(numbers.reader)), info_(std::move(numbers.info)) {
    const bool complete = read_sample(cancelled);
    if (complete) info_.length = due_length(*reader_, pending_.size());
    if (const auto spec = law_->info().spec_from_one) choose_start(*spec, complete);
    const Rounding rounding = law_->info().discrete ? Rounding{} : choose_rounding();
    ranker_ = std::make_unique<Ranker>(*law_, rounding);
    has_lines_ = reader_->locate(1).unit == FaultPlace::Unit::kLine;
    if (info_.format == "dec" && !law_->info().discrete) info_.format = "float";
    info_.domain = Domain::of_reals(Uint128{1} << rank_bits);
    info_.range_ends_are_values = false;
    if (!law_->info().discrete) info_.traits.infer(Trait::kResolution);
    info_.notes.push_back({notes::kVariates,
                           {{"law", disclosed(law_->info().spec)},
                            {"rounding", disclosed(rounding.describe())},
                            {"rank_bits", disclosed(rank_bits)}}});
  }

  const SourceInfo& info() const override { return info_; }
  const Law& law() const override { return *law_; }
  bool has_drawn_ranks() const override { return has_drawn_ranks_; }
  std::span<const Variate> last_variates() const override { return variates_; }
  std::uint64_t position() const override { return places_.size(); }

  InputPlace trace(std::uint64_t first, std::uint64_t last) const override {
    // A sampler's variates stand in no input.
    if (info_.format.empty())
      return {.first = first * sizeof(double), .last = (last + 1) * sizeof(double) - 1};
    return reader_->trace(places_.lines_of(first, last));
  }

  std::size_t fill(std::span<std::uint64_t> values, const Cancelled& cancelled) override {
    variates_.clear();
    if (pending_.empty()) {
      if (breakdown_) std::rethrow_exception(breakdown_);
      const auto room = std::span(buffer_).first(kVariatesAtOnce);
      pending_ = room.first(reader_->read(room, cancelled));
      if (pending_.empty() && reader_->stated_count() && !(cancelled && cancelled())) {
        info_.length = due_length(*reader_, position());
      }
    }
    const std::size_t count = std::min({values.size(), pending_.size(), kVariatesAtOnce});
    const auto steps = static_cast<double>(info_.domain.size());
    for (std::size_t i = 0; i < count; ++i) {
      Variate& variate = variates_.emplace_back(ranker_->rank(to_double(pending_[i])));
      variate.place = pending_[i].place;
      variate.place_is_line = has_lines_;
      has_drawn_ranks_ = has_drawn_ranks_ || variate.chance * steps > 1;
      values[i] = static_cast<std::int64_t>(std::min(steps - 1, variate.rank.below * steps));
    }
    if (!info_.format.empty()) places_.add(pending_.first(count));
    pending_ = pending_.subspan(count);
    return count;
  }

 private:
  // Returns whether that was the whole input.
  bool read_sample(const Cancelled& cancelled) {
    std::size_t size = 0;
    bool ended = false;
    try {
      while (size < buffer_.size() && !ended) {
        const std::size_t count = reader_->read(std::span(buffer_).subspan(size), cancelled);
        size += count;
        ended = count == 0;
      }
    } catch (const GeneratorError&) {
      if (size == 0) throw;
      breakdown_ = std::current_exception();
    }
    pending_ = std::span(buffer_).first(size);
    return ended && !(cancelled && cancelled());
  }

  // Libraries disagree on whether a geometric variate counts the failures or the trials.
  void choose_start(const std::string& spec_from_one, bool complete) {
    const bool has_zero =
        std::ranges::any_of(pending_, [](const Number& number) { return to_double(number) == 0; });
    const double log_chance = static_cast<double>(pending_.size()) * std::log(law_->split(0).above);
    if (!has_zero && pending_.size() == buffer_.size() && log_chance > std::log(1e-12)) {
      throw Error(fmt::format(
          "the first {} values do not show whether the count starts at 0 or at 1. Add start=0 or "
          "start=1 to --dist.",
          format_count(pending_.size())));
    }
    const bool from_one = !has_zero && (complete || pending_.size() == buffer_.size());
    if (from_one) law_ = parse_law(spec_from_one);
    info_.traits.infer(Trait::kLawStart);
    info_.notes.push_back({notes::kInferredStart, {{"start", disclosed(from_one ? 1 : 0)}}});
  }

  Rounding choose_rounding() const {
    Rounding rounding = infer_rounding(pending_);
    if (hides_law(rounding, *law_)) rounding = written_rounding(pending_);
    if (!pending_.empty() && hides_law(rounding, *law_)) {
      throw Error(
          fmt::format("the numbers are {}, which is too coarse to show {}. Write more "
                      "digits, or check --dist.",
                      rounding.describe(), law_->info().spec));
    }
    return rounding;
  }

  std::unique_ptr<Law> law_;
  std::unique_ptr<NumberReader> reader_;
  SourceInfo info_;
  std::unique_ptr<Ranker> ranker_;
  LineMap places_;  // Of the variates that were read from an input.
  bool has_lines_ = false;
  std::vector<Number> buffer_ = std::vector<Number>(kRoundingSample);
  std::span<const Number> pending_;  // Read, and not yet handed out.
  std::exception_ptr breakdown_;     // To be thrown after the sample.
  std::vector<Variate> variates_;
  bool has_drawn_ranks_ = false;
};

}  // namespace

std::unique_ptr<VariateSource> rank_numbers(std::unique_ptr<Law> law, OpenedNumbers numbers,
                                            int rank_bits, const Cancelled& cancelled) {
  return std::make_unique<RankedNumbers>(std::move(law), std::move(numbers), rank_bits, cancelled);
}

}  // namespace rngaudit::engines
