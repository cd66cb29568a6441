#include "audit/json/facts_json.hpp"
#include "audit/json/parts.hpp"
#include "audit/json/result_json.hpp"

namespace rngaudit::audit {

Json diff_json(const Diff& diff) {
  Json json;
  json["verdict"] = name_of(diff.verdict);
  json["summary"] = diff.summary;
  json["baseline"] = diff.baseline;
  Json& stream = json["stream"];
  stream["state"] = name_of(diff.stream.state);
  stream["required"] = diff.same_stream_required;
  stream["reseeded"] = diff.stream.reseeded;
  stream["same_values"] = diff.stream.same_values;
  if (diff.stream.differs_by > 0) stream["differs_by"] = diff.stream.differs_by;
  stream["summary"] = diff.stream.summary;
  Json& changes = json["changes"] = Json::array();
  for (const Change& change : diff.changes) {
    Json& item = changes.emplace_back();
    item["id"] = change.id;
    item["test"] = change.test;
    item["kind"] = name_of(change.kind);
    item["regression"] = change.is_regression();
    item["finding"] = change.finding;
    item["detail"] = change.detail;
  }
  write_notes(json, diff.notes, Secrecy::kHideValues);
  return json;
}

Diff read_diff(const Field& field) {
  Diff diff;
  field["verdict"].read(diff.verdict);
  field["summary"].read(diff.summary);
  field["baseline"].read(diff.baseline);
  const Field stream = field["stream"];
  stream["state"].read(diff.stream.state);
  stream["required"].read(diff.same_stream_required);
  stream["reseeded"].read(diff.stream.reseeded);
  stream["same_values"].read(diff.stream.same_values);
  stream.read_optional("differs_by", diff.stream.differs_by);
  stream["summary"].read(diff.stream.summary);
  for (const Field& item : field["changes"].items()) {
    Change& change = diff.changes.emplace_back();
    item["id"].read(change.id);
    item["test"].read(change.test);
    item["kind"].read(change.kind);
    item["finding"].read(change.finding);
    item["detail"].read(change.detail);
  }
  diff.notes = read_notes(field);
  return diff;
}

std::string json_report(const Diff& diff) {
  Json json;
  json["schema"] = "rngaudit-diff/1";
  json.update(diff_json(diff));
  return to_text(json);
}

}  // namespace rngaudit::audit
