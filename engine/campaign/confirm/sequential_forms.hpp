#pragma once

#include "campaign/test_context.hpp"

namespace whittle::engine {

/// Runs the calls of a concurrent tape one after another, in up to `orders` orders that keep each branch's own.
/// Returns the first execution that fails, which shows a bug that needs no threads.
std::optional<Execution> findSequentialFailure(TestRunner& runner, std::uint32_t test, const Tape& tape,
                                               unsigned orders);

/// A concurrent case may hold a race as well as a bug that needs no threads. This deletes the steps at which it fails
/// sequentially. Returns the execution of what is left, if that still fails on several threads.
std::optional<Execution> findRaceBeside(TestRunner& runner, std::uint32_t test, Tape tape);

} // namespace whittle::engine
