// The parts of one call of a command: acting on the SUT, judging what came of it, and moving the model.
#pragma once

#include "show_test.hpp"

namespace whittle::detail {

inline void runAction(Call& call, const WhittleHost& host)
{
    call.command->act(*call.state, call);
    if (call.command->findParts) [[unlikely]]
        call.command->findParts(*call.state, call);
    if (host.result && call.command->showResult)
        showSafely(host, *host.result, [&](const Writer& out) { call.command->showResult(call.result(), out); });
}

/// Runs the action, and keeps an exception of a type that the command's `throws` names. Any other goes on.
inline void runActionCatching(Call& call, const WhittleHost& host)
{
    call.caughtBy.clear();
    try {
        runAction(call, host);
    } catch (...) {
        for (const ExpectedThrow& expected : call.command->expectedThrows)
            if (expected.isCurrent())
                call.caughtBy.push_back(&expected);
        if (call.caughtBy.empty())
            throw;
        call.thrown = thrownType();
        if (host.result)
            Writer(*host.result).text(WHITTLE_VALUE_SYMBOL, "threw " + call.thrown);
    }
}

/// Returns what the call must throw in the model's present state, or null if it must return.
inline const ExpectedThrow* throwToExpect(Call& call)
{
    for (const ExpectedThrow& expected : call.command->expectedThrows) {
        call.state->enter(WHITTLE_PHASE_MODEL);
        if (expected.applies(*call.state, call))
            return &expected;
    }
    return nullptr;
}

// The next three return WHITTLE_OK or WHITTLE_FAILED. They report a failure to the host only if `explain` is set.

inline int judgeThrow(Call& call, const ExpectedThrow* expected, bool explain)
{
    call.state->enter(WHITTLE_PHASE_POSTCONDITION);
    for (const ExpectedThrow* caught : call.caughtBy)
        if (caught == expected)
            return WHITTLE_OK;
    if (!explain)
        return WHITTLE_FAILED;
    const std::string wanted = expected ? "a throw of " + expected->type : "a return";
    const std::string actual = call.caughtBy.empty() ? "a return" : "a throw of " + call.thrown;
    const Here here = (expected ? expected : call.caughtBy.front())->here;
    return report(*call.state->host, {"expected " + wanted + ", got " + actual, wanted, actual, here});
}

inline int judgeByExpect(Call& call, bool explain)
{
    call.state->enter(WHITTLE_PHASE_POSTCONDITION);
    if (call.command->expect(*call.state, call, nullptr))
        return WHITTLE_OK;
    if (!explain)
        return WHITTLE_FAILED;
    CheckFailed mismatch;
    call.command->expect(*call.state, call, &mismatch);
    return report(*call.state->host, mismatch);
}

/// This also moves the model.
inline int judgeByAccept(Call& call, bool explain)
{
    call.state->enter(WHITTLE_PHASE_POSTCONDITION);
    CheckFailed refusal;
    if (call.command->accept(*call.state, call, explain ? &refusal : nullptr))
        return WHITTLE_OK;
    return explain ? report(*call.state->host, refusal) : WHITTLE_FAILED;
}

inline void runNext(Call& call)
{
    if (call.command->next) {
        call.state->enter(WHITTLE_PHASE_MODEL);
        call.command->next(*call.state, call);
    }
}

/// Judges a call that has run in a branch, and leaves the model as it was.
inline int judgeKeptCall(Call& call, bool explain)
{
    if (const ExpectedThrow* expected = throwToExpect(call); expected || !call.caughtBy.empty())
        return judgeThrow(call, expected, explain);
    if (!call.command->accept)
        return call.command->expect ? judgeByExpect(call, explain) : WHITTLE_OK;

    struct ModelRestorer {
        ~ModelRestorer() { state.model.swap(original); }

        State& state;
        Slot original;
    };
    Slot copy;
    call.state->enter(WHITTLE_PHASE_MODEL);
    call.state->copyModel(call.state->model, copy);
    call.state->model.swap(copy);
    ModelRestorer restorer{*call.state, std::move(copy)};
    return judgeByAccept(call, explain);
}

/// Moves the model by a call that is not judged. An `accept` can do so only once the call has a result.
inline int advanceModel(Call& call)
{
    if (throwToExpect(call))
        return WHITTLE_OK;
    if (call.command->accept && call.result().full())
        judgeByAccept(call, false);
    runNext(call);
    return WHITTLE_OK;
}

} // namespace whittle::detail
