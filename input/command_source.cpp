#include "input/command_source.hpp"

#include <fmt/format.h>

#include "engines/external/command_stream.hpp"
#include "engines/reseedable.hpp"
#include "engines/rows/row_source.hpp"
#include "input/open_input.hpp"
#include "support/error.hpp"

namespace rngaudit::input {
namespace {

class CommandSource final : public engines::Reseedable,
                            public engines::Traceable,
                            public Rereadable,
                            public engines::SourceWrapper {
 public:
  CommandSource(std::string command, std::unique_ptr<InputSource> output,
                engines::SourceOptions options)
      : command_(std::move(command)), output_(std::move(output)), options_(std::move(options)) {}

  const engines::SourceInfo& info() const override { return output_->info(); }
  engines::Source& wrapped() const override { return *output_; }

  std::size_t fill(std::span<std::uint64_t> values, const engines::Cancelled& cancelled) override {
    return output_->fill(values, cancelled);
  }

  std::optional<std::size_t> fill_narrow(std::span<std::byte> bytes,
                                         const engines::Cancelled& cancelled) override {
    return output_->fill_narrow(bytes, cancelled);
  }

  std::uint64_t position() const override { return output_->position(); }

  engines::InputPlace trace(std::uint64_t first, std::uint64_t last) const override {
    return output_->trace(first, last);
  }

  std::vector<OtherReading> other_readings() const override { return kept().other_readings(); }
  bool is_kept_whole() const override { return kept().is_kept_whole(); }

  std::unique_ptr<InputSource> reread(const OtherReading* other,
                                      const engines::Cancelled& cancelled) const override {
    return kept().reread(other, cancelled);
  }

  int seed_bits() const override { return info().seed ? 64 : 0; }
  bool reseeds_cheaply() const override { return false; }

  bool read_first_values(std::span<const Int128> seeds, std::span<std::uint64_t> values,
                         const engines::Cancelled& cancelled) override {
    engines::SourceOptions options = options_;
    options.cancelled = cancelled;
    for (std::size_t i = 0; i < seeds.size(); ++i) {
      const std::size_t each = values.size() / seeds.size();
      options.seed = fmt::to_string(seeds[i]);
      std::size_t count = 0;
      try {
        engines::StartedCommand started = engines::start_command(command_, info().spec, options);
        const auto source = open_input_like(std::move(started.output), *output_, options);
        count = reading_data([&] {
          return engines::read_values(*source, values.subspan(i * each, each), cancelled);
        });
      } catch (const Error& error) {
        Fault fault = error.fault();
        fault.context = fmt::format("with the seed {}", seeds[i]);
        throw Error(std::move(fault));
      }
      if (cancelled && cancelled()) return false;
      if (count < each) {
        throw Error(
            disclosed(fmt::format("the generator '{}' gave {} values for seed {}. It must give {}.",
                                  info().spec, count, seeds[i], each)));
      }
    }
    return true;
  }

 private:
  const Rereadable& kept() const { return dynamic_cast<const Rereadable&>(*output_); }

  std::string command_;
  std::unique_ptr<InputSource> output_;
  engines::SourceOptions options_;
};

}  // namespace

std::unique_ptr<engines::Source> open_command(const std::string& command, const std::string& spec,
                                              const engines::SourceOptions& options) {
  engines::StartedCommand started = engines::start_command(command, spec, options);
  return std::make_unique<CommandSource>(
      command, open_input(std::move(started.output), started.info, options), options);
}

}  // namespace rngaudit::input
