#pragma once

#include "execute/journal.hpp"

namespace whittle::engine {

/// Installs handlers for fatal signals and std::terminate, which fill in `journal.crash` before the process ends.
void installCrashHandler(Journal& journal);

/// Makes the handler that this process inherited from its parent record the crashes of this one.
void adoptCrashHandler();

} // namespace whittle::engine
