/* cc -O2 -shared -fPIC plugin.c -o splitmix.so
 * rngaudit test plugin:splitmix.so --seed 1 */
#include <rngaudit/plugin.h>
#include <stdlib.h>

static void* create(uint64_t seed) {
  uint64_t* state = malloc(sizeof *state);
  if (state != NULL) *state = seed;
  return state;
}

static int fill(void* state, uint64_t* values, size_t count) {
  uint64_t counter = *(uint64_t*)state;
  for (size_t i = 0; i < count; ++i) {
    uint64_t z = counter += 0x9e3779b97f4a7c15;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
    z = (z ^ z >> 27) * 0x94d049bb133111eb;
    values[i] = z ^ z >> 31;
  }
  *(uint64_t*)state = counter;
  return 0;
}

const rngaudit_plugin* rngaudit_get_plugin(void) {
  static const rngaudit_plugin plugin = {.version = RNGAUDIT_PLUGIN_VERSION,
                                         .value_type = RNGAUDIT_INTEGERS,
                                         .min = 0,
                                         .max = UINT64_MAX,
                                         .default_seed = 1,
                                         .seed_bits = 64,
                                         .create = create,
                                         .fill = fill,
                                         .destroy = free};
  return &plugin;
}
