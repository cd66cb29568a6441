// Recordings, through libsndfile.
#include <fmt/format.h>
#include <sndfile.h>

#include <algorithm>
#include <bit>
#include <cstdio>
#include <mutex>

#include "engines/note_kinds.hpp"
#include "input/formats/flac_frames.hpp"
#include "input/formats/format.hpp"
#include "support/error.hpp"
#include "support/units.hpp"

namespace rngaudit::input {
namespace {

// libsndfile seeks to and fro in a header, and looks for more of it behind the samples. So while
// it opens, it sees a long file of which only the start can be read. After that it reads on.
class SoundBytes {
 public:
  static constexpr std::size_t kHeaderBytes = std::size_t{1} << 18;

  SoundBytes(engines::ByteReader reader, const engines::Cancelled& cancelled)
      : reader_(std::move(reader)) {
    const std::string_view start = reader_.peek(kHeaderBytes, cancelled);
    const auto is_long = [&](std::size_t top) {
      return static_cast<std::uint8_t>(start[top]) >= 0x7f;
    };
    hides_length_ =
        (start.starts_with(".snd") && is_long(8)) || (start.starts_with("dns.") && is_long(11));
    // The 36 bits that end at byte 25 count its samples, or are 0 if that was not known.
    if (start.starts_with("fLaC") && start.size() > 25 && (start[21] & 0xf) == 0 &&
        start.substr(22, 4).find_first_not_of('\0') == start.npos) {
      frames_.emplace(start);
    }
  }

  const engines::ByteReader& reader() const { return reader_; }
  std::uint64_t position() const { return position_; }
  bool ends_within_frame() const { return frames_ && frames_->ends_within_frame(); }

  SNDFILE* open(SF_INFO& info) {
    SF_VIRTUAL_IO calls{
        .get_filelen = [](void*) { return kLength; },
        .seek = [](sf_count_t offset, int whence,
                   void* self) { return static_cast<SoundBytes*>(self)->seek(offset, whence); },
        .read =
            [](void* bytes, sf_count_t count, void* self) {
              try {
                return static_cast<SoundBytes*>(self)->read(static_cast<char*>(bytes), count);
              } catch (...) {
                static_cast<SoundBytes*>(self)->failure_ = std::current_exception();
                return sf_count_t{0};
              }
            },
        .write = [](const void*, sf_count_t, void*) { return sf_count_t{0}; },
        .tell = [](void* self) { return static_cast<SoundBytes*>(self)->position_; }};
    // It keeps the cause of a failure in a global variable.
    static std::mutex opening;
    const std::lock_guard lock(opening);
    SNDFILE* const file = sf_open_virtual(&calls, SFM_READ, &info, this);
    if (file != nullptr) return file;
    if (reader_.failure()) std::rethrow_exception(reader_.failure());
    throw Error(
        disclosed(fmt::format("{} cannot be read as a recording: {}. Save it again as plain WAV.",
                              reader_.name(), trimmed(sf_strerror(nullptr), ". "))));
  }

  // Lets `action` read beyond the start. No exception may pass through libsndfile.
  template <class Action>
  sf_count_t reading_on(const engines::Cancelled& cancelled, const Action& action) {
    if (failure_) std::rethrow_exception(failure_);
    cancelled_ = &cancelled;
    const sf_count_t count = action();
    cancelled_ = nullptr;
    if (count == 0 && failure_) std::rethrow_exception(failure_);
    return count;
  }

 private:
  static constexpr sf_count_t kLength = sf_count_t{1} << 46;

  sf_count_t seek(sf_count_t offset, int whence) {
    const sf_count_t from = whence == SEEK_SET ? 0 : whence == SEEK_CUR ? position_ : kLength;
    return position_ =
               std::clamp(from + std::clamp(offset, -kLength, kLength), sf_count_t{0}, kLength);
  }

  sf_count_t read(char* bytes, sf_count_t wanted) {
    const std::uint64_t ahead = position_ - reader_.position();
    if (wanted <= 0) return 0;
    if (ahead > reader_.window().size()) return end_of_start();
    std::string_view window =
        reader_.window().substr(0, kHeaderBytes).substr(std::min(ahead, kHeaderBytes));
    if (cancelled_ != nullptr) {
      reader_.consume(ahead);
      window = reader_.peek(wanted, *cancelled_);
      if (std::ssize(window) < wanted) failure_ = reader_.failure();
    }
    const auto count = static_cast<sf_count_t>(window.copy(bytes, wanted));
    // libsndfile holds an AU file's length in an int, and finds no samples in one of 2 GiB. So it
    // is shown the mark for an unknown length, in bytes 8 to 11.
    for (sf_count_t at = 8; hides_length_ && at < 12; ++at) {
      if (at >= position_ && at < position_ + count) bytes[at - position_] = '\xff';
    }
    if (frames_) frames_->add(position_, window.substr(0, count));
    position_ += count;
    return count > 0 ? count : end_of_start();
  }

  // Some of its loops stop only at the end of the file.
  sf_count_t end_of_start() {
    if (cancelled_ == nullptr) position_ = kLength;
    return 0;
  }

  engines::ByteReader reader_;
  sf_count_t position_ = 0;
  bool hides_length_ = false;
  std::optional<FlacFrames> frames_;               // Only for FLAC that states no length.
  const engines::Cancelled* cancelled_ = nullptr;  // Null while it opens.
  std::exception_ptr failure_;
};

// 0 unless the samples are stored as they were measured.
int bits_of_sample(int format) {
  switch (format & SF_FORMAT_SUBMASK) {
    case SF_FORMAT_PCM_S8:
    case SF_FORMAT_PCM_U8:
      return 8;
    case SF_FORMAT_PCM_16:
      return 16;
    case SF_FORMAT_PCM_24:
      return 24;
    case SF_FORMAT_PCM_32:
    case SF_FORMAT_FLOAT:
      return 32;
    case SF_FORMAT_DOUBLE:
      return 64;
    default:
      return 0;
  }
}

class RecordingReader final : public engines::NumberReader {
 public:
  explicit RecordingReader(Input& input)
      : bytes_(std::move(input.reader), input.request.options.cancelled),
        file_(bytes_.open(sound_), sf_close),
        bits_(bits_of_sample(sound_.format)),
        header_bytes_(bytes_.position()) {
    const std::string& name = bytes_.reader().name();
    if (bits_ == 0)
      throw Error(disclosed(
          name + " is compressed sound, which has lost the samples. Record it as plain WAV."));
    if (header_bytes_ > SoundBytes::kHeaderBytes)
      throw Error(
          disclosed(name + " has a header beyond the limit of 256 KiB. Save it without its tags."));
    if (sound_.frames == 0) {
      throw Error(
          disclosed(name +
                    " has a header that states no samples, as an interrupted recorder leaves it. "
                    "Repair it with: sox --ignore-length IN OUT"));
    }
    const std::string column =
        input.request.options.column.value_or(sound_.channels == 1 ? "1" : "");
    channel_ = column_index(column, sound_.channels);
    if (!channel_ && column != "all") {
      throw Error(disclosed(
          fmt::format("{} has the channels 1 to {}. Choose one with --column N, or read them in "
                      "turn with --column all.",
                      name, sound_.channels)));
    }
    // Integers come back as they are stored, but for 8 bits, which lose their offset of 128.
    sf_command(file_.get(), SFC_SET_NORM_DOUBLE, nullptr, SF_FALSE);
    if (subtype() == SF_FORMAT_PCM_U8 && input.request.options.range &&
        input.request.domain.value_or(engines::Domain()).low >= 0)
      offset_ = 128;
    // A recorder that writes to a pipe makes up a length, of nearly 2 GiB or more.
    const std::uint64_t frames = sound_.frames;
    const Uint128 stated_bytes = Uint128{frames} * sound_.channels * bits_ / 8;
    if (stated_bytes < 0x7eff0000)
      input.info.length = stated_count_ = frames * (channel_ ? 1 : sound_.channels);
    std::vector<NoteValue> values = {{"bits", disclosed(bits_)}};
    if (channel_ && sound_.channels > 1) values.emplace_back("channel", disclosed(*channel_ + 1));
    input.info.notes.emplace_back(notes::kRecording, std::move(values));
  }

  std::size_t read(std::span<engines::Number> numbers,
                   const engines::Cancelled& cancelled) override {
    const std::size_t stride = channel_ ? sound_.channels : 1;
    std::size_t count = 0;
    for (; count < numbers.size() && (next_ < samples_.size() || (count == 0 && refill(cancelled)));
         next_ += stride) {
      const double value = samples_[next_] + offset_;
      using Form = engines::Number::Form;
      numbers[count] = subtype() == SF_FORMAT_FLOAT || subtype() == SF_FORMAT_DOUBLE
                           ? engines::Number{.digits = std::bit_cast<std::uint64_t>(value),
                                             .form = bits_ == 32 ? Form::kFloat : Form::kDouble}
                           : engines::Number{.digits = static_cast<std::uint64_t>(std::abs(value)),
                                             .negative = value < 0};
      numbers[count++].place = earlier_samples_ + next_ + 1;
    }
    return count;
  }

  FaultPlace locate(std::uint64_t place) const override {
    return {bytes_.reader().name(), FaultPlace::Unit::kSample, (place - 1) / sound_.channels + 1};
  }

  engines::InputPlace trace(const engines::InputPlace& places) const override {
    const std::uint64_t first = (places.first - 1) * bits_ / 8;
    const std::uint64_t last = places.last * bits_ / 8 - 1;
    engines::InputPlace bytes =
        is_flac() ? engines::InputPlace{engines::InputPlace::Unit::kDecompressedByte, first, last}
                  : bytes_.reader().trace(header_bytes_ + first, header_bytes_ + last);
    bytes.is_exact = places.is_exact;
    return bytes;
  }

  std::optional<std::uint64_t> stated_count() const override { return stated_count_; }

 private:
  int subtype() const { return sound_.format & SF_FORMAT_SUBMASK; }
  bool is_flac() const { return (sound_.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_FLAC; }

  bool refill(const engines::Cancelled& cancelled) {
    constexpr sf_count_t kFrames = 1024;
    earlier_samples_ += samples_.size();
    samples_.resize(kFrames * sound_.channels);
    const sf_count_t frames = bytes_.reading_on(
        cancelled, [&] { return sf_readf_double(file_.get(), samples_.data(), kFrames); });
    samples_.resize(frames * sound_.channels);
    // A damaged FLAC frame comes back as silence, or as the end, and only sf_error tells. After the
    // last sample, the fault is just a tag that was appended.
    const auto frames_read = static_cast<sf_count_t>(earlier_samples_ / sound_.channels);
    if (sf_error(file_.get()) != SF_ERR_NO_ERROR && !(cancelled && cancelled()) &&
        frames_read + frames < sound_.frames) {
      samples_.clear();
      throw Error(
          disclosed(fmt::format("{} is a damaged recording, after sample {}. Copy it again.",
                                bytes_.reader().name(), format_count(frames_read))));
    }
    if (frames == 0 && bytes_.ends_within_frame() && !(cancelled && cancelled())) {
      throw Error(disclosed(fmt::format(
          "{} is a recording that is cut short after sample {}. Copy it again, or save the part "
          "that is whole with: flac -dF IN",
          bytes_.reader().name(), format_count(frames_read))));
    }
    next_ = channel_.value_or(0);
    return frames > 0;
  }

  SoundBytes bytes_;
  SF_INFO sound_{};
  std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> file_;
  int bits_;
  std::uint64_t header_bytes_;
  std::optional<std::size_t> channel_;  // Absent for all.
  double offset_ = 0;
  std::optional<std::uint64_t> stated_count_;
  std::vector<double> samples_;
  std::size_t next_ = 0;
  std::uint64_t earlier_samples_ = 0;
};

bool starts_as_recording(const Input& input) {
  using namespace std::string_view_literals;
  const std::string_view sample = input.sample;
  if (sample.size() < 16) return false;
  const std::string_view kind = sample.substr(8, 4);
  return ((sample.starts_with("RIFF") || sample.starts_with("RIFX") ||
           sample.starts_with("RF64")) &&
          kind == "WAVE") ||
         (sample.starts_with("FORM") && (kind == "AIFF" || kind == "AIFC")) ||
         sample.starts_with("riff\x2e\x91\xcf\x11") || sample.starts_with("fLaC\0"sv) ||
         sample.starts_with("fLaC\x80") || sample.starts_with(".snd\0"sv) ||
         (sample.starts_with("dns.") && sample[7] == '\0');
}

Decoded decode_recording(Input& input) {
  if (!starts_as_recording(input)) {
    throw Error(disclosed(
        fmt::format("{} does not start as a WAV, AIFF, AU or FLAC file does. Leave out --format.",
                    input.reader.name())));
  }
  return std::make_unique<RecordingReader>(input);
}

}  // namespace

InputFormat wav_format() {
  return {.name = "wav",
          .evidence = Evidence::kSignature,
          .recognises = starts_as_recording,
          .decode = decode_recording};
}

}  // namespace rngaudit::input
