#pragma once

#include <unistd.h>

#include <atomic>
#include <exception>
#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <thread>

#include "audit/flags.hpp"
#include "audit/run_audit.hpp"
#include "python/native/bit_generator.hpp"
#include "python/native/feed.hpp"
#include "python/native/memory_stream.hpp"
#include "python/native/own_input.hpp"

namespace rngaudit::python {

// One audit, on a thread that knows nothing of Python. No method waits for long, so none need
// release the GIL: the caller sleeps on a pipe, to which a byte is written when there is news. It
// is thus free to handle signals, and to run the user's code on the user's own thread.
//
// Choose a source; then start_opening and start_running, each followed by `finish`.
class Job {
 public:
  // `news` is the pipe's end, which must not block, and must outlive the job. Throws Error.
  Job(const audit::FlagValues& flags, int news);
  ~Job();
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;

  void use_spec(const std::string& spec);
  void use_bit_generator(const NumpyBitGen& generator, int bits, bool joins_words,
                         const std::string& name);
  void use_memory(OwnInput input, const std::string& header, const ArrayView& array);
  void use_feed(OwnInput input);

  // A contender is opened as `compare` does it.
  void start_opening(bool is_contender);
  void start_running(bool keeps_checkpoints);
  bool is_busy() const { return is_busy_ && !is_inherited(); }

  // True in a child that was forked from the job's process. The job's threads are not there, and
  // its source is still the parent's, so the child must neither wait for it nor destroy it.
  bool is_inherited() const { return getpid() != process_; }

  // Requires !is_busy(). Throws what the step threw.
  void finish();

  // The step then ends within a second.
  void cancel() { is_cancelled_ = true; }

  // Cancels the step, waits for it, and closes the source. The report can still be taken. It keeps
  // the GIL, since taking that back in a daemon thread of an exiting Python aborts the process.
  void close();

  // The same, if that needs no wait: a step may need the GIL to end.
  bool close_if_idle();

  Feed& feed() { return feed_; }
  battery::Progress progress() const;

  // The JSON of the latest checkpoint, or of the finished run; empty if there is no new one.
  std::string take_report();

 private:
  void start(std::function<void()> step);
  void announce() const;
  void keep_report(audit::Audit audit);

  pid_t process_ = getpid();
  int news_;
  audit::AuditRequest request_;
  OwnInput input_;
  Feed feed_{[this] { announce(); }};
  std::atomic<bool> is_cancelled_ = false;
  engines::Cancelled cancelled_ = [this] { return is_cancelled_.load(); };
  audit::PreparedAudit prepared_;

  std::thread thread_;
  std::atomic<bool> is_busy_ = false;
  bool is_closed_ = false;
  std::exception_ptr failure_;

  mutable std::mutex mutex_;  // Of the next two.
  battery::Progress progress_;
  std::string report_;
};

}  // namespace rngaudit::python
