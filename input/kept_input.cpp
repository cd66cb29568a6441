#include "input/kept_input.hpp"

#include "engines/generator_error.hpp"

namespace rngaudit::input {
namespace {

constexpr std::size_t kMostKeptBytes = std::size_t{4} << 20;

class CopyingStream final : public engines::ByteStream {
 public:
  CopyingStream(engines::ByteReader reader, std::shared_ptr<KeptInput::Copy> copy)
      : reader_(std::move(reader)), copy_(std::move(copy)) {}

  std::optional<std::size_t> read(std::span<char> bytes,
                                  const engines::Cancelled& cancelled) override {
    const std::size_t count = reader_.take_words(bytes, 1, cancelled);
    if (count == 0 && !reader_.ended()) return {};
    copy_->bytes.append(bytes.data(), std::min(count, kMostKeptBytes - copy_->bytes.size()));
    copy_->is_whole = count == 0 && copy_->bytes.size() < kMostKeptBytes;
    return count;
  }

 private:
  engines::ByteReader reader_;
  std::shared_ptr<KeptInput::Copy> copy_;
};

class CopiedStream final : public engines::ByteStream {
 public:
  explicit CopiedStream(std::shared_ptr<const KeptInput::Copy> copy) : copy_(std::move(copy)) {}

  std::optional<std::size_t> read(std::span<char> bytes,
                                  const engines::Cancelled& /*cancelled*/) override {
    const std::size_t count = copy_->bytes.copy(bytes.data(), bytes.size(), position_);
    position_ += count;
    if (count == 0 && !copy_->is_whole)
      throw engines::GeneratorError("only the start of a pipe can be read again.");
    return count;
  }

 private:
  std::shared_ptr<const KeptInput::Copy> copy_;
  std::size_t position_ = 0;
};

}  // namespace

KeptInput::KeptInput(engines::ByteReader& reader)
    : name_(reader.name()), file_(reader.reopen_at(0)) {
  if (file_) return;
  copy_ = std::make_shared<Copy>();
  reader = {std::make_unique<CopyingStream>(std::move(reader), copy_), name_};
}

bool KeptInput::is_whole() const { return file_ || copy_->is_whole; }

engines::ByteReader KeptInput::reopen() const {
  return {file_ ? file_->reopen_at(0) : std::make_unique<CopiedStream>(copy_), name_};
}

}  // namespace rngaudit::input
