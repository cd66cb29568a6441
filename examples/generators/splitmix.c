/* rngaudit test splitmix.c:next --seed-function set_seed --seed 1 */
#include <stdint.h>

static uint64_t state;

void set_seed(uint64_t seed) { state = seed; }

uint64_t next(void) {
  uint64_t z = state += 0x9e3779b97f4a7c15;
  z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
  z = (z ^ z >> 27) * 0x94d049bb133111eb;
  return z ^ z >> 31;
}
