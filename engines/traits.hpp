#pragma once

#include <array>
#include <map>

namespace rngaudit::engines {

// What has to be settled before a source can be tested.
enum class Trait {
  kFormat,
  kKind,  // Values, shuffles, tokens and so on.
  kColumn,
  kDecimalMark,
  kWordSize,
  kByteOrder,
  kRange,
  kStep,
  kResolution,  // Of reals.
  kItems,       // The symbols, the things that are shuffled or drawn, or the tokens' alphabet.
  kLawStart,    // Whether a geometric variate counts from 0 or from 1.
};

// Their names in the JSON, in the same order.
inline constexpr std::array kTraitNames = {"format",     "kind",       "column",   "decimal_mark",
                                           "word_size",  "byte_order", "range",    "step",
                                           "resolution", "items",      "law_start"};

enum class Origin {
  kDeclared,  // By a flag, a file's header, or the generator itself.
  kInferred,  // From the data, or assumed for lack of any sign.
};

// How each trait of a source was settled. One that it lacks, or that follows from another as a
// word's range does from its size, is absent.
class Traits {
 public:
  void declare(Trait trait) { origins_[trait] = Origin::kDeclared; }
  void infer(Trait trait) { origins_.try_emplace(trait, Origin::kInferred); }  // Unless declared.
  void drop(Trait trait) { origins_.erase(trait); }

  bool is_inferred(Trait trait) const {
    return origins_.contains(trait) && origins_.at(trait) == Origin::kInferred;
  }
  const std::map<Trait, Origin>& origins() const { return origins_; }

 private:
  std::map<Trait, Origin> origins_;
};

}  // namespace rngaudit::engines
