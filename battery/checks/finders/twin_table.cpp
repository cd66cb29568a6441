#include "battery/checks/finders/twin_table.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

namespace rngaudit::battery {

TwinTable::TwinTable(const TwinKey& key, std::size_t table_bytes)
    : key_(key),
      side_bytes_(key.width <= 2 ? 4 : 8),
      slot_bits_(
          std::min(key.size(), std::countr_zero(std::bit_floor(table_bytes / (2 * side_bytes_))))),
      clear_bits_(key.size() - slot_bits_) {}

template <class Piece>
void TwinTable::find_places(Bytes pieces, std::uint64_t position, const std::byte* slots) {
  const TwinKey shape = key_;
  const int clear_bits = clear_bits_;
  const std::size_t slot_bytes = 2 * side_bytes_, margin = side_bytes_ / sizeof(Piece);
  const std::size_t count = pieces.size() / sizeof(Piece);
  const std::uint64_t field = (std::uint64_t{1} << shape.bits) - 1;
  const std::uint64_t clear = (std::uint64_t{1} << clear_bits) - 1;
  const std::uint64_t phase = (std::uint64_t{1} << shape.phase_bits) - 1;
  if (phase == 0) {
    find_clear_values(pieces, sizeof(Piece), (clear & field) << shape.shift, places_);
  } else {
    places_.clear();
    for (std::size_t place = -position & clear & phase; place < count; place += (clear & phase) + 1)
      places_.push_back(static_cast<std::uint32_t>(place));
  }
  place_slots_.resize(places_.size());
  std::size_t kept = 0;
  for (const std::uint32_t place : places_) {
    if (place < margin || place + shape.pieces + margin > count) continue;
    std::uint64_t key = 0;
    for (int piece = shape.pieces; piece-- > 0;) {
      key = key << shape.bits |
            (value_at(pieces, sizeof(Piece), place + piece) >> shape.shift & field);
    }
    key = key << shape.phase_bits | ((position + place) & phase);
    if ((key & clear) != 0) continue;
    __builtin_prefetch(slots + (key >> clear_bits) * slot_bytes);
    places_[kept] = place;
    place_slots_[kept++] = static_cast<std::uint32_t>(key >> clear_bits);
  }
  places_.resize(kept);
}

template <class Piece, class Side>
void TwinTable::pair_up(Bytes pieces, std::uint64_t position, std::byte* slots,
                        std::vector<Twins>& twins) {
  find_places<Piece>(pieces, position, slots);
  const std::size_t key_bytes = key_.pieces * sizeof(Piece);
  twins.resize(places_.size());
  Twins* next = twins.data();
  const std::uint32_t* place_slot = place_slots_.data();
  for (const std::uint32_t place : places_) {
    const std::byte* const key = &pieces[place * sizeof(Piece)];
    std::byte* const slot = slots + std::size_t{*place_slot++} * 2 * sizeof(Side);
    std::array<Side, 2> earlier, later;
    std::memcpy(later.data(), key - sizeof(Side), sizeof(Side));
    std::memcpy(&later[1], key + key_bytes, sizeof(Side));
    std::memcpy(earlier.data(), slot, sizeof earlier);
    std::memcpy(slot, later.data(), sizeof later);
    *next = {{earlier[0], earlier[1]}, {later[0], later[1]}};
    // A slot of 64 zeros or more is taken for empty.
    next += (earlier[0] | earlier[1]) != 0 ? 1 : 0;
  }
  twins.resize(next - twins.data());
}

void TwinTable::add(Bytes pieces, std::uint64_t position, std::vector<Twins>& twins) {
  if (!slots_) slots_.emplace(2 * side_bytes_ << slot_bits_);
  std::byte* const slots = slots_->data();
  if (key_.width == 1) return pair_up<std::uint8_t, std::uint32_t>(pieces, position, slots, twins);
  if (key_.width == 2) return pair_up<std::uint16_t, std::uint32_t>(pieces, position, slots, twins);
  if (key_.width == 4) return pair_up<std::uint32_t, std::uint64_t>(pieces, position, slots, twins);
  pair_up<std::uint64_t, std::uint64_t>(pieces, position, slots, twins);
}

}  // namespace rngaudit::battery
