// The two exceptions that lintex throws.
#pragma once

#include <stdexcept>

namespace lintex {

// A file cannot be read, understood or written. The message gives the cause and, where there is one, the fix.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// The options or a rules file cannot be understood. Nothing has been written.
class UsageError : public Error {
 public:
  using Error::Error;
};

}  // namespace lintex
