#pragma once

#include <span>
#include <string>
#include <vector>

#include "battery/check.hpp"
#include "engines/rows/row_shape.hpp"

namespace rngaudit::battery {

using Row = std::span<const engines::Item>;

// The kind of all that these checks rule out starts with this.
inline constexpr std::string_view kRowBoundPrefix = "row-";

// A check of the rows that values were made from. On any other source it is skipped.
class RowCheck : public Check {
 public:
  void consume(const Block& block) final;
  std::vector<Statistic> evaluate() final;
  bool finished() const final { return is_unsuited_; }

 protected:
  RowCheck(engines::KindSet kinds, std::vector<std::string> names)
      : kinds_(kinds), names_(std::move(names)) {}

  // These two are there from `start` on.
  const engines::RowShape& shape() const { return *shape_; }
  std::string noun() const { return std::string(engines::row_noun(shape_->kind)); }

  Text noun_text() const { return disclosed(noun()); }
  // The item as the user wrote it, or `general` where values are hidden.
  Text item_text(std::size_t item, const char* general = "one item") const {
    return Text(shape_->item_text(item)).or_else(general);
  }
  std::uint64_t rows() const { return rows_; }  // During `add`, those before it.

 private:
  virtual void start() = 0;
  virtual void add(Row row, std::uint64_t line) = 0;
  // One for each name, in their order. They need not be named.
  virtual std::vector<Statistic> statistics() = 0;

  engines::KindSet kinds_;
  std::vector<std::string> names_;
  const engines::RowShape* shape_ = nullptr;
  std::uint64_t rows_ = 0;
  bool is_unsuited_ = false;
};

}  // namespace rngaudit::battery
