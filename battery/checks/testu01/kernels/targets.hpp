#pragma once

// Comes before Highway's headers. These kernels are built for AVX2, NEON and plain C++ only: they
// wait for memory or scalar code more than for wider vectors, and each target costs build time.
#ifndef HWY_DISABLED_TARGETS
#define HWY_DISABLED_TARGETS \
  (HWY_SSSE3 | HWY_SSE4 | HWY_AVX3 | HWY_AVX3_DL | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)
#endif
