#include "shrink/shrinker.hpp"

#include "shrink/argument_roles.hpp"
#include "shrink/lookahead.hpp"
#include "shrink/passes/passes.hpp"

#include <algorithm>
#include <map>

namespace whittle::engine {
namespace {

using Pass = void (*)(Reduction&);

/// Stage 1.
constexpr std::array<Pass, 10> cheapPasses{deleteBlocks,   mergeBranches,  deleteSwitches, simplifyFaults,
                                           renumber,       simplifyBlocks, shortenGroups,  lowerEqualValues,
                                           lowerEachValue, shiftValues};
/// Stage 2. A pass here runs only if none before it in the round has helped.
constexpr std::array<Pass, 9> expensivePasses{deleteRuns,  moveFaults, deletePairs,  repointReferences,
                                              moveAmounts, swapValues, reorderSteps, deleteElementsAndAdjust,
                                              roundReals};
/// The steps of a property are fixed, so it gets only the passes that change values.
constexpr std::array<Pass, 7> cheapValuePasses{renumber,       simplifyBlocks, shortenGroups, lowerEqualValues,
                                               lowerEachValue, shiftValues,    swapValues};
constexpr std::array<Pass, 2> expensiveValuePasses{deleteElementsAndAdjust, roundReals};

constexpr std::uint64_t stageThreeSteps = 200'000;
/// Stage 3 and the search for argument roles each get at most this share of the time.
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

CandidateTester::Clock::time_point Shrinker::deadlineAfter(Seconds time) const
{
    return std::min(deadline_, fromNow(time));
}

void Shrinker::shrink()
{
    Shrinking& counts = tester_.counts;
    bool atMinimum = false;
    try {
        reduce(reduction_, nullptr);
        if (best().scheduled && !test_.scheduledModules.empty()) {
            tester_.searchSchedulesHarder();
            reduce(reduction_, nullptr);
        }
        atMinimum = true;
        counts.stepsToFirstMinimum = counts.steps;
        tester_.limitTo(test_.scripted ? stageThreeSteps / 10 : stageThreeSteps, deadlineAfter(time_ * lateShare));
        retryRace();
        escapeLocalMinimum();
    } catch (const BudgetExhausted&) {
        if (!atMinimum)
            counts.stepsToFirstMinimum = counts.steps;
    }
    counts.finished = atMinimum;
}

void Shrinker::apply(Reduction& reduction, const std::function<void(Reduction&)>& passes)
{
    std::optional<Lookahead> lookahead;
    if (looksAhead_)
        lookahead.emplace(tester_, reduction, passes);
    passes(reduction);
}

void Shrinker::runRound(Reduction& reduction) const
{
    const std::span<const Pass> cheap = test_.scripted ? std::span<const Pass>(cheapValuePasses) : cheapPasses;
    const std::span<const Pass> expensive =
        test_.scripted ? std::span<const Pass>(expensiveValuePasses) : expensivePasses;
    const std::uint64_t before = reduction.gains();
    for (const Pass pass : cheap)
        pass(reduction);
    for (const Pass pass : expensive)
        if (reduction.gains() == before)
            pass(reduction);
}

void Shrinker::reduce(Reduction& reduction, std::set<std::uint64_t>* visited)
{
    for (bool gained = true; gained;) {
        if (visited && !visited->insert(CandidateCache::identityOf(reduction.best())).second)
            return;
        const std::uint64_t before = reduction.gains();
        apply(reduction, [this](Reduction& each) { runRound(each); });
        gained = reduction.gains() != before;
    }
}

void Shrinker::retryRace()
{
    constexpr unsigned mostFruitlessRounds = 8;
    for (unsigned fruitless = 0; fruitless < mostFruitlessRounds && best().concurrent() && !best().scheduled;) {
        const std::uint64_t before = reduction_.gains();
        tester_.forget();
        reduce(reduction_, nullptr);
        fruitless = reduction_.gains() == before ? fruitless + 1 : 0;
    }
}

void Shrinker::escapeLocalMinimum()
{
    std::set<std::uint64_t> visited;
    for (;;) {
        for (std::uint64_t before = UINT64_MAX; before != reduction_.gains();) {
            before = reduction_.gains();
            if (!test_.instrumented.empty() && !best().concurrent())
                keepComparisons(reduction_, tester_);
            apply(reduction_, [this](Reduction& reduction) {
                if (!test_.scripted) {
                    replaceCommands(reduction, test_.commands.size());
                    deleteAndAdjust(reduction);
                }
                balanceValues(reduction);
                scanValues(reduction);
            });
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

/// Gives steps the ids of the matching steps of the best tape, so that the original can show which steps survived.
Tape Shrinker::withKnownIds(Tape found)
{
    std::map<std::uint64_t, StepId> renamed;
    auto unmatched = best().steps.rbegin();
    for (std::size_t i = found.steps.size(); i-- > 0;) {
        TapeStep& step = found.steps[i];
        const auto match = std::ranges::find(unmatched, best().steps.rend(), step.command, &TapeStep::command);
        const bool matched = match != best().steps.rend();
        const StepId newId = matched ? match->id : StepId{++lastId_};
        renamed[static_cast<std::uint64_t>(step.id)] = newId;
        step.id = newId;
        if (matched)
            unmatched = match + 1;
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
    tester_.limitTo(stageThreeSteps, deadlineAfter(time_ * lateShare));
    std::vector<ArgumentRole> found = findRoles(tester_, best(), test_);
    tester_.counts = before;
    return found;
}

} // namespace whittle::engine
