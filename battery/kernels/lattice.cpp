#include "battery/kernels/lattice.hpp"

#include <fplll/gso.h>
#include <fplll/lll.h>

#include <algorithm>

namespace rngaudit::battery {
namespace {

// fplll's fast LLL. Its lll_reduction would also set MPFR's default precision and free MPFR's
// caches, which threads share in some builds; these classes touch nothing but the basis.
// If it gives up early, the rows are poorer candidates and nothing worse.
void reduce_in_doubles(fplll::ZZ_mat<long>& basis, double delta) {
  using Integer = fplll::Z_NR<long>;
  using Real = fplll::FP_NR<double>;
  fplll::ZZ_mat<long> no_transform;
  // Entries of 64 bits fit a double's range, so the rows need no exponents of their own.
  fplll::MatGSO<Integer, Real> orthogonal(basis, no_transform, no_transform,
                                          fplll::GSO_OP_FORCE_LONG);
  fplll::LLLReduction<Integer, Real>(orthogonal, delta, fplll::LLL_DEF_ETA, fplll::LLL_DEFAULT)
      .lll();
}

}  // namespace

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
  // Loose reductions do most of the work cheaply, which halves the time.
  for (const double delta : {0.55, 0.78, 0.99}) reduce_in_doubles(basis, delta);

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

}  // namespace rngaudit::battery
