#pragma once

#include <exception>
#include <memory>
#include <string_view>

#include "engines/bytes/byte_reader.hpp"
#include "engines/numbers/number_reader.hpp"
#include "input/text/table_layout.hpp"
#include "support/text.hpp"

namespace rngaudit::input {

// What the readers of numbers in text share: refilling, limits, and errors that wait their turn.
class TextReader : public engines::NumberReader {
 public:
  // `start` is a line of the reader's window.
  TextReader(engines::ByteReader reader, const Line& start);

  std::size_t read(std::span<engines::Number> numbers, const engines::Cancelled& cancelled) final;
  FaultPlace locate(std::uint64_t place) const final;

 protected:
  // Consumes whole items from the window while there is room for their numbers. `count` starts at 0
  // and must be up to date whenever this returns or throws.
  virtual void scan(std::span<engines::Number> numbers, std::size_t& count) = 0;

  // Called at the end of the input; may throw.
  virtual void finish() {}

  // These throw Error, about the current line.
  [[noreturn]] void refuse(const Text& complaint, std::string_view excerpt = {}) const;
  [[noreturn]] void refuse_value(std::string_view text) const;

  engines::ByteReader reader_;
  std::uint64_t line_;

 private:
  std::exception_ptr failure_;
};

// Every number of the text, in order, less the layout's index column. With `balanced`, an open
// bracket at the end is an error.
std::unique_ptr<engines::NumberReader> read_list(engines::ByteReader reader,
                                                 const TableLayout& layout, bool balanced);

// One cell of each row.
std::unique_ptr<engines::NumberReader> read_column(engines::ByteReader reader,
                                                   const TableLayout& layout);

}  // namespace rngaudit::input
