#include "library/callbacks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "engines/generator_error.hpp"
#include "engines/offsets.hpp"
#include "support/units.hpp"

namespace rngaudit {
namespace {

constexpr std::size_t kValuesPerCall = 1024;

template <class Fill, class Value>
void call_generator(const Fill& fill, std::vector<Value>& values) {
  try {
    fill(values.data(), values.size());
  } catch (const std::exception& error) {
    throw engines::GeneratorError(
        say("the generator threw an exception: {}", std::string(error.what())));
  }
}

class CallbackSource final : public engines::Source {
 public:
  CallbackSource(const FillFunction& fill, const engines::Domain& domain)
      : fill_(fill), info_{.spec = "engine", .domain = domain} {
    info_.traits.declare(engines::Trait::kRange);
  }

  const engines::SourceInfo& info() const override { return info_; }

  std::size_t fill(std::span<std::uint64_t> values,
                   const engines::Cancelled& /*cancelled*/) override {
    if (!stray_) {
      words_.resize(std::min(values.size(), kValuesPerCall));
      call_generator(fill_, words_);
      const std::size_t count = engines::load_offsets(reinterpret_cast<const char*>(words_.data()),
                                                      8, info_.domain, values.first(words_.size()));
      if (count < words_.size()) stray_ = words_[count];
      if (count > 0) return count;
    }
    throw Error(say(
        "the generator gave {}, outside its declared range {}..{}. Correct its min() and max().",
        *stray_, disclosed(info_.domain.low), disclosed(info_.domain.low + info_.domain.max)));
  }

 private:
  const FillFunction& fill_;
  engines::SourceInfo info_;
  std::vector<std::uint64_t> words_;
  std::optional<std::uint64_t> stray_;
};

class CallbackNumbers final : public engines::NumberReader {
 public:
  explicit CallbackNumbers(const VariateFillFunction& fill) : fill_(fill) {}

  std::size_t read(std::span<engines::Number> numbers,
                   const engines::Cancelled& cancelled) override {
    if (cancelled && cancelled()) return 0;
    variates_.resize(std::min(numbers.size(), kValuesPerCall));
    call_generator(fill_, variates_);
    for (std::size_t i = 0; i < variates_.size(); ++i) {
      numbers[i] = {.digits = std::bit_cast<std::uint64_t>(variates_[i]),
                    .place = ++place_,
                    .form = engines::Number::Form::kDouble};
    }
    return variates_.size();
  }

  FaultPlace locate(std::uint64_t place) const override {
    return {"the sampler", FaultPlace::Unit::kValue, place};
  }

 private:
  const VariateFillFunction& fill_;
  std::vector<double> variates_;
  std::uint64_t place_ = 0;
};

}  // namespace

std::unique_ptr<engines::Source> open_callback(const FillFunction& fill,
                                               const engines::Domain& domain) {
  return std::make_unique<CallbackSource>(fill, domain);
}

engines::OpenedNumbers open_callback(const VariateFillFunction& fill) {
  return {std::make_unique<CallbackNumbers>(fill), {.spec = "sampler"}};
}

}  // namespace rngaudit
