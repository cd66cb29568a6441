// rngaudit._native, as python/rngaudit/_native.pyi declares it. Only this file knows of Python.
// Text crosses as bytes, since a path or a line of an input need not be UTF-8.

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <algorithm>
#include <cstring>
#include <memory>

#include "audit/comparison/prepare_contender.hpp"
#include "audit/json/result_json.hpp"
#include "audit/json/saved_result.hpp"
#include "audit/request_flags.hpp"
#include "python/native/job.hpp"
#include "python/native/reports.hpp"
#include "support/error.hpp"
#include "support/output_file.hpp"
#include "support/version.hpp"

namespace rngaudit::python {
namespace {

namespace py = pybind11;

void translate_error(std::exception_ptr thrown) {  // NOLINT(performance-unnecessary-value-param)
  try {
    if (thrown) std::rethrow_exception(thrown);
  } catch (const Error& error) {
    const py::object message = py::bytes(error.what()).attr("decode")("utf-8", "replace");
    PyErr_SetObject(py::module_::import("rngaudit._error").attr("Error").ptr(), message.ptr());
  }
}

py::list list_flags() {
  const std::vector<audit::Flag> of_sources = audit::source_flags();
  py::list flags;
  for (const audit::Flag& flag : audit::request_flags()) {
    const bool opens_source = std::ranges::count(of_sources, flag.name, &audit::Flag::name) > 0;
    flags.append(
        py::make_tuple(flag.name, flag.value_name, flag.help, flag.repeatable, opens_source));
  }
  return flags;
}

// `description` is an Input of python/rngaudit/_sources.py.
OwnInput own_input(const py::handle& description, const std::string& name) {
  return {{.spec = name,
           .notes = conversion_notes(description.attr("notes").cast<std::vector<std::string>>()),
           .is_recording = description.attr("is_recording").cast<bool>()},
          description.attr("word_bytes").cast<std::optional<int>>(),
          description.attr("value_type").cast<std::string>()};
}

// The memoryview pins the array's memory, and the caller must not release it before the job is
// closed.
void use_memory(Job& job, const py::handle& description, const std::string& name,
                const std::string& header, const py::buffer& memory) {
  const py::buffer_info buffer = memory.request();
  ArrayView array{static_cast<const char*>(buffer.ptr), buffer.itemsize};
  for (std::size_t axis = 0; axis < buffer.shape.size(); ++axis)
    array.axes.push_back({buffer.shape[axis], buffer.strides[axis]});
  job.use_memory(own_input(description, name), header, array);
}

void use_capsule(Job& job, const py::handle& capsule, int bits, bool joins_words,
                 const std::string& name) {
  // Unlike py::capsule, this checks the name.
  const void* const generator = PyCapsule_GetPointer(capsule.ptr(), "BitGenerator");
  if (generator == nullptr) throw py::error_already_set();
  NumpyBitGen copy{};
  std::memcpy(&copy, generator, sizeof copy);
  if (copy.next_uint64 == nullptr || copy.next_uint32 == nullptr) {
    throw Error(name + " has no native functions to draw from. Give a callable instead.");
  }
  job.use_bit_generator(copy, bits, joins_words, name);
}

struct DeleteUnlessInherited {
  void operator()(Job* job) const {
    if (!job->is_inherited()) delete job;
  }
};

void define_job(py::module_& module) {
  py::class_<Job, std::unique_ptr<Job, DeleteUnlessInherited>>(module, "Job", py::module_local())
      .def(py::init<const audit::FlagValues&, int>())
      .def("use_spec", &Job::use_spec)
      .def("use_capsule", &use_capsule)
      .def("use_memory", &use_memory, py::keep_alive<1, 5>())
      .def("use_feed", [](Job& job, const py::handle& description,
                          const std::string& name) { job.use_feed(own_input(description, name)); })
      .def("start_opening", &Job::start_opening)
      .def("start_running", &Job::start_running)
      .def("is_busy", &Job::is_busy)
      .def("finish", &Job::finish)
      .def("cancel", &Job::cancel)
      .def("close", &Job::close)
      .def("close_if_idle", &Job::close_if_idle)
      .def("wants_piece", [](Job& job) { return job.feed().wants_piece(); })
      .def("put_piece", [](Job& job, std::string piece) { job.feed().put(std::move(piece)); })
      .def("take_report", [](Job& job) { return py::bytes(job.take_report()); })
      .def("progress", [](const Job& job) {
        const battery::Progress now = job.progress();
        return py::make_tuple(now.bytes, now.total_bytes, now.seconds, py::bytes(now.check));
      });
}

void define_reports(py::module_& module) {
  module.def("render_result", [](const std::string& json, const std::string& format, bool verbose) {
    return py::bytes(render_result(json, format, verbose));
  });
  module.def(
      "render_comparison",
      [](const std::vector<std::pair<std::string, std::string>>& contenders,
         const std::string& format) { return py::bytes(render_comparison(contenders, format)); });
  module.def("require_report_path", &require_report_path);
  module.def("write_report", [](const std::string& path, const std::string& text) {
    OutputFile(path).write(text);
  });
  module.def("is_saved_report", &audit::is_saved_report);
  module.def("load_report", [](const std::string& path) {
    return py::bytes(audit::json_report(audit::load_audit(path)));
  });
}

}  // namespace
}  // namespace rngaudit::python

PYBIND11_MODULE(_native, module) {
  using namespace rngaudit;
  pybind11::register_local_exception_translator(python::translate_error);
  module.attr("version") = std::string(version());
  module.def("list_flags", &python::list_flags);
  module.def("require_separate_inputs", [](const std::vector<std::string>& specs) {
    audit::require_separate_inputs({specs.begin(), specs.end()});
  });
  python::define_job(module);
  python::define_reports(module);
}
