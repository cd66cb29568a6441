#include "engines/theory/divisor_search.hpp"

#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

namespace rngaudit::engines {
namespace {

std::optional<BigInt> proper_common_divisor(const BigInt& value, const BigInt& n) {
  BigInt common = gcd(value, n);
  if (common == 1 || common == n) return {};
  return common;
}

std::optional<BigInt> rho_divisor(const BigInt& n, Effort& effort) {
  constexpr int kSteps = 1 << 16, kBatch = 32;
  BigInt x = 2, saved = x, product = 1, difference;
  int constant = 1;
  for (int step = 1; step <= kSteps; ++step) {
    x *= x;
    x += constant;
    x %= n;
    difference = x - saved;
    product *= difference;
    product %= n;
    if ((step & (step - 1)) == 0) saved = x;
    if (step % kBatch != 0) continue;
    if (auto divisor = proper_common_divisor(product, n)) return divisor;
    if (!effort.spend(3 * kBatch * multiplication_work(n))) break;
    // All factors closed their cycles in one batch: another map will tell them apart.
    if (product == 0) ++constant;
    product = 1;
  }
  return {};
}

// A Montgomery curve modulo n, on which only x = X / Z is kept.
class EllipticCurve {
 public:
  struct Point {
    BigInt x, z;
  };

  // Suyama's family, whose group orders are multiples of 12.
  EllipticCurve(const BigInt& n, int sigma) : n_(n) {
    const BigInt u = sigma * sigma - 5, v = 4 * sigma;
    start_ = {u * u * u % n, v * v * v % n};
    const BigInt denominator = 16 * u * u * u * v;
    mpz_invert(quarter_.get_mpz_t(), denominator.get_mpz_t(), n.get_mpz_t());
    quarter_ = quarter_ * power(v - u, 3) * (3 * u + v) % n;
  }

  // Succeeds when the group's order modulo a factor divides `smooth` times one number to `reach`.
  std::optional<BigInt> divisor(const BigInt& smooth, int reach) const {
    const Point point = times(start_, smooth);
    if (auto found = proper_common_divisor(point.z, n_)) return found;
    constexpr int kStride = 210;
    std::vector<Point> near;
    for (int offset = 1; offset < kStride / 2; ++offset) {
      if (std::gcd(offset, kStride) == 1) near.push_back(times(point, offset));
    }
    const Point stride = times(point, kStride);
    Point before = stride, far = twice(stride);
    BigInt product = 1;
    for (int position = 2 * kStride; position < reach; position += kStride) {
      for (const Point& other : near) product = product * (far.x * other.z - other.x * far.z) % n_;
      before = std::exchange(far, sum(far, stride, before));
    }
    return proper_common_divisor(product, n_);
  }

 private:
  Point twice(const Point& p) const {
    const BigInt plus = (p.x + p.z) * (p.x + p.z) % n_, minus = (p.x - p.z) * (p.x - p.z) % n_;
    return {plus * minus % n_, (plus - minus) * (minus + quarter_ * (plus - minus)) % n_};
  }

  Point sum(const Point& p, const Point& q, const Point& difference) const {
    const BigInt x = (p.x * q.x - p.z * q.z) % n_, z = (p.x * q.z - p.z * q.x) % n_;
    return {x * x * difference.z % n_, z * z * difference.x % n_};
  }

  Point times(const Point& p, const BigInt& count) const {
    Point low = p, high = twice(p);
    for (int bit = bit_length(count) - 2; bit >= 0; --bit) {
      const bool set = mpz_tstbit(count.get_mpz_t(), bit) != 0;
      (set ? low : high) = sum(low, high, p);
      (set ? high : low) = twice(set ? high : low);
    }
    return low;
  }

  BigInt n_;
  BigInt quarter_;  // (A + 2) / 4.
  Point start_;
};

}  // namespace

double multiplication_work(const BigInt& n) { return 1 + std::pow(bit_length(n) / 256.0, 1.7); }

std::optional<BigInt> find_divisor(const BigInt& n, Effort& effort) {
  if (auto divisor = rho_divisor(n, effort)) return divisor;
  int sigma = 6;
  for (const auto& [bound, curves] : {std::pair{300, 15}, {2000, 30}, {11000, 1000}}) {
    BigInt smooth = 1;
    for (int curve = 0; curve < curves; ++curve) {
      if (!effort.spend(40.0 * bound * multiplication_work(n))) return {};
      for (int k = 2; curve == 0 && k <= bound; ++k) smooth = lcm(smooth, k);
      if (auto divisor = EllipticCurve(n, sigma++).divisor(smooth, 60 * bound)) return divisor;
    }
  }
  return {};
}

}  // namespace rngaudit::engines
