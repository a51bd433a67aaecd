// What becomes of the model when a fault has made a command's action throw.
#pragma once

#include "call.hpp"

namespace whittle::detail {

/// Tries the invariants on a model that may be the wrong one, so that a failure tells nobody.
inline bool fitsInvariants(const TestDefinition& test, State& state)
{
    WhittleHost deaf{};
    deaf.size = sizeof deaf;
    const WhittleHost* host = std::exchange(threadHost, &deaf);
    state.enter(WHITTLE_PHASE_INVARIANT);
    bool fits = true;
    try {
        for (const InvariantDefinition& invariant : test.invariants)
            fits = fits && invariant.holds(state);
    } catch (...) {
        fits = false;
    }
    threadHost = host;
    return fits;
}

/// Keeps the one of the two models that the invariants allow. Returns false if they cannot tell which it is.
inline bool chooseBeforeOrAfter(const TestDefinition& test, State& state, Call& call)
{
    // Without a result, such a command has no state after.
    if (!state.copyModel || call.command->accept || (call.command->flags & WHITTLE_COMMAND_MAKES_REF) != 0)
        return false;
    const bool fitsBefore = fitsInvariants(test, state);
    Slot before;
    state.enter(WHITTLE_PHASE_MODEL);
    state.copyModel(state.model, before);
    runNext(call);
    if (fitsInvariants(test, state))
        return !fitsBefore || (test.sameModel && test.sameModel(before, state.model));
    // If neither fits, the host's own check of the invariants fails on this one.
    state.model.swap(before);
    return true;
}

/// Returns what `execute` does for a step that was refused.
[[gnu::cold]] inline int settleRefusal(const TestDefinition& test, State& state, Call& call,
                                       const std::vector<Slot>& givens)
{
    const Guarantee guarantee = call.command->guarantee;
    if (guarantee == Guarantee::Strong || (test.flags & WHITTLE_TEST_HAS_MODEL) == 0)
        return WHITTLE_OK;
    if (guarantee == Guarantee::BeforeOrAfter && chooseBeforeOrAfter(test, state, call))
        return WHITTLE_OK;
    if (guarantee == Guarantee::Invariants && (test.flags & WHITTLE_TEST_MODEL_NEEDS_SUT) != 0) {
        state.enter(WHITTLE_PHASE_MAKE_MODEL);
        test.model.make(state, givens);
        return WHITTLE_OK;
    }

    // The model is unknown, so only the invariants that do without it can be checked.
    state.enter(WHITTLE_PHASE_POSTCONDITION);
    for (const InvariantDefinition& invariant : test.invariants)
        if (!invariant.readsModel && !invariant.holds(state))
            return report(
                *state.host,
                {"after the fault, the invariant \"" + invariant.name + "\" does not hold", {}, {}, invariant.here});
    return WHITTLE_BLOCKED;
}

/// Runs the action. Returns false if a fault has made it throw.
[[gnu::always_inline]] inline bool runActionUnlessRefused(Call& call, const WhittleHost& host)
{
    try {
        runAction(call, host);
        return true;
    } catch (const CheckFailed&) {
        throw;
    } catch (...) {
        if (!faulted())
            throw;
        if (host.result)
            Writer(*host.result).text(WHITTLE_VALUE_SYMBOL, "threw " + thrownType());
        return false;
    }
}

} // namespace whittle::detail
