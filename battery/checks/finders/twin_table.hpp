#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "battery/kernels/scan.hpp"
#include "support/zeroed_pages.hpp"

namespace rngaudit::battery {

// A key is `bits` bits, from bit `shift` on, of each of `pieces` successive pieces of the stream.
// Below them come the low `phase_bits` of the first piece's position.
struct TwinKey {
  std::size_t width = 0;  // Of a piece, in bytes.
  int pieces = 0;
  int bits = 0;
  int shift = 0;
  int phase_bits = 0;

  int size() const { return pieces * bits + phase_bits; }
};

// The bytes on each side of a key: 4 for pieces of up to 16 bits, and else 8. They are as the
// stream has them, so the nearest are the highest of `before` and the lowest of `after`.
struct Surroundings {
  std::uint64_t before = 0;
  std::uint64_t after = 0;
};

// Two places with one key.
struct Twins {
  Surroundings earlier;
  Surroundings later;
};

// Remembers the surroundings of each key's last place. To fit its memory, it follows only the keys
// whose lowest bits are clear. It has a slot for each of those, so it never forgets one: each place
// is paired with just the one before it and the one after it.
class TwinTable {
 public:
  // Requires a key of at most 40 bits, and at least 1 KiB.
  TwinTable(const TwinKey& key, std::size_t table_bytes);

  std::size_t side_bytes() const { return side_bytes_; }

  // Replaces `twins` with those whose later place lies in `pieces`, with its surroundings.
  // `position` is that of the first piece.
  void add(Bytes pieces, std::uint64_t position, std::vector<Twins>& twins);

 private:
  template <class Piece>
  void find_places(Bytes pieces, std::uint64_t position, const std::byte* slots);
  template <class Piece, class Side>
  void pair_up(Bytes pieces, std::uint64_t position, std::byte* slots, std::vector<Twins>& twins);

  TwinKey key_;
  std::size_t side_bytes_;
  int slot_bits_;
  int clear_bits_;
  std::optional<ZeroedPages> slots_;
  std::vector<std::uint32_t> places_;
  std::vector<std::uint32_t> place_slots_;
};

}  // namespace rngaudit::battery
