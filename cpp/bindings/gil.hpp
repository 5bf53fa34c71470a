// The only code that gives up or takes Python's lock.
#pragma once

#include <pybind11/pybind11.h>

#include <chrono>
#include <thread>

#include "panelroots/execution.hpp"

namespace panelroots::bindings {

namespace py = pybind11;

/// For a call of Python's C interface that may wait for the GIL. While the interpreter exits, that
/// ends a daemon thread by unwinding its stack, which would abort the process or run destructors
/// without the lock. The thread sleeps here instead, as Python itself arranges from version 3.14.
template <class Call>
auto or_sleep_at_exit(Call call) {
  try {
    return call();
  } catch (...) {
    for (;;) std::this_thread::sleep_for(std::chrono::hours(1));
  }
}

/// Holds this thread's state while other Python threads run.
class Unlocked {
 public:
  Unlocked() = default;
  Unlocked(const Unlocked&) = delete;
  ~Unlocked() {
    or_sleep_at_exit([this] { PyEval_RestoreThread(state_); });
  }

 private:
  PyThreadState* state_ = PyEval_SaveThread();
};

template <class Work>
auto without_gil(Work&& work) {
  const Unlocked unlocked;
  return work();
}

/// For work that this thread will do without the GIL. Runs Python's signal handlers, so that Ctrl-C
/// stops the work, and then `callback` unless it is None.
inline Progress progress_through(py::handle callback) {
  return [callback, state = PyThreadState_Get()](Index done, Index total) {
    const bool raised = or_sleep_at_exit([&] {
      PyEval_RestoreThread(state);
      if (PyErr_CheckSignals() == 0 && !callback.is_none())
        Py_XDECREF(PyObject_CallFunction(callback.ptr(), "nn", done, total));
      return PyErr_Occurred() != nullptr;
    });
    const std::exception_ptr error =
        raised ? std::make_exception_ptr(py::error_already_set()) : nullptr;
    PyEval_SaveThread();
    if (error) std::rethrow_exception(error);
  };
}

}  // namespace panelroots::bindings
