#include <algorithm>
#include <bit>

#include "battery/kernels/own_width.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "battery/kernels/own_width_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace rngaudit::battery::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

// Calls `visit` with a zero of the type that the words are stored in.
template <class Visit>
HWY_INLINE void with_word_type(const NarrowWords& words, const Visit& visit) {
  if (words.word_bytes == 1) return visit(std::uint8_t{});
  if (words.word_bytes == 2) return visit(std::uint16_t{});
  if (words.word_bytes == 4) return visit(std::uint32_t{});
  visit(std::uint64_t{});
}

void cut(NarrowWords words, int offset, int width, std::uint8_t* HWY_RESTRICT symbols) {
  with_word_type(words, [=]<class Word>(Word) HWY_ATTR {
    const std::size_t count = words.size();
    const auto mask = static_cast<std::uint8_t>((1 << width) - 1);
    if (offset == 0) {
      for (std::size_t at = 0; at < count; ++at)
        symbols[at] = static_cast<std::uint8_t>(words.load<Word>(at) & mask);
      return;
    }
    // The compiler keeps narrow lanes only for a shift that it knows to be short.
    const int shift = offset & (8 * static_cast<int>(sizeof(Word)) - 1);
    for (std::size_t at = 0; at < count; ++at)
      symbols[at] = static_cast<std::uint8_t>(words.load<Word>(at) >> shift & mask);
  });
}

// In steps that every vector unit has.
template <class Word>
HWY_INLINE std::uint8_t weight_of(Word word) {
  word = static_cast<Word>(word - (word >> 1 & static_cast<Word>(0x5555555555555555)));
  constexpr auto kPairs = static_cast<Word>(0x3333333333333333);
  word = static_cast<Word>((word & kPairs) + (word >> 2 & kPairs));
  word = static_cast<Word>((word + (word >> 4)) & static_cast<Word>(0x0f0f0f0f0f0f0f0f));
  if constexpr (sizeof word > 4) word += word >> 32;
  if constexpr (sizeof word > 2) word += word >> 16;
  if constexpr (sizeof word > 1) word = static_cast<Word>(word + (word >> 8));
  return static_cast<std::uint8_t>(word);
}

void weigh(NarrowWords words, Weighed weighed, std::uint8_t* HWY_RESTRICT symbols) {
  with_word_type(words, [=]<class Word>(Word) HWY_ATTR {
    const int bits = (words.bits - (weighed == Weighed::kTransitions ? 2 : 1)) | 1;
    const auto mask = static_cast<Word>(UINT64_MAX >> (64 - bits));
    const auto half = static_cast<std::uint8_t>(bits / 2);
    const std::size_t count = words.size();
    const auto weigh_all = [=](const auto& combine) HWY_ATTR {
      const auto is_heavy = [=](Word word, Word before) HWY_ATTR {
        return weight_of(static_cast<Word>(combine(word, before) & mask)) > half;
      };
      if (count > 0) symbols[0] = is_heavy(words.load<Word>(0), 0);
      for (std::size_t at = 1; at < count; ++at)
        symbols[at] = is_heavy(words.load<Word>(at), words.load<Word>(at - 1));
    };
    if (weighed == Weighed::kTransitions) {
      weigh_all([](Word word, Word) HWY_ATTR { return word ^ word >> 1; });
    } else if (weighed == Weighed::kXor) {
      weigh_all([](Word word, Word before) HWY_ATTR { return word ^ before; });
    } else {
      weigh_all([](Word word, Word before) HWY_ATTR { return word - before; });
    }
  });
}

template <int kWidth>
HWY_INLINE void join_symbols(const std::uint8_t* HWY_RESTRICT symbols, std::size_t words,
                             std::uint8_t* HWY_RESTRICT packed) {
  for (std::size_t at = 0; at < 8 * words; ++at) {
    int byte = 0;
    for (int part = 0; part < 8 / kWidth; ++part)
      byte |= symbols[8 / kWidth * at + part] << kWidth * part;
    packed[at] = static_cast<std::uint8_t>(byte);
  }
}

void join(const std::uint8_t* symbols, int width, std::uint64_t* packed, std::size_t words) {
  auto* const bytes = reinterpret_cast<std::uint8_t*>(packed);
  if (width == 2) return join_symbols<2>(symbols, words, bytes);
  if (width == 4) return join_symbols<4>(symbols, words, bytes);
  if (width == 8) return join_symbols<8>(symbols, words, bytes);
  const hn::CappedTag<std::uint8_t, 64> tag;
  for (std::size_t at = 0; at < words; ++at, symbols += 64) {
    std::uint64_t word = 0;
    for (std::size_t lane = 0; lane < 64; lane += hn::Lanes(tag)) {
      std::uint64_t bits = 0;
      hn::StoreMaskBits(tag, hn::Eq(hn::LoadU(tag, symbols + lane), hn::Set(tag, 1)),
                        reinterpret_cast<std::uint8_t*>(&bits));
      word |= bits << lane;
    }
    packed[at] = word;
  }
}

// The relation holds where (a xor b) & mask has at most `most_ones` ones.
template <class Word, bool kCountsOnes>
HWY_INLINE void find_light(NarrowWords words, std::size_t lag, Word mask, Word most_ones,
                           std::size_t at, std::size_t end, std::vector<std::uint32_t>& places) {
  const hn::CappedTag<Word, 32> tag;
  const std::size_t lanes = hn::Lanes(tag);
  const auto* const data = reinterpret_cast<const Word*>(words.bytes.data());
  const auto other_mask = static_cast<Word>(lag == 0 ? 0 : mask);
  const auto holds = [&](std::size_t place) HWY_ATTR {
    const auto bits =
        hn::Xor(hn::And(hn::LoadU(tag, data + place), hn::Set(tag, mask)),
                hn::And(hn::LoadU(tag, data + place + lag), hn::Set(tag, other_mask)));
    if constexpr (kCountsOnes) {
      const hn::RebindToSigned<decltype(tag)> signed_tag;
      const auto too_many = static_cast<hwy::MakeSigned<Word>>(most_ones + 1);
      return hn::RebindMask(tag, hn::Lt(hn::BitCast(signed_tag, hn::PopulationCount(bits)),
                                        hn::Set(signed_tag, too_many)));
    } else {
      return hn::Eq(bits, hn::Zero(tag));
    }
  };
  for (; at + 4 * lanes <= end; at += 4 * lanes) {
    if (HWY_LIKELY(hn::AllFalse(tag, hn::Or(hn::Or(holds(at), holds(at + lanes)),
                                            hn::Or(holds(at + 2 * lanes), holds(at + 3 * lanes))))))
      continue;
    for (std::size_t place = at; place < at + 4 * lanes; place += lanes) {
      std::uint64_t found = 0;
      hn::StoreMaskBits(tag, holds(place), reinterpret_cast<std::uint8_t*>(&found));
      for (; found != 0; found &= found - 1)
        places.push_back(static_cast<std::uint32_t>(place + std::countr_zero(found)));
    }
  }
  for (; at < end; ++at) {
    const auto bits = static_cast<Word>((words.load<Word>(at) & mask) ^
                                        (words.load<Word>(at + lag) & other_mask));
    if (static_cast<Word>(std::popcount(bits)) <= most_ones)
      places.push_back(static_cast<std::uint32_t>(at));
  }
}

void find_places(NarrowWords words, RareRelation relation, std::size_t first, std::size_t end,
                 std::vector<std::uint32_t>& places) {
  with_word_type(words, [&]<class Word>(Word) HWY_ATTR {
    const auto mask = static_cast<Word>(relation.mask);
    const auto most_ones = static_cast<Word>(relation.most_ones);
    if (most_ones > 0)
      return find_light<Word, true>(words, relation.lag, mask, most_ones, first, end, places);
    find_light<Word, false>(words, relation.lag, mask, 0, first, end, places);
  });
}

// Each modulus divides 2^16 - 1, so a word has the residue of the sum of its 16-bit parts.
template <std::uint32_t kModulus, class Word>
HWY_INLINE void reduce_words(NarrowWords words, Word most, std::uint8_t* HWY_RESTRICT residues) {
  const std::size_t count = words.size();
  for (std::size_t at = 0; at < count; ++at) {
    const Word word = words.load<Word>(at);
    std::uint8_t residue = 0;
    if constexpr (sizeof word <= 2) {
      residue = static_cast<std::uint8_t>(word % static_cast<Word>(kModulus));
    } else {
      std::uint32_t sum = 0;
      for (std::size_t shift = 0; shift < 8 * sizeof word; shift += 16)
        sum += static_cast<std::uint16_t>(word >> shift);
      residue = static_cast<std::uint8_t>(sum % kModulus);
    }
    residues[at] = word > most ? UINT8_MAX : residue;
  }
}

void reduce_all(NarrowWords words, int modulus, std::uint64_t most, std::uint8_t* residues) {
  with_word_type(words, [=]<class Word>(Word) HWY_ATTR {
    if (modulus == 3) return reduce_words<3>(words, static_cast<Word>(most), residues);
    if (modulus == 5) return reduce_words<5>(words, static_cast<Word>(most), residues);
    reduce_words<17>(words, static_cast<Word>(most), residues);
  });
}

void join_runs(const std::uint8_t* digits, std::uint32_t base, std::size_t length,
               std::uint32_t* numbers, std::size_t count) {
  const hn::ScalableTag<std::uint32_t> tag;
  const hn::Rebind<std::uint8_t, decltype(tag)> digit_tag;
  std::size_t at = 0;
  for (; at + hn::Lanes(tag) <= count; at += hn::Lanes(tag)) {
    auto number = hn::Zero(tag);
    for (std::size_t digit = 0; digit < length; ++digit) {
      number = hn::Add(hn::Mul(number, hn::Set(tag, base)),
                       hn::PromoteTo(tag, hn::LoadU(digit_tag, digits + at + digit)));
    }
    hn::StoreU(number, tag, numbers + at);
  }
  for (; at < count; ++at) {
    numbers[at] = 0;
    for (std::size_t digit = 0; digit < length; ++digit)
      numbers[at] = numbers[at] * base + digits[at + digit];
  }
}

}  // namespace
}  // namespace rngaudit::battery::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rngaudit::battery {

HWY_EXPORT(cut);
HWY_EXPORT(weigh);
HWY_EXPORT(join);
HWY_EXPORT(find_places);
HWY_EXPORT(reduce_all);
HWY_EXPORT(join_runs);

void cut_symbols(const NarrowWords& words, int offset, int width,
                 std::vector<std::uint8_t>& symbols) {
  symbols.resize(words.size());
  HWY_DYNAMIC_DISPATCH(cut)(words, offset, width, symbols.data());
}

void weigh_symbols(const NarrowWords& words, Weighed weighed, std::vector<std::uint8_t>& symbols) {
  symbols.resize(words.size());
  HWY_DYNAMIC_DISPATCH(weigh)(words, weighed, symbols.data());
}

void pack_symbols(std::span<const std::uint8_t> symbols, int width,
                  std::vector<std::uint64_t>& packed) {
  packed.resize(symbols.size() * width / 64);
  HWY_DYNAMIC_DISPATCH(join)(symbols.data(), width, packed.data(), packed.size());
}

void find_relation(const NarrowWords& words, const RareRelation& relation, std::size_t first,
                   std::size_t end, std::vector<std::uint32_t>& places) {
  places.clear();
  HWY_DYNAMIC_DISPATCH(find_places)(words, relation, first, end, places);
}

void take_residues(const NarrowWords& words, int modulus, std::uint64_t most,
                   std::vector<std::uint8_t>& residues) {
  residues.resize(words.size());
  HWY_DYNAMIC_DISPATCH(reduce_all)(words, modulus, most, residues.data());
  if (!residues.empty() && std::memchr(residues.data(), UINT8_MAX, residues.size()) != nullptr)
    std::erase(residues, UINT8_MAX);
}

void join_digits(std::span<const std::uint8_t> digits, int base, std::size_t length,
                 std::vector<std::uint32_t>& numbers) {
  numbers.resize(std::max(digits.size() + 1, length) - length);
  HWY_DYNAMIC_DISPATCH(join_runs)(digits.data(), base, length, numbers.data(), numbers.size());
}

}  // namespace rngaudit::battery
#endif
