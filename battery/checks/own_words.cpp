#include "battery/checks/own_words.hpp"

#include <fmt/format.h>

#include "battery/views/fair_bits.hpp"

namespace rngaudit::battery {

OwnWords::OwnWords(const engines::Domain& domain)
    : layout_(domain),
      reads_bytes_(domain.is_power_of_two() && domain.bits() >= 8),
      bits_(reads_bytes_ ? domain.bits() : layout_.bits),
      word_bytes_(reads_bytes_ ? domain.bytes_per_value() : 8) {}

OwnWords::OwnWords(const engines::Domain& domain, const Parameters& parameters) : OwnWords(domain) {
  const std::string& piece = parameters.text("piece_bits");
  if (piece == "own") return;
  const int piece_bits = std::stoi(piece);
  if (!fills_its_bytes(domain) || piece_bits == bits_) {
    unfit_ = fmt::format("needs values of whole bytes, and of another width than {} bits", piece);
    return;
  }
  bits_ = piece_bits;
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
  return {reads_bytes_ ? block.bytes() : std::as_bytes(block.words()), word_bytes_, bits_};
}

std::string OwnWords::explanation() const {
  if (!reads_bytes_) return layout_.explanation();
  if (bits_ != layout_.source.bits())
    return fmt::format(" (a word is {} bits of the stream's bytes)", bits_);
  const std::string offset = offset_text(layout_.source);
  return offset == "a value" ? "" : fmt::format(" (a word is {})", offset);
}

std::string word_at_text(std::int64_t offset) {
  return offset == 0 ? "x[n]" : fmt::format("x[n{:+}]", offset);
}

}  // namespace rngaudit::battery
