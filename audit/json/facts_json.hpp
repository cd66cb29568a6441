#pragma once

#include <span>
#include <vector>

#include "audit/json/json.hpp"
#include "engines/traits.hpp"
#include "support/error.hpp"
#include "support/note.hpp"

// Notes, errors and traits, as data.
namespace rngaudit::audit {

// Sets "notes" and "typed_notes" of `owner`.
void write_notes(Json& owner, std::span<const Note> notes, Secrecy secrecy);
std::vector<Note> read_notes(const Field& owner);

Json fault_json(const Fault& fault, Secrecy secrecy);
Fault read_fault(const Field& field);

Json traits_json(const engines::Traits& traits);

// Those of a result's source, also if it was saved before results had traits.
engines::Traits read_traits(const Field& source);

}  // namespace rngaudit::audit
