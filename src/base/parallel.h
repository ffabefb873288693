// Loops on TBB, behind plain functions so that its headers are compiled once.
#pragma once

#include <cstddef>
#include <functional>
#include <thread>

namespace lintex {

// Calls body(0) to body(count - 1) in any order, and rethrows the first exception. A single call runs on the
// caller, so that tiny jobs never start the scheduler. While it waits, the caller takes on no unrelated work.
void ParallelFor(size_t count, const std::function<void(size_t)>& body);

// Takes 0 to count - 1 through three steps. The first two each take one number at a time, in order. A number
// starts only when the one that is `at_once` below it, and all before that, have ended.
void RunPipeline(size_t count, size_t at_once, const std::function<void(size_t)>& first,
                 const std::function<void(size_t)>& second, const std::function<void(size_t)>& in_parallel);

// Runs `lead`, and beside it `help` if a thread is free before `lead` ends. `help` may wait for `lead`.
void RunWithHelper(const std::function<void()>& lead, const std::function<void()>& help);

// Starts the threads for later loops in the background, which takes milliseconds that the caller can use.
[[nodiscard]] std::jthread StartThreadsAhead();

// Runs `body` with that many threads for the loops inside it; 0 is one for each core.
void WithThreads(int threads, const std::function<void()>& body);

// How many threads the caller's loops can use.
int ThreadCount();

}  // namespace lintex
