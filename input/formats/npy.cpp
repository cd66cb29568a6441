#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cstring>

#include "engines/note_kinds.hpp"
#include "input/formats/format.hpp"
#include "input/formats/number_array.hpp"
#include "input/request/members.hpp"
#include "support/error.hpp"

namespace rngaudit::input {
namespace {

constexpr std::string_view kNpyMagic = "\x93NUMPY";

[[noreturn]] void refuse_npy(const engines::ByteReader& reader, std::string_view fault) {
  throw Error(disclosed(
      fmt::format("{} {}. Save a plain array of integers, float32 or float64 with np.save.",
                  reader.name(), fault)));
}

// The header is a Python dict. Returns the text after a key and its colon, or "".
std::string_view npy_entry(std::string_view header, std::string_view key) {
  const std::size_t start =
      header.find_first_not_of("'\": ", std::min(header.find(key), header.size()) + key.size());
  return start == header.npos ? "" : header.substr(start);
}

std::string_view take_npy_dict(engines::ByteReader& reader, const engines::Cancelled& cancelled) {
  constexpr std::size_t kLongestHeader = 1 << 20;
  const std::string_view start = reader.peek(12, cancelled);
  if (start.size() < 12 || !start.starts_with(kNpyMagic) || start[6] < 1 || start[6] > 3) {
    refuse_npy(reader, "does not start as a .npy file does");
  }
  const std::size_t length_bytes = start[6] == 1 ? 2 : 4;
  std::uint32_t length = 0;
  std::memcpy(&length, start.data() + 8, length_bytes);
  if (length > kLongestHeader) refuse_npy(reader, "has a header of more than 1 MiB");
  reader.consume(8 + length_bytes);
  const std::string_view header = reader.peek(length, cancelled);
  if (header.size() < length) refuse_npy(reader, "ends within its header");
  reader.consume(length);
  return header;
}

ArrayLayout parse_npy_type(std::string_view type, const engines::ByteReader& reader) {
  const auto is_one_of = [&](std::size_t at, std::string_view letters) {
    return at < type.size() && letters.find(type[at]) != letters.npos;
  };
  if (!is_one_of(0, "<>|=") || !is_one_of(1, "fiub") || !is_one_of(3, "'\"") ||
      !is_one_of(2, type[1] == 'f' ? "48" : "1248")) {
    refuse_npy(reader, "holds a type that cannot be read");
  }
  return {.kind = type[1] == 'b' ? 'u' : type[1],
          .item_bytes = static_cast<std::size_t>(type[2] - '0'),
          .big_endian = type[0] == '>'};
}

std::vector<std::uint64_t> parse_npy_shape(std::string_view text,
                                           const engines::ByteReader& reader) {
  if (!text.starts_with('(') || text.find(')') == text.npos) refuse_npy(reader, "has no shape");
  text = text.substr(1, text.find(')') - 1);
  std::vector<std::uint64_t> shape;
  for (std::size_t at = 0; (at = text.find_first_not_of(", L", at)) != text.npos;) {
    const auto [rest, error] =
        std::from_chars(text.data() + at, text.data() + text.size(), shape.emplace_back());
    if (error != std::errc()) refuse_npy(reader, "has a broken shape");
    at = rest - text.data();
  }
  return shape;
}

struct NpyArray {
  ArrayLayout layout;
  std::optional<Note> note;
};

// Consumes the header (versions 1 to 3) and returns the layout of what follows, narrowed to a
// column, or "all".
NpyArray read_npy_header(engines::ByteReader& reader, const std::string& column,
                         const engines::Cancelled& cancelled) {
  const std::string_view header = take_npy_dict(reader, cancelled);
  ArrayLayout layout = parse_npy_type(npy_entry(header, "descr"), reader);
  const std::vector<std::uint64_t> shape = parse_npy_shape(npy_entry(header, "shape"), reader);
  const bool by_columns = npy_entry(header, "fortran_order").starts_with("True");
  std::uint64_t items = 1;
  for (const std::uint64_t extent : shape) {
    if (__builtin_mul_overflow(items, extent, &items) || items >> 60 != 0) {
      refuse_npy(reader, "has a broken shape");
    }
  }
  layout.items = layout.wanted = items;

  if (column != "all") {
    const std::uint64_t columns = shape.size() == 2 && items > 0 ? shape[1] : 1;
    const auto index = column_index(column, columns);
    if (!index) {
      throw Error(
          disclosed(fmt::format("{} has no column '{}'. Give --column a number from 1 to {}.",
                                reader.name(), column, columns)));
    }
    layout.wanted = items / columns;
    layout.first = by_columns ? *index * layout.wanted : *index;
    layout.stride = by_columns ? 1 : columns;
  } else if (shape.size() > 1) {
    return {layout, Note(notes::kArrayOrder, {{"by_columns", by_columns}})};
  }
  return {layout};
}

void skip_to_npy_array(engines::ByteReader& reader, const std::string& wanted,
                       const engines::Cancelled& cancelled) {
  const auto index = column_index(wanted, SIZE_MAX);
  for (std::size_t skipped = 0; skipped != index; ++skipped) {
    const ArrayLayout layout = read_npy_header(reader, "all", cancelled).layout;
    std::uint64_t rest = layout.wanted * layout.item_bytes;
    do {
      const std::size_t count = std::min(rest, reader.window().size());
      reader.consume(count);
      rest -= count;
    } while (rest > 0 && reader.extend(cancelled));
    if (!index || reader.peek(kNpyMagic.size(), cancelled) != kNpyMagic) {
      throw Error(
          disclosed(fmt::format("{} has no array {}. Give --member the number of one, from 1.",
                                reader.name(), quoted_name(wanted))));
    }
  }
}

// np.save may be called again and again on one open file, for the pieces of a stream.
NextArray following_npy_arrays(const ArrayLayout& first, const std::string& column) {
  return [=](engines::ByteReader& reader,
             const engines::Cancelled& cancelled) -> std::optional<ArrayLayout> {
    if (reader.peek(kNpyMagic.size(), cancelled) != kNpyMagic) {
      if (reader.failure()) std::rethrow_exception(reader.failure());
      return {};
    }
    const ArrayLayout next = read_npy_header(reader, column, cancelled).layout;
    if (next.kind == first.kind && next.item_bytes == first.item_bytes && next.wanted > 0)
      return next;
    throw Error(disclosed(
        fmt::format("{} holds several arrays that are not pieces of one stream. Choose one with "
                    "--member N, from 1.",
                    reader.name())));
  };
}

Decoded decode_npy(Input& input) {
  const engines::Cancelled& cancelled = input.request.options.cancelled;
  const std::string column = input.request.options.column.value_or("all");
  const auto member = take_member(input.request);
  if (member) skip_to_npy_array(input.reader, *member, cancelled);
  const auto [layout, note] = read_npy_header(input.reader, column, cancelled);
  if (note) input.info.notes.push_back(*note);
  if (member) {
    input.info.length = layout.wanted;
    return read_array(std::move(input.reader), layout);
  }
  const std::uint64_t bytes = layout.items.value_or(0) * layout.item_bytes;
  const auto size = input.reader.size();
  if (size && *size <= input.reader.position() + bytes + kNpyMagic.size()) {
    input.info.length = layout.wanted;
  } else if (size ||
             input.reader.peek(std::min<std::uint64_t>(bytes, 1 << 20) + 1, cancelled).size() >
                 bytes) {
    input.info.notes.emplace_back(notes::kSeveralArrays);
  }
  return read_array(std::move(input.reader), layout, following_npy_arrays(layout, column));
}

}  // namespace

InputFormat npy_format() {
  return {.name = "npy",
          .evidence = Evidence::kSignature,
          .recognises = [](const Input& input) { return input.sample.starts_with(kNpyMagic); },
          .decode = decode_npy};
}

}  // namespace rngaudit::input
