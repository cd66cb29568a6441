#include "input/formats/flac_frames.hpp"

#include <boost/crc.hpp>

namespace rngaudit::input {

// A block of metadata starts with a bit that marks the last one, its type, and 24 bits of length.
FlacFrames::FlacFrames(std::string_view start) {
  for (bool is_last = false; !is_last && next_ + 4 <= start.size();) {
    const auto byte = [&](std::size_t at) -> std::uint32_t {
      return static_cast<std::uint8_t>(start[next_ + at]);
    };
    is_last = byte(0) >= 0x80;
    next_ += 4 + (byte(1) << 16 | byte(2) << 8 | byte(3));
  }
}

void FlacFrames::add(std::uint64_t offset, std::string_view bytes) {
  if (next_ < offset || next_ >= offset + bytes.size()) return;
  bytes.remove_prefix(next_ - offset);
  boost::crc_optimal<16, 0x8005> crc(crc_);
  crc.process_bytes(bytes.data(), bytes.size());
  crc_ = crc.checksum();
  next_ += bytes.size();
}

}  // namespace rngaudit::input
