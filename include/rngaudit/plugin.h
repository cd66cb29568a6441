/* The interface of `rngaudit test plugin:lib.so`. A plugin is a shared library that defines
 * rngaudit_get_plugin(). It links with nothing of rngaudit's.
 *
 * The library is loaded in a process of its own and called from one thread. Whatever it prints
 * goes to standard error. */
#ifndef RNGAUDIT_PLUGIN_H
#define RNGAUDIT_PLUGIN_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Later versions only add members at the end, and rngaudit goes on loading the earlier ones. */
#define RNGAUDIT_PLUGIN_VERSION 1

/* Each value is an integer from `min` to `max`. */
#define RNGAUDIT_INTEGERS 0
/* Each value holds the bits of a double in [0, 1]; `min` and `max` are not read. */
#define RNGAUDIT_DOUBLES 1

typedef struct rngaudit_plugin {
  uint32_t version;    /* RNGAUDIT_PLUGIN_VERSION */
  uint32_t value_type; /* RNGAUDIT_INTEGERS or RNGAUDIT_DOUBLES */
  uint64_t min;
  uint64_t max;
  uint64_t default_seed; /* Used without --seed. */
  uint32_t seed_bits;    /* Seeds are below 2^seed_bits; 0 if the generator takes none. */

  /* Returns a new state, or NULL to refuse the seed. One state exists at a time. It may be called
   * for a million seeds in a row. */
  void* (*create)(uint64_t seed);

  /* Writes the next `count` values. Returns 0, or any other number to report a failure. The stream
   * must not depend on how it is cut into calls. */
  int (*fill)(void* state, uint64_t* values, size_t count);

  /* Releases a state. May be NULL. */
  void (*destroy)(void* state);
} rngaudit_plugin;

/* The result must stay valid for as long as the library is loaded. */
#ifdef __GNUC__
__attribute__((visibility("default")))
#endif
const rngaudit_plugin*
rngaudit_get_plugin(void);

#ifdef __cplusplus
}
#endif

#endif
