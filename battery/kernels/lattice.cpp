#include "battery/kernels/lattice.hpp"

#include <fplll/wrapper.h>

#include <algorithm>

namespace rngaudit {

std::vector<Relation> short_relations(std::span<const std::uint64_t> x, int dimension,
                                      int equations, int precision, int noise_bits) {
  const int size = dimension + equations;
  fplll::ZZ_mat<long> basis(size, size);
  basis.fill(0);
  for (int equation = 0; equation < equations; ++equation) {
    basis[equation][equation] = 1L << precision;
  }
  for (int term = 0; term < dimension; ++term) {
    for (int equation = 0; equation < equations; ++equation) {
      const std::uint64_t step = x[equation + term + 1] - x[equation + term];
      basis[equations + term][equation] = static_cast<long>(step) >> (64 - precision);
    }
    basis[equations + term][equations + term] = 1L << noise_bits;
  }
  // This method works in doubles and leaves MPFR's shared precision alone, so threads may run it
  // side by side. If it gives up early, the rows are poorer candidates and nothing worse.
  // Loose reductions do most of the work cheaply, which halves the time.
  for (const double delta : {0.55, 0.78, 0.99}) {
    fplll::lll_reduction(basis, delta, 0.51, fplll::LM_FAST, fplll::FT_DOUBLE);
  }

  std::vector<Relation> relations;
  for (int row = 0; row < size; ++row) {
    Relation relation(dimension);
    for (int term = 0; term < dimension; ++term) {
      relation[term] = basis[row][equations + term].get_si() >> noise_bits;
    }
    if (std::ranges::count(relation, 0) < dimension) relations.push_back(std::move(relation));
  }
  return relations;
}

}  // namespace rngaudit
