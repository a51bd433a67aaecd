#include "execute/fixtures.hpp"

#include "execute/forked_child.hpp"
#include "execute/probes.hpp"

#include <algorithm>
#include <memory>
#include <mutex>

namespace whittle::engine {
namespace {

struct MadeFixture {
    WhittleFixture table;
    ScratchFolder folder{"fixture"};
};

/// While it lives, the engine and the guard wait as long as the fixture asks, and not just for a step.
class FixtureTimeout {
public:
    FixtureTimeout(const WhittleFixture& fixture, Journal* journal) : journal_(journal)
    {
        const double seconds = fixture.seconds > 0 ? std::min<double>(fixture.seconds, limits::fixtureSeconds) : 0;
        if (journal_)
            outer_ = journal_->fixtureMilliseconds.exchange(static_cast<std::uint32_t>(seconds * 1000) + 1);
        markProgress();
    }
    FixtureTimeout(const FixtureTimeout&) = delete;
    ~FixtureTimeout()
    {
        markProgress();
        if (journal_)
            journal_->fixtureMilliseconds = outer_;
    }

private:
    void markProgress() const
    {
        if (journal_)
            journal_->markProgress();
    }

    Journal* journal_;
    std::uint32_t outer_ = 0;
};

/// One fixture may use another while it is made, so this is recursive.
std::recursive_mutex fixturesMutex;
/// This is never destroyed, because fixtures also end in a handler at exit.
constinit std::vector<std::unique_ptr<MadeFixture>>* madeFixtures = nullptr;
constinit std::atomic<bool> hasMadeFixtures = false;
constinit thread_local ScratchFolder* folderInMaking = nullptr;

void endFixturesFrom(std::size_t first, Journal* journal)
{
    const std::scoped_lock lock(fixturesMutex);
    while (madeFixtures && madeFixtures->size() > first && inForkedChild == 0) {
        const std::unique_ptr<MadeFixture> made = std::move(madeFixtures->back());
        madeFixtures->pop_back();
        const FixtureTimeout timeout(made->table, journal);
        made->table.end(made->table.self);
    }
}

} // namespace

int makeFixture(const WhittleFixture& fixture, Journal& journal)
{
    const EngineScope scope;
    const std::scoped_lock lock(fixturesMutex);
    const FixtureTimeout timeout(fixture, &journal);
    auto made = std::make_unique<MadeFixture>();
    made->table = fixture;
    const std::uint32_t phase = std::exchange(journal.phase, WHITTLE_PHASE_FIXTURE);
    ScratchFolder* outerFolder = std::exchange(folderInMaking, &made->folder);
    const int status = fixture.make(fixture.self, std::max(journal.job, 1U));
    folderInMaking = outerFolder;
    if (status != WHITTLE_OK)
        return status;
    journal.phase = phase;
    journal.hasFixtures = 1;
    if (!madeFixtures)
        madeFixtures = new std::vector<std::unique_ptr<MadeFixture>>;
    madeFixtures->push_back(std::move(made));
    hasMadeFixtures = true;
    // This runs before the destructors of the statics that the fixture has used, since it is registered after them.
    static_cast<void>(std::atexit([] { endFixturesFrom(0, nullptr); }));
    return status;
}

ScratchFolder* folderOfFixtureInMaking()
{
    return folderInMaking;
}

void endDeadFixtures(Journal& journal)
{
    if (!hasMadeFixtures.load(std::memory_order_relaxed)) [[likely]]
        return;
    const std::scoped_lock lock(fixturesMutex);
    const std::uint32_t phase = std::exchange(journal.phase, WHITTLE_PHASE_FIXTURE);
    for (std::size_t i = 0; i < madeFixtures->size(); ++i) {
        const WhittleFixture& fixture = (*madeFixtures)[i]->table;
        if (fixture.isAlive(fixture.self) == 0)
            endFixturesFrom(i, &journal);
    }
    journal.phase = phase;
}

void endFixtures(Journal& journal)
{
    journal.phase = WHITTLE_PHASE_FIXTURE;
    endFixturesFrom(0, &journal);
    journal.phase = WHITTLE_PHASE_IDLE;
}

} // namespace whittle::engine
