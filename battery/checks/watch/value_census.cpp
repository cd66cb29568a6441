#include "battery/checks/watch/value_census.hpp"

#include <algorithm>
#include <cstring>

#include "battery/kernels/sort.hpp"

namespace rngaudit::battery {
namespace {

template <class Value>
void count_in_table(Bytes bytes, std::uint32_t* table) {
  for (std::size_t at = 0; at < bytes.size() / sizeof(Value); ++at)
    ++table[value_at(bytes, sizeof(Value), at)];
}

template <class Value>
void append_values(Bytes bytes, std::vector<Value>& values) {
  const std::size_t known = values.size();
  values.resize(known + bytes.size() / sizeof(Value));
  std::memcpy(values.data() + known, bytes.data(), bytes.size());
}

void note_count(std::uint64_t value, std::uint64_t count, ValueCensus::Extremes& extremes) {
  if (count <= extremes.second_count) return;
  extremes.second_count = std::min(count, extremes.commonest.count);
  if (count > extremes.commonest.count) extremes.commonest = {value, count};
}

template <class Value>
void note_runs(std::vector<Value>& values, ValueCensus::Extremes& extremes) {
  Sorter()(values);
  for (std::size_t first = 0, end = 0; first < values.size(); first = end) {
    while (++end < values.size() && values[end] == values[first]) {
    }
    note_count(values[first], end - first, extremes);
  }
}

}  // namespace

void ValueCensus::add(Bytes bytes) {
  const std::size_t width = domain_.bytes_per_value();
  bytes = bytes.first(std::min<std::uint64_t>(bytes.size(), (capacity() - values_) * width));
  if (bytes.empty()) return;
  values_ += bytes.size() / width;
  if (!has_table()) {
    return width == 4 ? append_values(bytes, narrow_values_) : append_values(bytes, wide_values_);
  }
  table_.resize(domain_.max + 1);
  if (width == 1) count_bytes(bytes, table_.data());
  if (width == 2) count_in_table<std::uint16_t>(bytes, table_.data());
  if (width == 4) count_in_table<std::uint32_t>(bytes, table_.data());
}

const ValueCensus::Extremes& ValueCensus::extremes() {
  if (values_at_extremes_ == values_) return extremes_;
  values_at_extremes_ = values_;
  extremes_ = {};
  if (has_table()) {
    for (std::size_t value = 0; value < table_.size(); ++value)
      note_count(value, table_[value], extremes_);
    const auto rarest = std::ranges::min_element(table_);
    extremes_.rarest = {static_cast<std::uint64_t>(rarest - table_.begin()), *rarest};
  } else {
    wide_values_.empty() ? note_runs(narrow_values_, extremes_)
                         : note_runs(wide_values_, extremes_);
  }
  if (values_ == capacity()) {
    table_ = std::vector<std::uint32_t>();
    narrow_values_ = std::vector<std::uint32_t>();
    wide_values_ = std::vector<std::uint64_t>();
  }
  return extremes_;
}

}  // namespace rngaudit::battery
