#pragma once

#include <cstdint>
#include <string_view>

namespace rngaudit::input {

// Tells whether a FLAC stream stops within a frame, which libsndfile takes for its proper end.
//
// Each frame ends with its CRC-16 (RFC 9639, 9.3), which takes a running CRC back to 0. So the CRC
// of all the frames is 0 at the end of each, and elsewhere only once in 65,536 places.
class FlacFrames {
 public:
  // `start` is the start of the stream, with all of its metadata.
  explicit FlacFrames(std::string_view start);

  // These bytes stand at this offset. Any that have been seen before are ignored.
  void add(std::uint64_t offset, std::string_view bytes);

  bool ends_within_frame() const { return crc_ != 0; }

 private:
  std::uint64_t next_ = 4;  // The offset of the first byte of a frame that has not been seen.
  std::uint16_t crc_ = 0;
};

}  // namespace rngaudit::input
