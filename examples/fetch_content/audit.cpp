#include <iostream>
#include <rngaudit/rngaudit.hpp>

#include "../generators/splitmix.hpp"

int main() {
  const rngaudit::TestResult result = rngaudit::test(SplitMix(1), {.battery = "classic"});
  std::cout << result;
  return result.passed() ? 0 : 1;
}
