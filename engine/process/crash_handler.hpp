#pragma once

#include "execute/journal.hpp"

namespace whittle::engine {

/// Makes a fatal signal or std::terminate in this process write the journal's last words before it ends.
void installCrashHandler(Journal& journal);

} // namespace whittle::engine
