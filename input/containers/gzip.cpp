#include <fmt/format.h>

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <array>
#include <limits>

#include "input/containers/container.hpp"
#include "support/error.hpp"

namespace rngaudit::input {
namespace {

class Inflater {
 public:
  Inflater() {
    constexpr int kGzipOrZlib = MAX_WBITS + 32;
    if (inflateInit2_(&state_, kGzipOrZlib, ZLIB_VERSION, sizeof state_) != Z_OK) {
      throw std::bad_alloc();
    }
  }
  Inflater(const Inflater&) = delete;
  Inflater& operator=(const Inflater&) = delete;
  ~Inflater() { inflateEnd(&state_); }

  struct Step {
    std::size_t consumed;
    std::size_t produced;
    bool member_ended;
    const char* fault;  // Null unless the data is damaged.
  };

  Step step(std::string_view input, std::span<char> output) {
    // zlib's lengths have 32 bits.
    constexpr std::size_t kMostBytes = std::numeric_limits<uInt>::max();
    input = input.substr(0, kMostBytes);
    output = output.first(std::min(output.size(), kMostBytes));
    state_.next_in = reinterpret_cast<const Bytef*>(input.data());
    state_.avail_in = static_cast<uInt>(input.size());
    state_.next_out = reinterpret_cast<Bytef*>(output.data());
    state_.avail_out = static_cast<uInt>(output.size());
    const int status = inflate(&state_, Z_NO_FLUSH);
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    const bool sound = status == Z_OK || status == Z_STREAM_END || status == Z_BUF_ERROR;
    const char* const fault = state_.msg != nullptr ? state_.msg : zError(status);
    const Step done{input.size() - state_.avail_in, output.size() - state_.avail_out,
                    status == Z_STREAM_END, sound ? nullptr : fault};
    if (done.member_ended) inflateReset(&state_);
    return done;
  }

 private:
  z_stream state_{};
};

// Inflates one member after another.
class GzipStream final : public engines::ByteStream {
 public:
  explicit GzipStream(engines::ByteReader compressed) : compressed_(std::move(compressed)) {}

  std::optional<std::size_t> read(std::span<char> bytes,
                                  const engines::Cancelled& cancelled) override {
    const std::uint64_t start = compressed_.position();
    while (fault_ == nullptr) {
      // Tapes and some archivers pad with zeros.
      while (between_members_ && compressed_.window().starts_with('\0')) compressed_.consume(1);
      const Inflater::Step done = inflater_.step(compressed_.window(), bytes);
      compressed_.consume(done.consumed);
      if (done.consumed > 0 || done.member_ended) between_members_ = done.member_ended;
      fault_ = done.fault;
      if (done.produced > 0) return done.produced;
      if (fault_ != nullptr || !compressed_.window().empty()) continue;
      if (compressed_.position() - start > kLongestBarrenBytes) {
        fault_ = "it passes the limit of 64 MiB without any content";
      } else if (compressed_.extend(cancelled)) {
        if (cancelled && cancelled()) return {};
      } else if (!compressed_.ended()) {
        return {};
      } else if (between_members_) {
        return 0;
      } else {
        fault_ = "it is cut short";
      }
    }
    throw Error(disclosed(fmt::format("{} is a damaged gzip file: {}. Compress or copy it again.",
                                      compressed_.name(), fault_)));
  }

  engines::InputPlace trace(std::uint64_t first, std::uint64_t last) const override {
    return {engines::InputPlace::Unit::kDecompressedByte, first, last};
  }

 private:
  engines::ByteReader compressed_;
  Inflater inflater_;
  bool between_members_ = false;
  const char* fault_ = nullptr;
};

bool starts_as_gzip(std::string_view sample) {
  if (sample.size() < 10 || !sample.starts_with("\x1f\x8b\x08") || (sample[3] & 0xe0) != 0) {
    return false;
  }
  // Random bytes come this far once in 2^27, and then seldom have a compressor's extra flags.
  if (sample[8] == 0 || sample[8] == 2 || sample[8] == 4) return true;
  std::array<char, 4096> output{};
  return Inflater().step(sample, output).fault == nullptr;
}

// Two bytes are little evidence, so the whole sample must inflate, to its last byte.
bool starts_as_zlib(std::string_view sample) {
  constexpr std::string_view kLevels = "\x01\x5e\x9c\xda";
  if (sample.size() < 8 || sample[0] != '\x78' || kLevels.find(sample[1]) == kLevels.npos)
    return false;
  // A text can start with x^, and inflate by chance.
  if (std::ranges::none_of(sample, [](unsigned char byte) { return byte < '\t' || byte > '~'; }))
    return false;
  Inflater inflater;
  std::array<char, 4096> output{};
  for (std::string_view rest = sample; !rest.empty();) {
    const Inflater::Step done = inflater.step(rest, output);
    if (done.fault != nullptr || done.member_ended) return done.member_ended;
    rest.remove_prefix(done.consumed);
  }
  return sample.size() >= 512;
}

engines::ByteReader open_gzip(engines::ByteReader compressed, Unpacking& /*unpacking*/) {
  std::string name = compressed.name();
  return {std::make_unique<GzipStream>(std::move(compressed)), std::move(name)};
}

}  // namespace

Container gzip_container() {
  return {.name = "gzip", .recognises = starts_as_gzip, .open = open_gzip};
}

Container zlib_container() {
  return {.name = "zlib", .recognises = starts_as_zlib, .open = open_gzip};
}

}  // namespace rngaudit::input
