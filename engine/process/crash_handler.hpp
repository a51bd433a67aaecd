#pragma once

#include "execute/journal.hpp"

namespace whittle::engine {

/// Installs handlers for fatal signals and std::terminate, which fill in `journal.crash` before the process ends.
void installCrashHandler(Journal& journal);

/// A stack usually ends where the engine's own program begins. Call this if the tests are in that program too.
void recordOwnFramesToo();

/// Makes the handler that this process inherited from its parent record the crashes of this one.
void adoptCrashHandler();

/// Adds a piece of a sanitizer's output to the journal, where it cannot be confused with what the SUT prints.
/// A program passes it all that `__sanitizer_on_print` receives. It does nothing before installCrashHandler().
void recordSanitizerText(const char* text);

} // namespace whittle::engine
