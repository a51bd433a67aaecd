#include "shrink/shrinker.hpp"

#include "shrink/argument_roles.hpp"
#include "shrink/passes/passes.hpp"

#include <algorithm>
#include <map>

namespace whittle::engine {
namespace {

using Pass = void (*)(Reduction&);

constexpr std::array<Pass, 7> cheapPasses{deleteBlocks,     mergeBranches,  renumber,   shortenGroups,
                                          lowerEqualValues, lowerEachValue, shiftValues};
constexpr std::array<Pass, 6> expensivePasses{deleteRuns,  deletePairs, repointReferences,
                                              moveAmounts, swapValues,  reorderSteps};
/// The steps of a property are fixed.
constexpr std::array<Pass, 6> valuePasses{renumber,       shortenGroups, lowerEqualValues,
                                          lowerEachValue, shiftValues,   swapValues};

constexpr std::uint64_t stageThreeSteps = 200'000;
/// Stage 3, and the roles after it, each get this share of the time at most.
constexpr double lateShare = 1.0 / 6;

CandidateTester::Clock::time_point fromNow(Seconds time)
{
    constexpr Seconds century{3e9};
    return CandidateTester::Clock::now() +
           std::chrono::duration_cast<CandidateTester::Clock::duration>(std::min(time, century));
}

} // namespace

Shrinker::Shrinker(CaseRunner& runner, const TestInfo& test, const Execution& failing, Seconds time,
                   std::function<void()> onBetter)
    : test_(test), time_(time), deadline_(fromNow(time)), tester_(runner, failing, deadline_),
      reduction_(tester_, failing.tape, [this, onBetter = std::move(onBetter)](const Tape& best) {
          std::vector<Shrinking::Point>& history = tester_.counts.history;
          if (history.back().length != best.steps.size())
              history.push_back({tester_.counts.attempts, static_cast<std::uint32_t>(best.steps.size())});
          if (onBetter)
              onBetter();
      })
{
    tester_.counts.history.push_back({0, static_cast<std::uint32_t>(failing.tape.steps.size())});
    for (const TapeStep& step : failing.tape.steps)
        lastId_ = std::max(lastId_, static_cast<std::uint32_t>(step.id));
}

CandidateTester::Clock::time_point Shrinker::within(Seconds time) const
{
    return std::min(deadline_, fromNow(time));
}

void Shrinker::shrink()
{
    Shrinking& counts = tester_.counts;
    bool atMinimum = false;
    try {
        reduce(reduction_, nullptr);
        atMinimum = true;
        counts.stepsToFirstMinimum = counts.steps;
        tester_.limitTo(test_.scripted ? stageThreeSteps / 10 : stageThreeSteps, within(time_ * lateShare));
        retryRace();
        searchAgain();
    } catch (const BudgetExhausted&) {
        counts.stepsToFirstMinimum = atMinimum ? counts.stepsToFirstMinimum : counts.steps;
    }
    counts.finished = atMinimum;
}

void Shrinker::reduce(Reduction& reduction, std::set<std::uint64_t>* visited) const
{
    const std::span<const Pass> cheap = test_.scripted ? std::span<const Pass>(valuePasses) : cheapPasses;
    for (bool gained = true; gained;) {
        if (visited && !visited->insert(CandidateCache::identityOf(reduction.best())).second)
            return;
        const std::uint64_t before = reduction.gains();
        for (const Pass pass : cheap)
            pass(reduction);
        for (const Pass pass : expensivePasses)
            if (reduction.gains() == before && !test_.scripted)
                pass(reduction);
        gained = reduction.gains() != before;
    }
}

void Shrinker::retryRace()
{
    constexpr unsigned patience = 8;
    for (unsigned fruitless = 0; fruitless < patience && best().concurrent() && !best().scheduled;) {
        const std::uint64_t before = reduction_.gains();
        tester_.forget();
        reduce(reduction_, nullptr);
        fruitless = reduction_.gains() == before ? fruitless + 1 : 0;
    }
}

void Shrinker::searchAgain()
{
    std::set<std::uint64_t> visited;
    for (;;) {
        for (std::uint64_t before = UINT64_MAX; before != reduction_.gains();) {
            before = reduction_.gains();
            if (!test_.scripted) {
                replaceCommands(reduction_, test_.commands.size());
                deleteAndAdjust(reduction_);
            }
            balanceValues(reduction_);
            scanValues(reduction_);
            reduce(reduction_, nullptr);
        }
        if (best().concurrent() || (best().steps.empty() && best().start.empty()))
            return;
        for (const std::uint64_t before = reduction_.gains(); before == reduction_.gains();) {
            std::optional<Tape> found = tester_.searchNear(best());
            if (!found)
                continue;
            Reduction other(tester_, std::move(*found));
            reduce(other, &visited);
            if (simpler(other.best(), best()))
                reduction_.offer(withKnownIds(other.best()));
        }
    }
}

/// Steps take the ids of those in the best tape that they line up with, so that the original shows what survived.
Tape Shrinker::withKnownIds(Tape found)
{
    std::map<std::uint64_t, StepId> renamed;
    auto unmatched = best().steps.rbegin();
    for (std::size_t i = found.steps.size(); i-- > 0;) {
        TapeStep& step = found.steps[i];
        const auto match = std::ranges::find(unmatched, best().steps.rend(), step.command, &TapeStep::command);
        const bool matched = match != best().steps.rend();
        step.id = renamed[static_cast<std::uint64_t>(step.id)] = matched ? match->id : StepId{++lastId_};
        unmatched = matched ? match + 1 : unmatched;
    }
    for (TapeStep& step : found.steps)
        for (Choice& choice : step.choices)
            if (choice.isReference())
                choice.low = static_cast<std::uint64_t>(renamed[choice.low]);
    return found;
}

std::vector<ArgumentRole> Shrinker::roles()
{
    const Shrinking before = tester_.counts;
    tester_.limitTo(stageThreeSteps, within(time_ * lateShare));
    std::vector<ArgumentRole> found = findRoles(tester_, best(), test_);
    tester_.counts = before;
    return found;
}

} // namespace whittle::engine
