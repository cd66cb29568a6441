#include "audit/result/hide_values.hpp"

namespace rngaudit::audit {
namespace {

std::string_view advice_on_hidden(bool has_no_sample_flag) {
  return has_no_sample_flag ? "To see what is hidden, leave out --no-sample." : "";
}

// Its size would tell the greatest value to anyone who can guess the least, so only its width
// stays.
void hide_range(battery::RunResult& result) {
  engines::Domain& domain = result.source.domain;
  if (!result.hidden_range_digest) result.hidden_range_digest = "";  // No value was tested.
  domain = {.kind = domain.kind, .max = engines::Domain::of_bits(domain.bits()).max};
}

}  // namespace

void hide_values(Error& error, bool has_no_sample_flag) {
  error.hide_values(advice_on_hidden(has_no_sample_flag));
}

void hide_values(battery::RunResult& result, bool has_no_sample_flag) {
  if (result.source.range_ends_are_values) hide_range(result);

  if (result.error) {
    result.error->hide_values(advice_on_hidden(has_no_sample_flag));
    result.message = result.error->message();
  }
}

}  // namespace rngaudit::audit
