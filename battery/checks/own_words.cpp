#include "battery/checks/own_words.hpp"

#include <fmt/format.h>

#include "battery/checks/findings.hpp"
#include "battery/views/fair_bits.hpp"

namespace rngaudit::battery {

OwnWords::OwnWords(const engines::Domain& domain)
    : reads_bytes_(domain.is_power_of_two() && domain.bits() >= 8),
      layout_(reads_bytes_ ? WordLayout::of_pieces(domain, domain.bits()) : WordLayout(domain)),
      word_bytes_(reads_bytes_ ? domain.bytes_per_value() : 8) {}

OwnWords::OwnWords(const engines::Domain& domain, const Parameters& parameters) : OwnWords(domain) {
  const std::string& piece = parameters.text("piece_bits");
  if (piece == "own") return;
  const int piece_bits = std::stoi(piece);
  if (!fills_its_bytes(domain) || piece_bits == bits()) {
    unfit_ =
        say("needs values of whole bytes, and of another width than {} bits", disclosed(piece));
    return;
  }
  layout_ = WordLayout::of_pieces(domain, piece_bits);
  word_bytes_ = piece_bits / 8;
}

ParameterSpec OwnWords::piece_parameter() {
  return {"piece_bits",
          "own",
          "Read the stream's bytes in pieces of this width instead",
          0,
          0,
          {"own", "8", "16", "32"}};
}

NarrowWords OwnWords::of(const Block& block) const {
  return {reads_bytes_ ? block.bytes() : std::as_bytes(block.words()), word_bytes_, bits()};
}

Text OwnWords::explanation() const {
  if (reads_bytes_ && bits() != layout_.source.bits())
    return say(" (a word is {} bits of the stream's bytes)", disclosed(bits()));
  return layout_.explanation();
}

Text OwnWords::explanation_of_x() const {
  return layout_.keeps_values() ? explanation() : layout_.explanation_of_x();
}

Text OwnWords::needs(double words) const {
  const int pieces_of_value = reads_bytes_ ? std::max(1, layout_.source.bits() / bits()) : 1;
  return needs_words(layout_, words / pieces_of_value);
}

}  // namespace rngaudit::battery
