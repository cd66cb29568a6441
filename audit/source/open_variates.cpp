#include "audit/source/open_variates.hpp"

#include <fmt/format.h>

#include <vector>

#include "audit/source/open_source.hpp"
#include "input/parse_request.hpp"
#include "support/error.hpp"
#include "support/units.hpp"

namespace rngaudit::audit {
namespace {

class WordsAsNumbers final : public engines::NumberReader {
 public:
  explicit WordsAsNumbers(std::unique_ptr<engines::Source> words) : words_(std::move(words)) {}

  std::size_t read(std::span<engines::Number> numbers,
                   const engines::Cancelled& cancelled) override {
    offsets_.resize(numbers.size());
    const std::size_t count = words_->fill(offsets_, cancelled);
    for (std::size_t i = 0; i < count; ++i) {
      const Int128 value = words_->info().domain.low + offsets_[i];
      numbers[i] = {.digits = static_cast<std::uint64_t>(value < 0 ? -value : value),
                    .place = ++place_,
                    .negative = value < 0};
    }
    return count;
  }

  FaultPlace locate(std::uint64_t place) const override {
    return {"'" + words_->info().spec + "'", FaultPlace::Unit::kValue, place};
  }

 private:
  std::unique_ptr<engines::Source> words_;
  std::vector<std::uint64_t> offsets_;
  std::uint64_t place_ = 0;
};

engines::OpenedNumbers open_variate_numbers(const SourceSpec& spec,
                                            const engines::SourceOptions& options) {
  if (!spec.is_input()) {
    throw Error(fmt::format(
        "'{}' is a generator of uniform values, and --dist tests a sampler's output. Give a file, "
        "a pipe or exec:COMMAND, as in: rngaudit generate SOURCE --dist D | rngaudit test - "
        "--dist D",
        spec.text));
  }
  if (input::parse_input_request(options).declares(input::FormatValues::kWords) ||
      spec.word_bytes) {
    auto words = open_source(spec, options);
    engines::SourceInfo info = words->info();
    return {std::make_unique<WordsAsNumbers>(std::move(words)), std::move(info)};
  }
  if (options.bits || options.range || options.step) {
    throw Error("--dist states which values can occur. Leave out --bits and --range, and --step.");
  }
  return open_numbers(spec, options);
}

}  // namespace

std::unique_ptr<engines::VariateSource> open_variates(const SourceSpec& spec,
                                                      const engines::SourceOptions& options,
                                                      const std::string& law_spec, int rank_bits) {
  auto law = engines::parse_law(law_spec);  // A bad one is refused before any command is started.
  return engines::rank_numbers(std::move(law), open_variate_numbers(spec, options), rank_bits,
                               options.cancelled);
}

}  // namespace rngaudit::audit
