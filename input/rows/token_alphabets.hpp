#pragma once

#include <set>
#include <string>
#include <vector>

#include "input/text/symbol_stream.hpp"

namespace rngaudit::input {

using Letters = std::vector<std::string>;  // One character each.

struct TokenAlphabet {
  Letters letters;
  std::string name;  // "letters and digits".
  // The format in which the same text is a stream of bytes, if there is one.
  std::string format;
  bool is_as_seen = false;  // It is no customary one, so it has only the letters that were met.
};

// In the order of their values. `unused` are the other spellings of those that have two.
Letters digits_of(Alphabet alphabet, std::string_view unused);

// The alphabet that `count` characters were drawn from, of which `seen` are the different ones. It
// is a customary one if chance can explain the characters that are missing, and else `seen`.
TokenAlphabet infer_alphabet(const std::set<std::string>& seen, std::size_t count);

// For each position, the letters that it can have: all of the alphabet, or a customary part of it,
// such as the digits or those with some fixed bits. `seen` has what each position holds in `tokens`
// different tokens. Any other narrow set is a flaw, and gets the whole alphabet.
std::vector<Letters> letters_by_position(const std::vector<std::set<std::string>>& seen,
                                         const TokenAlphabet& alphabet, std::size_t tokens);

// "0-9 a-f _".
std::string letters_text(const Letters& letters);

}  // namespace rngaudit::input
