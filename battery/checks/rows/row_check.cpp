#include "battery/checks/rows/row_check.hpp"

#include <utility>

#include "support/phrases.hpp"

namespace rngaudit::battery {

void RowCheck::consume(const Block& block) {
  const engines::RowBatch& batch = block.rows();
  is_unsuited_ = batch.shape == nullptr || !kinds_.has(batch.shape->kind);
  if (is_unsuited_) return;
  if (std::exchange(shape_, batch.shape) == nullptr) start();
  const std::size_t width = shape_->width;
  for (std::size_t index = 0; index < batch.size(); ++index, ++rows_)
    add(Row(batch.items).subspan(index * width, width), batch.lines[index]);
}

std::vector<Statistic> RowCheck::evaluate() {
  std::vector<Statistic> all;
  if (shape_ != nullptr) {
    all = statistics();
  } else {
    std::vector<std::string> kinds;
    for (std::size_t kind = 0; kind < engines::kKindNames.size(); ++kind) {
      if (kinds_.has(static_cast<engines::Kind>(kind)))
        kinds.emplace_back(engines::kKindNames[kind]);
    }
    all.assign(names_.size(),
               Statistic::skipped("", say("is only for {}", disclosed(join_words(kinds)))));
  }
  for (std::size_t index = 0; index < all.size(); ++index) all[index].name = names_.at(index);
  return all;
}

}  // namespace rngaudit::battery
