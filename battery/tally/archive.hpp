#pragma once

#include <concepts>
#include <cstdint>
#include <span>
#include <tuple>
#include <vector>

#include "battery/stats/histogram.hpp"
#include "support/int128.hpp"

namespace rngaudit::battery {

// A type that lists its state, as `auto fields() { return std::tie(...); }`.
template <class T>
concept HasFields = requires(T& value) {
  value.fields();
};

// Writes fields to a list of words, or reads them back. One call lists the fields for both ways.
// Unlike a CountArchive it holds a tally's whole state, so tests can start one at 2^50 bytes.
class Archive {
 public:
  Archive() = default;                                     // To write.
  explicit Archive(std::span<const std::uint64_t> words);  // To read; `words` must outlive it.

  // Reading throws Error when the words run out, or when a list that is not empty has another
  // length in them.
  template <class... Fields>
  void operator()(Fields&&... fields) {
    (transfer(fields), ...);
  }

  const std::vector<std::uint64_t>& written() const { return written_; }
  bool is_all_read() const { return unread_.empty(); }

 private:
  void transfer_word(std::uint64_t& word);
  std::size_t transfer_length(std::size_t length);

  template <std::integral Integer>
  void transfer(Integer& number) {
    auto word = static_cast<std::uint64_t>(number);
    transfer_word(word);
    number = static_cast<Integer>(word);
  }
  void transfer(Uint128& number);
  void transfer(Int128& number);
  void transfer(double& number);
  void transfer(long double& number);
  void transfer(Histogram& histogram);

  template <class Item, std::size_t kSize>
  void transfer(std::array<Item, kSize>& items) {
    for (Item& item : items) transfer(item);
  }
  template <class Item>
  void transfer(std::vector<Item>& items) {
    const std::size_t length = transfer_length(items.size());
    if constexpr (std::default_initializable<Item>) items.resize(length);
    for (Item& item : items) transfer(item);
  }
  template <HasFields Part>
  void transfer(Part& part) {
    std::apply(*this, part.fields());
  }

  bool is_reading_ = false;
  std::span<const std::uint64_t> unread_;
  std::vector<std::uint64_t> written_;
};

}  // namespace rngaudit::battery
