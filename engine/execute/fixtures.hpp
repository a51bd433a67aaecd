// The fixtures that the tests in this process have made. They outlast every Instance.
#pragma once

#include "execute/journal.hpp"
#include "execute/scratch.hpp"

#include <whittle/abi.h>

namespace whittle::engine {

/// Implements WhittleHost::makeFixture. After a failure, the journal's phase says that it was a fixture's.
int makeFixture(const WhittleFixture& fixture, Journal& journal);
/// Returns the scratch folder of the fixture that this thread is making, or null if it is making none.
ScratchFolder* folderOfFixtureInMaking();

/// Ends each fixture that says it is no longer alive, and those made after it, which may depend on it.
void endDeadFixtures(Journal& journal);
/// Ends all the fixtures, the newest first. Any that are left when the process exits end then.
void endFixtures(Journal& journal);

} // namespace whittle::engine
