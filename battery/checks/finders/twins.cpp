#include <fmt/format.h>

#include <algorithm>

#include "battery/check.hpp"
#include "battery/checks/finders/twin_counts.hpp"
#include "battery/checks/findings.hpp"
#include "battery/checks/own_words.hpp"
#include "battery/tally/poolable.hpp"
#include "battery/views/fair_bits.hpp"
#include "support/error.hpp"

namespace rngaudit::battery {
namespace {

// Where a few bits of successive outputs agree at two places, a small state agrees there in part,
// and a weak mixer leaves the outputs around the two places alike too. This finds any biased
// relation whose middle lies within the key, without knowing it: the key's bits cancel, whichever
// of them it uses, and the rest has the square of its bias. Until the table is full, the number of
// twins grows with the square of the data.
//
// Why the counts are binomial: take the twins in the order of their later places. Whether a place
// has an earlier twin is settled by its key. What follows the key is new, so its exclusive or with
// anything earlier is a fair coin, whatever has happened. For bits before the key, the same holds
// with time reversed, since the table pairs each place with just its two neighbours.
class TwinSearch : public Check, public Poolable {
 public:
  TwinSearch(const engines::Domain& domain, const Parameters& parameters)
      : layout_(domain),
        reads_bytes_(fills_its_bytes(domain)),
        own_width_(reads_bytes_         ? domain.bytes_per_value()
                   : layout_.bits >= 32 ? 4
                                        : 2),
        is_high_(parameters.text("end") == "high"),
        key_(key_for(parameters)),
        table_(key_, parameters.integer("table_bytes")),
        counts_(table_.side_bytes(), key_.width) {
    if (key_.bits > static_cast<int>(8 * key_.width)) {
      unfit_ = say("needs words of at least {} bits", disclosed(key_.bits));
    } else if (parameters.text("piece_bits") != "own" && key_.width == own_width_) {
      unfit_ = say("needs words of another width than {} bits", disclosed(8 * key_.width));
    } else if (key_.phase_bits > 0 && !reads_bytes_ && !layout_.keeps_values()) {
      unfit_ = "needs a range that is a power of two, of whole bytes or over 16 bits";
    }
  }

  bool finished() const override { return !unfit_.empty(); }

  // Hardly a key recurs so early, and a source that other checks fail at once is spared the table.
  bool wants(const Block& block) const override {
    return !finished() && block.start() >= kFirstValue;
  }

  void consume(const Block& block) override {
    const std::uint64_t position = block.start() * own_width_ / key_.width;
    table_.add(reads_bytes_ ? block.bytes() : pieces_of(block), position, twins_);
    counts_.add(twins_, workers());
  }

  void pool_counts(CountArchive& archive) override { counts_.pool_counts(archive, workers()); }

  std::vector<Statistic> evaluate() override {
    if (counts_.count() < kLeastTwins) {
      const Text reason = unfit_.empty()
                              ? needs(kLeastTwins, counts_.count(), "pairs of places with one key")
                              : unfit_;
      return {Statistic::skipped("parity", reason), Statistic::skipped("closeness", reason)};
    }
    return {statistic_of("parity", counts_.worst_parity(workers())),
            statistic_of("closeness", counts_.closeness())};
  }

 private:
  static constexpr std::uint64_t kFirstValue = 1 << 18;
  static constexpr std::uint64_t kLeastTwins = 256;

  TwinKey key_for(const Parameters& parameters) const {
    const std::string& piece_bits = parameters.text("piece_bits");
    TwinKey key{.width = piece_bits == "own" ? own_width_ : std::stoul(piece_bits) / 8,
                .pieces = parameters.small_integer("key_pieces"),
                .bits = parameters.small_integer("key_bits"),
                .phase_bits = parameters.small_integer("phase_bits")};
    if (key.size() > 40)
      throw Error("a key has at most 40 bits. Lower key_pieces, key_bits or phase_bits.");
    if (is_high_) key.shift = std::max(0, static_cast<int>(8 * key.width) - key.bits);
    return key;
  }

  // One end of each word, where the values have no whole bytes.
  Bytes pieces_of(const Block& block) const {
    const int bits = static_cast<int>(8 * own_width_);
    return std::as_bytes(block.packed(is_high_ ? layout_.bits - bits : 0, bits));
  }

  Text pieces_text() const {
    if (reads_bytes_) return "";
    const double step = counts_.step_bytes() / static_cast<double>(own_width_);
    return say(
        " (the pieces are cut from the {} {} bits of each word{}){}", is_high_ ? "high" : "low",
        disclosed(8 * own_width_),
        layout_.keeps_values() ? "" : say(", and a step is {} values", layout_.values_text(step)),
        layout_.explanation());
  }

  Statistic statistic_of(std::string name, const TwinCounts::Evidence& evidence) const {
    const Text noun = key_.width == own_width_ && reads_bytes_
                          ? "value"
                          : say("{}-bit piece", disclosed(8 * key_.width));
    const Text whole =
        key_.pieces == 1 ? "a " + noun : say("{} {}s in a row", disclosed(key_.pieces), noun);
    const Text key = key_.bits == static_cast<int>(8 * key_.width)
                         ? whole
                         : say("the {} {} bits of {}", key_.shift == 0 ? "low" : "high",
                               disclosed(key_.bits), whole);
    const Text apart =
        key_.phase_bits == 0 ? "" : say(", a multiple of 2^{} apart,", disclosed(key_.phase_bits));
    return {
        .name = std::move(name),
        .value = evidence.value,
        // Two bytes make a neighbour, so twins one byte apart may share a borrow.
        .tails = {evidence.log_p / (key_.width == 1 ? 1 + 1.0 / 32 : 1)},
        .finding = say("the state is small or poorly mixed: where two places{} agree in {}, {}{}",
                       apart, key, evidence.text, pieces_text()),
        .severity = Severity::kMinor};
  }

  WordLayout layout_;
  bool reads_bytes_;
  std::size_t own_width_;
  bool is_high_;
  TwinKey key_;
  TwinTable table_;
  TwinCounts counts_;
  Text unfit_;
  std::vector<Twins> twins_;
};

}  // namespace

CheckType twins_check() {
  return {
      .name = "twins",
      .summary = "Where two places of the stream agree in part, are their surroundings alike too?",
      .definition =
          "A key is the low or high `key_bits` of `key_pieces` successive values; where those are "
          "not whole bytes, of 16 or 32 bits from that end of each word. Each place is "
          "paired with the last one that had its key, as far as `table_bytes` allows. `parity` "
          "is the z-score of the most biased exclusive or of bits, among bytes of the xor and of "
          "the difference of the values just before and after the two places. `closeness` is the "
          "number of pairs in which few bits of the next value, or of the last, differ, at the "
          "most surprising limit.",
      .accuracy =
          "Keys alone choose the pairs, and each pair brings new bits, so each count is binomial. "
          "A union bound covers the parities and the limits. With pieces of 8 bits, pairs may "
          "share a borrow, for which the logarithm of each p-value is shrunk by 1/32.",
      .concerns = "Anyone who draws billions of values, or needs them to be unpredictable.",
      .references = "Langford and Hellman, Differential-linear cryptanalysis, 1994.",
      .parameters = {{"key_pieces", 2, "Successive values in a key", 1, 8},
                     {"key_bits", 14, "Bits of each", 1, 32},
                     {"end", "low", "Which of their bits", 0, 0, {"low", "high"}},
                     {"phase_bits", 0,
                      "Low bits of the position in a key, for a generator with a counter", 0, 32},
                     OwnWords::piece_parameter(),
                     {"table_bytes", 1 << 25,
                      "Memory for the keys; each doubling doubles the pairs", 1024, 0x1p34}},
      .make = make_check<TwinSearch>};
}

}  // namespace rngaudit::battery
