#include "input/values/number_source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <exception>

#include "engines/declared_domain.hpp"
#include "engines/generator_error.hpp"
#include "engines/note_kinds.hpp"
#include "engines/numbers/line_map.hpp"
#include "input/values/end_watch.hpp"
#include "input/values/integer_range.hpp"
#include "input/values/integer_steps.hpp"
#include "input/values/number_kind.hpp"
#include "input/values/strays.hpp"
#include "support/units.hpp"

namespace rngaudit::input {
namespace {

constexpr std::size_t kInferenceNumbers = std::size_t{1} << 18;
constexpr std::size_t kBatchNumbers = 1024;

// Unsigned, and written in full. One branch settles it, since every value is asked.
bool is_plain_whole(const engines::Number& number) {
  return (number.exponent | static_cast<int>(number.negative) |
          (static_cast<int>(number.form) ^ static_cast<int>(engines::Number::Form::kDecimal))) == 0;
}

class NumberSource final : public InputSource {
 public:
  NumberSource(std::unique_ptr<engines::NumberReader> reader, const InputRequest& request,
               engines::SourceInfo info)
      : reader_(std::move(reader)), info_(std::move(info)), reading_(request.reading) {
    const bool complete = read_sample(request);
    if (complete) info_.length = engines::due_length(*reader_, pending_.size());
    if (!grid_ && are_reals(pending_, request)) {
      std::vector<double> reals(pending_.size());
      std::ranges::transform(pending_, reals.begin(), engines::to_double);
      grid_ = engines::infer_real_grid(std::move(reals), request.options);
    }
    if (grid_) {
      engines::adopt_grid(*grid_, request.options, info_);
      if (grid_->ends) ends_.emplace();

      if (info_.format == "dec") info_.format = "float";
    } else if (!pending_.empty()) {
      choose_range(request, complete);
    }
    // A bad value is reported now, even if the run would stop before it.
    std::array<std::uint64_t, kBatchNumbers> offsets;
    for (auto rest = pending_; !rest.empty();) {
      const std::size_t count =
          convert(rest.first(std::min(rest.size(), offsets.size())), offsets.data());
      if (count == 0) refuse(rest[0]);
      rest = rest.subspan(count);
    }
    if (grid_ && grid_->dither) grid_->dither->draws = 0;
  }

  const engines::SourceInfo& info() const override { return info_; }
  Reading reading() const override {
    Reading reading = reading_;
    reading.grid = grid_;
    reading.steps = steps_;
    if (reading.grid && reading.grid->dither) reading.grid->dither->draws = 0;
    return reading;
  }

  std::vector<OtherReading> other_readings() const override {
    std::vector<OtherReading> others = others_;
    if (!ends_) return others;
    if (const auto other = grid_ ? ends_->other_than(*grid_) : ends_->other_than(info_.domain))
      others.push_back(*other);
    return others;
  }

  std::uint64_t position() const override { return places_.size(); }

  engines::InputPlace trace(std::uint64_t first, std::uint64_t last) const override {
    return reader_->trace(places_.lines_of(first, last));
  }

  std::size_t fill(std::span<std::uint64_t> values, const engines::Cancelled& cancelled) override {
    while (true) {
      if (pending_.empty()) {
        if (breakdown_) std::rethrow_exception(breakdown_);
        pending_ = std::span(buffer_).first(
            reader_->read(std::span(buffer_).first(kBatchNumbers), cancelled));
        if (pending_.empty()) {
          if (reader_->stated_count() && !(cancelled && cancelled())) note_due_length();
          return 0;
        }
      }
      const std::size_t count =
          convert(pending_.first(std::min(values.size(), pending_.size())), values.data());
      if (count > 0) {
        places_.add(pending_.first(count));
        if (ends_) ends_->add(values.first(count));
        pending_ = pending_.subspan(count);
        return count;
      }
      leave_out(pending_[0]);
      pending_ = pending_.subspan(1);
      if (cancelled && cancelled()) return 0;
    }
  }

 private:
  // Returns whether that was the whole input.
  bool read_sample(const InputRequest& request) {
    const engines::Cancelled& cancelled = request.options.cancelled;
    const std::size_t wanted = request.is_repeat ? 1 : kInferenceNumbers;
    std::size_t size = 0;
    bool complete = false;
    try {
      while (size < wanted && !complete) {
        if (size >= kBatchNumbers) buffer_.reserve(wanted + kBatchNumbers);
        buffer_.resize(size + kBatchNumbers);
        const std::size_t most = std::min(kBatchNumbers, wanted - size);
        const std::size_t count = reader_->read(std::span(buffer_).subspan(size, most), cancelled);
        size += count;
        complete = count == 0;
      }
    } catch (const engines::GeneratorError&) {
      if (size == 0) throw;
      breakdown_ = std::current_exception();
    }
    pending_ = std::span(buffer_).first(size);
    complete = complete && !(cancelled && cancelled());
    if (complete && size == 0) {
      throw Error(reader_->locate(1),
                  "the input ends without any numbers. Check how it was written.");
    }
    return complete;
  }

  void choose_range(const InputRequest& request, bool complete) {
    std::vector<Int128> sample;
    sample.reserve(pending_.size());
    for (const engines::Number& number : pending_) {
      const auto whole = is_plain_whole(number) ? std::optional<Int128>(number.digits)
                                                : engines::to_integer(number);
      if (!whole) refuse(number);
      sample.push_back(*whole);
    }
    if (!request.is_repeat && have_lost_digits(pending_)) refuse_lost_digits();
    if (steps_) {
      info_.domain = engines::Domain::of_range(0, steps_->max);
    } else if (request.domain) {
      declare_range(sample, request);
      if (may_be_rounded_reals(pending_, request)) {
        // Ends written as reals declare reals in any format.
        const engines::Domain& range = info_.domain;
        others_.push_back({.description = "reals with too few digits for a fraction",
                           .range = fmt::format("{}.0..{}.0", range.low, range.low + range.max),
                           .flags_of_guess = "--step 1"});
      }
    } else {
      infer_range(sample, request, complete);
    }
    if (steps_)
      info_.notes.push_back(
          {notes::kSteps,
           {{"numbers", range_text()},
            {"max", info_.range_ends_are_values ? say("{}", steps_->max)
                                                : say("{}", disclosed(steps_->max))}}});
  }

  void declare_range(std::span<const Int128> sample, const InputRequest& request) {
    engines::Domain range = request.domain.value_or(engines::Domain());
    // Languages without unsigned types print their words with a sign.
    const std::size_t negatives = std::ranges::count_if(sample, [](auto x) { return x < 0; });
    if (!request.options.range && !request.is_repeat && 8 * negatives > sample.size()) {
      const Int128 half = Int128{1} << (range.bits() - 1);
      range = engines::Domain::of_range(-half, half - 1);
    }
    info_.domain = range;
    const auto step =
        static_cast<std::uint64_t>(engines::declared_step(request.options).value_or(1));
    if (step > range.max) throw Error("--step is wider than the range. Correct one of them.");
    if (step > 1) use_steps({range.low, step, range.max / step});
  }

  void use_steps(const IntegerSteps& steps) {
    steps_ = steps;
    info_.domain = engines::Domain::of_range(0, steps.max);
  }

  void choose_steps(std::span<const Int128> sample, const InputRequest& request) {
    if (const auto step = engines::declared_step(request.options)) {
      if (*step > 1) use_steps(infer_steps(sample, static_cast<std::uint64_t>(*step)));
    } else if (const auto steps = find_common_step(sample)) {
      if (doubt_about(*steps) == StepDoubt::kMeant) use_steps(*steps);
      if (doubt_about(*steps) != StepDoubt::kEither) return;
      others_.push_back(reading_as(*steps));
      others_.back().flags_of_guess = reading_as(info_.domain).flags();
    }
  }

  // "1..6", in the numbers as they are written.
  Text range_text() const {
    const Text text = steps_ ? describe(*steps_)
                             : say("{}..{}", info_.domain.low, info_.domain.low + info_.domain.max);
    const bool quotes_values = has_inferred_range() && (steps_ || info_.range_ends_are_values);
    return quotes_values ? text : disclosed(text.revealed(Secrecy::kShowValues));
  }

  bool has_inferred_range() const { return info_.traits.is_inferred(engines::Trait::kRange); }

  bool range_gives_values_away(std::span<const Int128> sample) const {
    if (!steps_) return are_ends_values(info_.domain, sample);
    std::vector<Int128> levels(sample.size());
    std::ranges::transform(sample, levels.begin(),
                           [&](Int128 value) { return (value - steps_->least) / steps_->step; });
    return are_ends_values(info_.domain, levels);
  }

  // What a number counts as in the domain, though it may lie beyond an end.
  std::optional<Int128> level_of(const engines::Number& number) const {
    const auto whole = engines::to_integer(number);
    if (!whole || !steps_) return whole;
    if ((*whole - steps_->least) % steps_->step != 0) return {};
    return (*whole - steps_->least) / steps_->step;
  }

  void infer_range(std::span<const Int128> sample, const InputRequest& request, bool complete) {
    if (const auto index = find_outlier(sample)) {
      refuse(pending_[*index],
             "lies alone, far outside the range of the other values. Correct or remove it, or "
             "state the range with --range LO..HI.");
    }
    const auto [least, most] = std::ranges::minmax(sample);
    if (most - least > UINT64_MAX) {
      throw Error(reader_->locate(pending_[0].place),
                  "the values span more than 64 bits. Print narrower words.");
    }
    info_.domain = reading_.seen_range ? *reading_.seen_range : infer_integer_range(sample);
    choose_steps(sample, request);
    info_.traits.infer(engines::Trait::kRange);
    if (steps_) info_.traits.infer(engines::Trait::kStep);
    info_.range_ends_are_values = range_gives_values_away(sample);
    if (!steps_ && (least > info_.domain.low || most < info_.domain.low + info_.domain.max))
      ends_.emplace();
    if (!complete) strays_.emplace(info_.domain, sample.size());
    info_.notes.push_back({notes::kInferredRange,
                           {{"range", range_text()},
                            {"count", disclosed(sample.size())},
                            {"all", complete},
                            {"only_value", sample.size() == 1},
                            {"from_earlier_reading", reading_.seen_range.has_value()},
                            {"leaves_out_strays", strays_ && strays_->are_possible()}}});
  }

  [[noreturn]] void refuse_lost_digits() const {
    const engines::Number& first = *std::ranges::find_if(
        pending_, [](const engines::Number& number) { return number.exponent > 0; });
    refuse(first,
           "and many others are in scientific notation with their last digits cut off. Print "
           "the integers in full.");
  }

  // Converts the leading `numbers` that are in the domain, and returns how many.
  std::size_t convert(std::span<const engines::Number> numbers, std::uint64_t* __restrict offsets) {
    std::size_t i = 0;
    if (grid_) {
      engines::RealGrid& grid = *grid_;
      for (; i < numbers.size(); ++i) {
        const engines::Number& number = numbers[i];
        if (number.exponent == grid.printed_exponent && number.digits < grid.steps &&
            !number.negative) {
          offsets[i] = number.digits;
          continue;
        }
        const double value = engines::to_double(number);
        if (!grid.holds(value)) break;
        offsets[i] = grid.offset(value);
      }
      return i;
    }
    const Int128 low = info_.domain.low;
    const std::uint64_t max = info_.domain.max;
    if (!steps_ && low >= 0 && low + max <= UINT64_MAX) {
      // A number below the range wraps round to one above it.
      const auto least = static_cast<std::uint64_t>(low);
#pragma GCC unroll 4
      for (const engines::Number& number : numbers) {
        if (!is_plain_whole(number) || number.digits - least > max) [[unlikely]]
          break;
        offsets[i++] = number.digits - least;
      }
    }
    for (; i < numbers.size(); ++i) {
      const engines::Number& number = numbers[i];
      Int128 whole = number.digits;
      if (!is_plain_whole(number) || steps_) {
        const auto exact = level_of(number);
        if (!exact) break;
        whole = *exact;
      }
      if (static_cast<Uint128>(whole - low) > max) break;
      offsets[i] = static_cast<std::uint64_t>(whole - low);
    }
    return i;
  }

  void note_due_length() {
    const std::uint64_t left_out = strays_ ? strays_->count() : 0;
    info_.length = engines::due_length(*reader_, position() + left_out) - left_out;
  }

  // Uniform values stay uniform when those just outside an inferred range are left out.
  void leave_out(const engines::Number& number) {
    const auto whole = level_of(number);
    if (!strays_ || !whole || !strays_->is_near(*whole)) refuse(number);
    if (strays_->count() == 0) {
      first_stray_ = engines::to_text(number);
      first_stray_place_ = reader_->locate(number.place).text();
    }
    const bool is_chance = strays_->add(*whole, position());
    if (strays_->count() > 1) info_.notes.pop_back();
    info_.notes.push_back({notes::kStrays,
                           {{"count", disclosed(strays_->count())},
                            {"first", first_stray_},
                            {"place", disclosed(first_stray_place_)}}});
    if (info_.length > position()) --*info_.length;
    if (is_chance) return;
    refuse(number,
           say("lies outside the inferred range {}, as {} values do so far, which is more than "
               "chance allows; the first is {} ({}). If they are error codes, mend the generator. "
               "If not, state the right range with --range or --bits.",
               range_text(), count_text(strays_->count()), first_stray_,
               disclosed(first_stray_place_)));
  }

  // `complaint` follows the number.
  [[noreturn]] void refuse(const engines::Number& number, const Text& complaint) const {
    const std::string text = engines::to_text(number);
    throw Error(reader_->locate(number.place), say("{} {}", text, complaint), text);
  }

  [[noreturn]] void refuse(const engines::Number& number) const {
    const double value = engines::to_double(number);
    if (grid_) {
      throw Error(
          reader_->locate(number.place),
          say("the value is {}{}", grid_->refusal(value),
              number.exponent == -3 ? " If its point sets off thousands, give --decimal comma."
                                    : ""),
          fmt::to_string(value));
    }
    if (!engines::to_integer(number)) {
      refuse(number, std::isfinite(value) && std::abs(value) >= 0x1p64
                         ? "is wider than 64 bits. Print narrower words, or read the "
                           "input as decimal digits with --format digits."
                         : "is not a whole number. Correct it, or read the input as reals "
                           "with --format float.");
    }
    refuse(number, say("lies outside the {} range {}. Correct the value, or state the right range "
                       "with --range or --bits.",
                       has_inferred_range() ? "inferred" : "declared", range_text()));
  }

  std::unique_ptr<engines::NumberReader> reader_;
  engines::SourceInfo info_;
  Reading reading_;  // As it was requested.
  std::optional<engines::RealGrid> grid_ = reading_.grid;
  std::optional<IntegerSteps> steps_ = reading_.steps;
  std::vector<OtherReading> others_;  // That the sample suggests.
  std::optional<EndWatch> ends_;

  std::optional<Strays> strays_;
  std::string first_stray_;
  std::string first_stray_place_;
  engines::LineMap places_;  // Of the values that were handed out.
  std::vector<engines::Number> buffer_;
  std::span<const engines::Number> pending_;  // Read, and not yet handed out.
  std::exception_ptr breakdown_;              // To be thrown after the sample.
};

}  // namespace

std::unique_ptr<InputSource> open_uniform_numbers(std::unique_ptr<engines::NumberReader> reader,
                                                  const InputRequest& request,
                                                  engines::SourceInfo info) {
  return std::make_unique<NumberSource>(std::move(reader), request, std::move(info));
}

}  // namespace rngaudit::input
