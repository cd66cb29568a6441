#include "audit/campaign/plan_json.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <set>

#include "input/text_file.hpp"
#include "support/error.hpp"
#include "support/printable.hpp"
#include "support/suggest.hpp"

namespace rngaudit::audit {
namespace {

constexpr std::string_view kPlanSchema = "rngaudit-plan/1";
constexpr std::size_t kMostPlannedRuns = 1'000'000;
constexpr std::size_t kLargestPlan = 32 << 20;

void refuse_unknown_keys(const Field& object, const std::vector<std::string>& known) {
  for (const std::string& key : object.keys()) {
    if (std::ranges::count(known, key) > 0) continue;
    throw Error(fmt::format("unknown key '{}'. {}", printable(key), suggest_nearest(key, known)));
  }
}

void refuse_repeats(const Field& list, const std::vector<std::string>& items) {
  std::set<std::string_view> seen;
  for (const std::string& item : items) {
    if (!seen.insert(item).second) list.refuse(fmt::format("has '{}' twice", printable(item)));
  }
}

// A single value may stand for a list of one.
std::vector<Field> one_or_more(const Field& field) {
  if (!field.json().is_array()) return {field};
  if (field.json().empty()) field.refuse("is empty");
  return field.items();
}

std::string plan_word(const Field& field) {
  if (field.json().is_number()) return field.json().dump();
  std::string word;
  field.read(word);
  if (word.empty()) field.refuse("is empty");
  if (word.find('\0') != word.npos) field.refuse("holds a null character");
  return word;
}

void append_seed_range(const Field& item, std::string_view text, std::vector<std::string>& seeds) {
  const auto bound = [&](std::string_view digits) {
    std::uint64_t number = 0;
    const char* const end = digits.data() + digits.size();
    const auto [rest, error] = std::from_chars(digits.data(), end, number);
    if (error != std::errc() || rest != end) item.refuse("is not a range such as \"1..100\"");
    return number;
  };
  const std::uint64_t first = bound(text.substr(0, text.find("..")));
  const std::uint64_t last = bound(text.substr(text.find("..") + 2));
  if (last < first) item.refuse("ends before it starts");
  if (last - first >= kMostPlannedRuns || seeds.size() >= kMostPlannedRuns) {
    item.refuse("makes over a million seeds");
  }
  for (std::uint64_t i = 0; i <= last - first; ++i) seeds.push_back(std::to_string(first + i));
}

std::vector<std::string> read_seeds(const Field& field) {
  std::vector<std::string> seeds;
  for (const Field& item : one_or_more(field)) {
    if (item.json().is_number_float()) {
      item.refuse("is not a whole number of 64 bits. Write a longer seed in double quotes");
    }
    const std::string text = plan_word(item);
    if (text.find("..") == text.npos) {
      seeds.push_back(text);
    } else {
      append_seed_range(item, text, seeds);
    }
  }
  refuse_repeats(field, seeds);
  return seeds;
}

// What `owner` says of seeds and options takes the place of what `source` has.
void read_settings(const Field& owner, PlanSource& source) {
  if (const auto seeds = owner.find("seeds")) source.seeds = read_seeds(*seeds);
  const auto options = owner.find("options");
  if (!options) return;
  for (const std::string& key : options->keys()) {
    std::string flag = key.starts_with("--") ? key : "--" + key;
    std::ranges::replace(flag, '_', '-');
    const Field value = (*options)[key];
    source.options.erase(flag);
    if (value.json() == false) continue;
    std::vector<std::string>& words = source.options[flag];
    if (value.json() == true) continue;
    for (const Field& item : one_or_more(value)) words.push_back(plan_word(item));
  }
}

PlanSource read_plan_source(const Field& field, PlanSource source) {
  const bool detailed = field.json().is_object();
  if (detailed) refuse_unknown_keys(field, {"source", "name", "seeds", "options"});
  source.name = source.spec = plan_word(detailed ? field["source"] : field);
  if (!detailed) return source;
  if (const auto name = field.find("name")) source.name = plan_word(*name);
  read_settings(field, source);
  return source;
}

}  // namespace

void refuse_other_schema(const Field& field, std::string_view schema) {
  if (field.json() == std::string(schema)) return;
  field.refuse(fmt::format("is not '{}', which this release reads", schema));
}

Plan read_plan(const Field& root) {
  if (const auto schema = root.find("schema")) refuse_other_schema(*schema, kPlanSchema);
  refuse_unknown_keys(root, {"$schema", "schema", "description", "sources", "batteries", "seeds",
                             "alpha", "pool", "options"});
  Plan plan;
  root.read_optional("pool", plan.pool);
  root.read_optional("alpha", plan.alpha);
  if (!(plan.alpha > 0 && plan.alpha < 1)) root["alpha"].refuse("is not between 0 and 1");
  if (const auto batteries = root.find("batteries")) {
    for (const Field& item : one_or_more(*batteries)) plan.batteries.push_back(plan_word(item));
    refuse_repeats(*batteries, plan.batteries);
  } else {
    plan.batteries = {"quick"};
  }
  PlanSource defaults;
  read_settings(root, defaults);
  std::vector<std::string> names;
  std::size_t runs = 0;
  for (const Field& item : one_or_more(root["sources"])) {
    const PlanSource& source = plan.sources.emplace_back(read_plan_source(item, defaults));
    names.push_back(source.name);
    runs += std::max<std::size_t>(source.seeds.size(), 1) * plan.batteries.size();
    if (runs > kMostPlannedRuns) root.refuse("has over a million runs");
  }
  refuse_repeats(root["sources"], names);
  return plan;
}

Json plan_json(const Plan& plan) {
  Json json;
  json["alpha"] = plan.alpha;
  if (plan.pool) json["pool"] = true;
  json["batteries"] = plan.batteries;
  for (const PlanSource& source : plan.sources) {
    Json& entry = json["sources"].emplace_back();
    entry["name"] = source.name;
    entry["source"] = source.spec;
    if (!source.seeds.empty()) entry["seeds"] = source.seeds;
    for (const auto& [flag, values] : source.options) {
      entry["options"][flag] = values.empty() ? Json(true) : Json(values);
    }
  }
  return json;
}

Plan load_plan(const std::string& path) {
  try {
    const Json json = parse_json(input::read_text_file(path, kLargestPlan));
    return read_plan(Field(json, ""));
  } catch (const Error& error) {
    const std::string_view cause = error.what();
    throw Error(
        fmt::format(R"(cannot use the plan '{}': {}{} A plan looks like {{"sources": ["sfc64"], )"
                    R"("batteries": ["quick"], "seeds": [1, 2, 3]}}.)",
                    printable(path), cause, cause.ends_with('?') ? "" : "."));
  }
}

}  // namespace rngaudit::audit
