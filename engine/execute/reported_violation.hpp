#pragma once

#include "execute/journal.hpp"

namespace whittle::engine {

/// Returns `located`, which says what was running, completed with what the plugin reported.
Violation withFault(Violation located, const WhittleFault& reported);

/// Returns the violation for the journal's CheckRecord, which must be pending or taken.
Violation recordedCheck(const Journal& journal, const TestInfo& test);

/// Returns the failed check, if there is one, to report in place of the death of the journal's worker.
std::optional<Violation> checkBeforeDeath(const Journal& journal, const TestInfo& test);

} // namespace whittle::engine
