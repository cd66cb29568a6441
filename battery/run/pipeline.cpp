#include "battery/run/pipeline.hpp"

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>

namespace rngaudit {
namespace {

// oneTBB starts no more workers than there are cores, and warns when asked for more.
int usable_threads(int threads) {
  if (threads == 1) return 1;
  const int cores = tbb::info::default_concurrency();
  return threads == 0 ? cores : std::min(threads, cores);
}

}  // namespace

void run_pipeline(int threads, const std::function<bool(BlockBatch&)>& read,
                  const std::vector<std::function<void(BlockBatch&)>>& stages) {
  threads = usable_threads(threads);
  if (threads == 1) {
    for (BlockBatch batch; read(batch);) {
      for (const auto& stage : stages) stage(batch);
    }
    return;
  }
  // Batches leave the last stage in order, so a ring as long as the number in flight is enough.
  std::vector<BlockBatch> ring(std::min<std::size_t>(4 * threads, 48));
  std::size_t next = 0;
  constexpr auto kInOrder = tbb::filter_mode::serial_in_order;
  auto chain = tbb::make_filter<void, BlockBatch*>(kInOrder, [&](tbb::flow_control& control) {
    BlockBatch* batch = &ring[next++ % ring.size()];
    if (!read(*batch)) control.stop();
    return batch;
  });
  for (const auto& stage : stages) {
    chain =
        chain & tbb::make_filter<BlockBatch*, BlockBatch*>(kInOrder, [&stage](BlockBatch* batch) {
          stage(*batch);
          return batch;
        });
  }
  const auto whole = chain & tbb::make_filter<BlockBatch*, void>(kInOrder, [](BlockBatch*) {});
  tbb::task_arena(threads).execute([&] { tbb::parallel_pipeline(ring.size(), whole); });
}

void for_each_index(int threads, std::size_t count, const std::function<void(std::size_t)>& work) {
  threads = usable_threads(threads);
  if (threads == 1) {
    for (std::size_t index = 0; index < count; ++index) work(index);
    return;
  }
  tbb::task_arena(threads).execute([&] { tbb::parallel_for(std::size_t{0}, count, work); });
}

}  // namespace rngaudit
