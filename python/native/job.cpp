#include "python/native/job.hpp"

#include <unistd.h>

#include <utility>

#include "audit/comparison/prepare_contender.hpp"
#include "audit/json/result_json.hpp"
#include "audit/request_flags.hpp"
#include "report/files/report_files.hpp"
#include "support/error.hpp"

namespace rngaudit::python {

Job::Job(const audit::FlagValues& flags, int news)
    : news_(news), request_(audit::read_request({flags})) {}

Job::~Job() { close(); }

void Job::use_spec(const std::string& spec) {
  request_.source = audit::SourceSpec(spec);
  // A saved result carries a speed for `compare`. The user's own generator is not timed, since that
  // would leave it in a state that depends on the clock.
  request_.timing = audit::Timing::kBrief;
}

void Job::use_bit_generator(const NumpyBitGen& generator, int bits, bool joins_words,
                            const std::string& name) {
  request_.source =
      audit::OwnSource([=] { return open_bit_generator(generator, bits, joins_words, name); });
}

void Job::use_memory(OwnInput input, const std::string& header, const ArrayView& array) {
  input_ = std::move(input);
  request_.source = requested_input(
      input_, [=] { return open_memory(header, array); }, request_, cancelled_);
}

void Job::use_feed(OwnInput input) {
  input_ = std::move(input);
  request_.source = requested_input(
      input_, [this] { return feed_.open(); }, request_, cancelled_);
}

void Job::start_opening(bool is_contender) {
  start([this, is_contender] {
    prepared_ = is_contender ? audit::prepare_contender(request_, cancelled_)
                             : audit::prepare_audit(request_, cancelled_);
  });
}

void Job::start_running(bool keeps_checkpoints) {
  audit::AuditHooks hooks{.cancelled = cancelled_};
  hooks.on_progress = [this](const battery::Progress& progress) {
    const std::lock_guard lock(mutex_);
    progress_ = progress;
  };
  if (keeps_checkpoints && report::is_worth_refreshing(prepared_.battery)) {
    hooks.on_checkpoint = [this](const audit::Audit& so_far) { keep_report(so_far); };
  }
  start([this, hooks] { keep_report(audit::run_audit(std::move(prepared_), hooks)); });
}

void Job::finish() {
  if (is_inherited()) throw Error("this run belongs to the process that forked. Start another.");
  if (thread_.joinable()) thread_.join();
  if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
}

void Job::close() {
  if (is_inherited()) return;
  is_closed_ = true;
  cancel();
  if (thread_.joinable()) thread_.join();
  prepared_.source.reset();
}

bool Job::close_if_idle() {
  if (is_busy()) return false;
  close();
  return true;
}

battery::Progress Job::progress() const {
  const std::lock_guard lock(mutex_);
  return progress_;
}

std::string Job::take_report() {
  if (is_inherited()) return "";
  const std::lock_guard lock(mutex_);
  return std::exchange(report_, "");
}

void Job::start(std::function<void()> step) {
  if (is_closed_) throw Error("the run was closed before it began, as Python is exiting.");
  finish();
  is_busy_ = true;
  try {
    thread_ = std::thread([this, step = std::move(step)] {
      try {
        step();
      } catch (...) {
        failure_ = std::current_exception();
      }
      is_busy_ = false;
      announce();
    });
  } catch (...) {
    is_busy_ = false;
    throw;
  }
}

void Job::announce() const {
  // It fails only if the pipe is full, and then the reader has news already.
  [[maybe_unused]] const auto written = write(news_, "!", 1);
}

void Job::keep_report(audit::Audit audit) {
  unwrap(input_, audit.result);
  std::string report = audit::json_report(audit);
  const std::lock_guard lock(mutex_);
  report_ = std::move(report);
}

}  // namespace rngaudit::python
