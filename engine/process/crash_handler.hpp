#pragma once

#include "execute/journal.hpp"

namespace whittle::engine {

/// Installs handlers for fatal signals and std::terminate, which fill in `journal.crash` before the process ends.
void installCrashHandler(Journal& journal);

} // namespace whittle::engine
