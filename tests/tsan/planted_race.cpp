// Races on purpose, in the way that its argument names, to show that the TSan run sees races.
#include <cstdio>
#include <string_view>

#include "battery/threads/workers.hpp"
#include "tests/support/layer_names.hpp"

int main(int argc, char** argv) {
  const std::string_view way = argc > 1 ? argv[1] : "";
  using rngaudit::battery::Workers;
  const Workers workers(2);
  std::size_t items = 0, first = 0, second = 0;
  // The two share a counter only if a race was asked for.
  std::size_t& of_second_stage = way == "stages" ? first : second;
  const auto order = way == "items" ? Workers::Order::kAny : Workers::Order::kStream;
  workers.run_pipeline(
      8, [&](std::size_t) { return items++ < 100; },
      {{[&](std::size_t) { ++first; }, order}, {[&](std::size_t) { ++of_second_stage; }}});
  workers.for_each_index(
      2, [&](std::size_t index) { ++(index == 0 || way == "indices" ? first : second); });
  std::printf("%zu\n", first + second);
}
