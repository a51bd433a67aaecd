#include "threads/branch_runner.hpp"

#include "process/exit_diagnosis.hpp"

#include <algorithm>
#include <cstdlib>

namespace whittle::engine {
namespace {

void spin(std::uint64_t turns)
{
    for (; turns > 0; --turns)
        std::atomic_signal_fence(std::memory_order_seq_cst);
}

class BranchRunner {
public:
    BranchRunner(Instance& instance, BranchPlan& plan, BranchScheduler* scheduler, Random& random, bool keepResults)
        : instance_(instance), plan_(plan), scheduler_(scheduler), keepResults_(keepResults), seed_(random.next()),
          inLockstep_(!random.oneIn(3)), longestDelay_(std::uint64_t{8} << (2 * random.below(6)))
    {
    }

    void runBranch(std::size_t branch)
    {
        Branch& own = branches_[branch];
        own.runner = this;
        own.calling = instance_.info().marksCalls ? 0 : 1;
        ValueCapture results;
        const WhittleHost host{.size = sizeof(WhittleHost),
                               .self = &own,
                               .phase = &own.phase,
                               .draws = nullptr,
                               .result = keepResults_ ? results.writer() : nullptr,
                               .fail = &onBranchFail,
                               .label = &onBranchLabel,
                               .failCheck = &onBranchFailCheck,
                               .forked = &inForkedChild,
                               .showObject = nullptr,
                               .enterObject = nullptr,
                               .scratch = nullptr,
                               .makeFixture = nullptr,
                               .hint = nullptr,
                               .calling = &own.calling,
                               .faulted = nullptr};
        Random random(mixHash(seed_, branch));
        const WhittleScheduler* table = scheduler_ ? scheduler_->tableFor(branch) : nullptr;
        if (scheduler_)
            scheduler_->enter(branch, {.phase = &own.phase, .calling = &own.calling});
        for (std::size_t i = 0; i < plan_[branch].size(); ++i) {
            if (scheduler_)
                scheduler_->beforeCall(branch, i, plan_[branch][i].step.id, plan_[branch][i].event.number);
            // Contention on the shared clock would space the threads out, so it is read before they wait for each
            // other. A call that seems longer than it was can only make the check more lenient.
            Journal::Ticks& ticks = instance_.journal().ticks[branch + 1][i];
            instance_.journal().markProgress();
            ticks.began = ++clock_;
            if (!scheduler_) {
                if (i == 0 || inLockstep_)
                    waitForOthers(i);
                spin(random.below(longestDelay_));
            }
            const std::size_t earlierLabels = own.labels.size();
            const int status = instance_.table().concurrency->execCall(plan_[branch][i].kept, &host, table);
            endIfForkedChild(EXIT_SUCCESS);
            if (status != WHITTLE_OK || own.failedCheck)
                break;
            ticks.ended = ++clock_;
            if (keepResults_) {
                Frame& frame = plan_[branch][i].event.frame;
                frame.result = results.take();
                frame.labels.assign(own.labels.begin() + static_cast<std::ptrdiff_t>(earlierLabels), own.labels.end());
            }
        }
        if (scheduler_)
            scheduler_->leave(branch);
    }

    /// Call this once the threads have ended.
    void passOnLabels()
    {
        for (const Branch& branch : branches_)
            for (const std::string& label : branch.labels)
                addLabel(instance_.labels, label);
    }

private:
    /// What one thread's calls report. The threads share none of it, since a lock would order them and hide races.
    struct alignas(64) Branch {
        BranchRunner* runner = nullptr;
        std::uint32_t phase = 0;
        std::uint32_t calling = 0;
        bool failedCheck = false;
        std::vector<std::string> labels;
    };

    static void onBranchFail(void* self, const WhittleFault* fault)
    {
        endIfForkedChild(EXIT_FAILURE);
        static_cast<Branch*>(self)->runner->fail(*fault);
    }

    static void onBranchLabel(void* self, WhittleText name)
    {
        addLabel(static_cast<Branch*>(self)->labels, viewOf(name));
    }

    static void onBranchFailCheck(void* self, const WhittleFault* fault)
    {
        Branch& branch = *static_cast<Branch*>(self);
        if (branch.phase == WHITTLE_PHASE_SHOW)
            return;
        branch.failedCheck = true;
        Journal& journal = branch.runner->instance_.journal();
        journal.failedCheck.write(*fault, journal.position(), CheckRecord::Source::OwnThread);
        endIfForkedChild(EXIT_FAILURE);
    }

    /// Waits briefly for the other threads that have a call at this position.
    /// The wait is bounded, because one of them may be stuck in an earlier call until this thread goes on.
    void waitForOthers(std::size_t position)
    {
        constexpr unsigned spinsPerYield = 4096;
        const unsigned mostSpins = spinsPerYield * (position == 0 ? 64 : 4);
        const auto expected = std::ranges::count_if(plan_, [&](const auto& calls) { return calls.size() > position; });
        std::atomic<int>& arrived = arrived_[position];
        ++arrived;
        for (unsigned spins = 1; arrived.load(std::memory_order_relaxed) < expected && spins < mostSpins; ++spins)
            if (spins % spinsPerYield == 0)
                std::this_thread::yield();
    }

    void fail(const WhittleFault& fault)
    {
        const std::scoped_lock lock(violationMutex_);
        instance_.takeFailedCheck();
        if (!instance_.violation)
            instance_.violation = instance_.violationFrom(fault);
    }

    Instance& instance_;
    BranchPlan& plan_;
    BranchScheduler* scheduler_;
    bool keepResults_;
    std::uint64_t seed_;
    bool inLockstep_;
    std::uint64_t longestDelay_;
    std::mutex violationMutex_;
    std::array<Branch, limits::threads> branches_;
    alignas(64) std::atomic<std::uint32_t> clock_{0};
    alignas(64) std::array<std::atomic<int>, limits::branchSteps> arrived_{};
};

/// Notes in the journal that the branches begin, and returns how many there are.
std::size_t beginBranches(Journal& journal, const BranchPlan& plan)
{
    std::size_t threads = 0;
    for (std::size_t branch = 0; branch < plan.size(); ++branch) {
        threads = plan[branch].empty() ? threads : branch + 1;
        journal.sutSteps += plan[branch].size();
    }
    journal.ticks = {};
    journal.phase = WHITTLE_PHASE_SUT;
    journal.branches = Journal::Branches::Running;
    journal.markProgress();
    return threads;
}

} // namespace

void runBranches(Instance& instance, BranchPlan& plan, ThreadPool& pool, MarkScheduler* scheduler, Random& random,
                 bool keepResults)
{
    constexpr std::chrono::milliseconds stuckCheckInterval{100};
    Journal& journal = instance.journal();
    BranchRunner runner(instance, plan, scheduler, random, keepResults);
    pool.start(beginBranches(journal, plan), [&](std::size_t branch) { runner.runBranch(branch); });
    while (!pool.waitFor(stuckCheckInterval))
        if (scheduler)
            scheduler->rescueIfStuck();

    runner.passOnLabels();
    instance.takeFailedCheck();
    // A call that a failed check has cut short may have left a mutex locked.
    if (scheduler && scheduler->deadlocked() && !journal.failedCheck.taken()) {
        instance.violation = locateViolation(journal, instance.info());
        describeStall(*instance.violation, journal);
    }
    journal.branches = Journal::Branches::Idle;
}

void runBranches(Instance& instance, BranchPlan& plan, EventScheduler& scheduler, bool keepResults)
{
    Random unused;
    BranchRunner runner(instance, plan, &scheduler, unused, keepResults);
    scheduler.runBranches(beginBranches(instance.journal(), plan),
                          [&](std::size_t branch) { runner.runBranch(branch); });
    runner.passOnLabels();
    instance.takeFailedCheck();
    instance.journal().branches = Journal::Branches::Idle;
}

} // namespace whittle::engine
