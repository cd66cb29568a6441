/* A plugin with the seeding defect that the environment variable DEFECT names. Each rebuilds, on a
 * sound core, a defect that a real library shipped. */
#include <rngaudit/plugin.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const uint64_t kGamma = 0x9e3779b97f4a7c15;
static const char* defect;
static uint64_t seed_given, key, position;

static int is(const char* name) { return strcmp(defect, name) == 0; }

static uint64_t mix(uint64_t z) {
  z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
  z = (z ^ z >> 27) * 0x94d049bb133111eb;
  return z ^ z >> 31;
}

static uint64_t sound(uint64_t stream, uint64_t n) {
  return mix(mix(n * kGamma) ^ mix(stream + kGamma));
}

static uint64_t plain(uint64_t n) { return sound(key, n); }
static uint64_t progression(uint64_t n) { return sound(0, n) + seed_given * sound(1, n); }
static uint64_t masked(uint64_t n) { return sound(0, n) ^ sound(1, seed_given); }
static uint64_t shared_bit(uint64_t n) { return (plain(n) & ~512ULL) | (sound(0, n) & 512); }
static uint64_t short_jump(uint64_t n) { return sound(0, n + seed_given * 100000); }
static uint64_t shifted(uint64_t n) { return sound(0, n + seed_given); }
static uint64_t late_top_bit(uint64_t n) { return n == 0 ? sound(key << 1, n) : plain(n); }
static uint64_t dot_product(uint64_t n) {
  uint64_t sum = sound(64, n);
  for (uint64_t bit = 0, rest = seed_given; rest != 0; ++bit, rest >>= 1)
    sum += (rest & 1) * sound(bit, n);
  return sum;
}
/* As when an integer is scaled through a double that has too few bits. */
static uint64_t scaled(uint64_t n) { return (uint64_t)((double)(plain(n) >> 1)) << 1; }

static uint64_t (*output)(uint64_t);

static void* create(uint64_t seed) {
  static uint64_t creations;
  const int same_again = position > 0 && seed == seed_given;
  key = seed_given = seed;
  position = 0;
  if (is("sign")) key = (int64_t)seed < 0 ? -seed : seed;
  if (is("mersenne")) key = (uint64_t)(((int64_t)seed % 2147483647 + 2147483647) % 2147483647);
  if (is("prime")) key = seed % 1000000007;
  if (is("few-states")) key = mix(seed) % 32767;
  if (is("pid")) key = seed & 32767;
  if (is("odd")) key = seed | 1;
  if (is("leaky")) key = mix(seed) + creations++;
  if (is("stale") && same_again) key = ~seed;
  if (is("process")) key = mix(seed) + (uint64_t)getpid();
  return is("no-zero") && seed == 0 ? NULL : &key;
}

static int fill(void* state, uint64_t* values, size_t count) {
  (void)state;
  for (size_t i = 0; i < count; ++i) values[i] = output(position++);
  return 0;
}

const rngaudit_plugin* rngaudit_get_plugin(void) {
  static rngaudit_plugin plugin = {
      RNGAUDIT_PLUGIN_VERSION, RNGAUDIT_INTEGERS, 0, UINT64_MAX, 1, 64, create, fill, NULL};
  defect = getenv("DEFECT");
  output = plain;
  if (is("progression")) output = progression;
  if (is("masked")) output = masked;
  if (is("shared-bit")) output = shared_bit;
  if (is("short-jump")) output = short_jump;
  if (is("shifted")) output = shifted;
  if (is("late-top-bit")) output = late_top_bit;
  if (is("dot-product")) output = dot_product;
  if (is("scaled")) output = scaled;
  if (is("narrow")) plugin.seed_bits = 16;
  return &plugin;
}
