#include "audit/json/facts_json.hpp"

namespace rngaudit::audit {
namespace {

// The kind of a note that was saved without one.
constexpr const char* kUntypedNote = "untyped";

Json note_value_json(const NoteValue::Data& data, Secrecy secrecy) {
  const auto as_json = [&]<class T>(const T& value) {
    if constexpr (std::is_same_v<T, Text>) {
      return Json(value.revealed(secrecy));
    } else {
      return Json(value);
    }
  };
  return std::visit(as_json, data);
}

// A later release may have values of other types. They are passed over, as unknown keys are.
std::vector<NoteValue> read_note_values(const Field& field) {
  std::vector<NoteValue> values;
  for (const std::string& name : field.keys()) {
    const Json& json = field.json()[name];
    if (json.is_boolean()) {
      values.emplace_back(name, json.get<bool>());
    } else if (json.is_number_unsigned()) {
      values.emplace_back(name, disclosed(json.get<std::uint64_t>()));
    } else if (json.is_number()) {
      values.emplace_back(name, disclosed(json.get<double>()));
    } else if (json.is_string()) {
      values.emplace_back(name, disclosed(json.get<std::string>()));
    }
  }
  return values;
}

// Releases up to 0.2.0 told only in their notes what they had inferred. These are their words.
engines::Traits traits_from_released_notes(const Field& source) {
  using engines::Trait;
  constexpr std::pair<std::string_view, Trait> kPhrases[] = {
      {"state it with --range or --bits.", Trait::kRange},
      {"a resolution inferred from them", Trait::kResolution},
      {"The bytes are taken as ", Trait::kWordSize},
      {"The symbols are those that occur.", Trait::kItems},
      {"The items are inferred from the draws.", Trait::kItems},
      {"The count is taken to start at ", Trait::kLawStart}};
  std::vector<std::string> sentences;
  source.read_optional("notes", sentences);
  engines::Traits traits;
  for (const std::string& sentence : sentences) {
    for (const auto& [phrase, trait] : kPhrases) {
      if (sentence.find(phrase) != std::string::npos) traits.infer(trait);
    }
  }
  return traits;
}

}  // namespace

void write_notes(Json& owner, std::span<const Note> notes, Secrecy secrecy) {
  Json sentences = Json::array();
  Json typed = Json::array();
  for (const Note& note : notes) {
    sentences.push_back(note.words(secrecy));
    Json values = Json::object();
    for (const NoteValue& value : note.values())
      values[value.name] = note_value_json(value.data, secrecy);
    typed.push_back({{"kind", note.kind()}, {"values", std::move(values)}});
  }
  owner["notes"] = std::move(sentences);
  owner["typed_notes"] = std::move(typed);
}

std::vector<Note> read_notes(const Field& owner) {
  std::vector<std::string> sentences;
  owner.read_optional("notes", sentences);
  std::vector<Field> typed;
  if (const auto field = owner.find("typed_notes")) typed = field->items();
  std::vector<Note> notes;
  for (std::size_t i = 0; i < sentences.size(); ++i) {
    std::string kind = kUntypedNote;
    std::vector<NoteValue> values;
    // A script that knows only the sentences may have added or removed one.
    if (typed.size() == sentences.size()) {
      typed[i]["kind"].read(kind);
      values = read_note_values(typed[i]["values"]);
    }
    notes.emplace_back(std::move(kind), std::move(values), sentences[i]);
  }
  return notes;
}

Json fault_json(const Fault& fault, Secrecy secrecy) {
  Json json;
  if (fault.kind != Fault::Kind::kOther) json["kind"] = name_of(fault.kind);
  if (!fault.context.empty()) json["context"] = fault.context;
  json["place"] = nullptr;
  if (const auto& place = fault.place) {
    json["place"] = {
        {"input", place->input}, {"unit", name_of(place->unit)}, {"number", place->number}};
  }
  json["problem"] = fault.problem.revealed(secrecy);
  const bool shows_excerpt = secrecy == Secrecy::kShowValues && !fault.excerpt.empty();
  json["excerpt"] = shows_excerpt ? Json(fault.excerpt) : Json();
  return json;
}

Fault read_fault(const Field& field) {
  Fault fault;
  field.read_optional("kind", fault.kind);
  field.read_optional("context", fault.context);
  if (const auto saved = field.find("place")) {
    FaultPlace& place = fault.place.emplace();
    (*saved)["input"].read(place.input);
    (*saved)["unit"].read(place.unit);
    (*saved)["number"].read(place.number);
  }
  std::string problem;
  field["problem"].read(problem);
  fault.problem = disclosed(std::move(problem));
  field.read_optional("excerpt", fault.excerpt);
  return fault;
}

Json traits_json(const engines::Traits& traits) {
  Json json = Json::object();
  for (const auto& [trait, origin] : traits.origins())
    json[std::string(name_of(trait))] = name_of(origin);
  return json;
}

engines::Traits read_traits(const Field& source) {
  const auto saved = source.find("traits");
  if (!saved) return traits_from_released_notes(source);
  engines::Traits traits;
  for (std::size_t i = 0; i < engines::kTraitNames.size(); ++i) {
    std::optional<engines::Origin> origin;
    saved->read_optional(engines::kTraitNames[i], origin);
    if (origin == engines::Origin::kDeclared) traits.declare(static_cast<engines::Trait>(i));
    if (origin == engines::Origin::kInferred) traits.infer(static_cast<engines::Trait>(i));
  }
  return traits;
}

}  // namespace rngaudit::audit
