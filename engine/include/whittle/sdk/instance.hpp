// Runs a test for the host, one case after another. It owns the model, the SUT and the drawn values.
// Each public member implements the function of the same name in abi.h, and lets no exception out.
#pragma once

#include "../marks.hpp"
#include "frameworks.hpp"
#include "refusal.hpp"

#include <utility>

namespace whittle::detail {

class Instance {
public:
    Instance(const TestDefinition& test, const WhittleHost& host) : test_(test), givens_(test.givens.size())
    {
        state_.host = &host;
        state_.copyModel = test.copyModel;
        if (hasMember(host, &WhittleHost::forked))
            forked_ = host.forked;
        for (const auto& command : test.commands)
            prepared_.push_back(callOf(*command));
        if (interceptAssertions)
            interceptAssertions(true);
    }
    Instance(const Instance&) = delete;
    ~Instance()
    {
        running = nullptr;
        detachHost(*state_.host);
        if (interceptAssertions)
            interceptAssertions(false);
    }

    static void* create(void* test, const WhittleHost* host)
    {
        if (!isUsable(*host))
            return nullptr;
        try {
            return new Instance(*static_cast<const TestDefinition*>(test), *host);
        } catch (...) {
            reportThrown(*host);
            return nullptr;
        }
    }

    static void destroy(void* instance) { delete static_cast<Instance*>(instance); }

    int draw()
    {
        running = &state_;
        attachHost(*state_.host);
        return guard([&] { return drawAll(test_.givens, givens_); });
    }

    int start(std::uint32_t mode)
    {
        runsSut_ = mode == WHITTLE_START_WHOLE;
        missedAssertions_.beginRun();
        return guard([&] {
            if (runsSut_) {
                state_.enter(WHITTLE_PHASE_STARTUP);
                for (const auto& startup : test_.startups)
                    startup();
                state_.enter(WHITTLE_PHASE_MAKE_SUT);
                test_.sut.make(state_, givens_);
            }
            state_.enter(WHITTLE_PHASE_MAKE_MODEL);
            if (test_.model.make)
                test_.model.make(state_, givens_);
            return WHITTLE_OK;
        });
    }

    int weigh(std::uint32_t command, double* weight)
    {
        state_.enter(WHITTLE_PHASE_WEIGHT);
        return guard([&] {
            *weight = test_.commands[command]->varyingWeight(state_);
            return WHITTLE_OK;
        });
    }

    int prepare(std::uint32_t index)
    {
        Call& call = prepared_[index];
        if (!call.needsPreparing)
            return WHITTLE_OK;
        const CommandDefinition& command = *call.command;
        return guard([&]() -> int {
            state_.enter(WHITTLE_PHASE_PRECONDITION);
            for (const auto& holds : command.statePreconditions)
                if (!holds(state_))
                    return WHITTLE_BLOCKED;
            if (drawAll(command.arguments, call.arguments) != WHITTLE_OK)
                return WHITTLE_BLOCKED;
            state_.enter(WHITTLE_PHASE_PRECONDITION);
            for (const auto& holds : command.argumentPreconditions)
                if (!holds(state_, call))
                    return WHITTLE_BLOCKED;
            return WHITTLE_OK;
        });
    }

    int execute(const WhittleStep* step)
    {
        Call& call = prepared_[step->command];
        call.step = *step;
        return guard([&]() -> int {
            if (!runsSut_)
                return advanceModel(call);
            makeRoomForResult(call);
            const bool hasExtras = call.hasExtras;
            if (hasExtras) [[unlikely]]
                if (const ExpectedThrow* expected = throwToExpect(call))
                    return executeThrowing(call, *expected);
            state_.enter(WHITTLE_PHASE_SUT);
            if (!runActionUnlessRefused(call, *state_.host)) [[unlikely]]
                return settleRefusal(test_, state_, call, givens_);
            if (forked_ && *forked_ != 0) [[unlikely]]
                return WHITTLE_OK;
            if (hasExtras) [[unlikely]]
                runAfterSteps();
            if (call.command->expect && judgeByExpect(call, true) != WHITTLE_OK)
                return WHITTLE_FAILED;
            if (hasExtras && call.command->accept && judgeByAccept(call, true) != WHITTLE_OK)
                return WHITTLE_FAILED;
            runNext(call);
            state_.enter(WHITTLE_PHASE_POSTCONDITION);
            for (const CheckDefinition& post : call.command->postconditions)
                if (!post.holds(state_, call))
                    return fail("the postcondition is false", post.here);
            if (hasExtras) [[unlikely]]
                missedAssertions_.check(call.command->here);
            state_.enter(WHITTLE_PHASE_SUT);
            call.ownResult.clear();
            return WHITTLE_OK;
        });
    }

    int checkInvariant(std::uint32_t index)
    {
        state_.enter(WHITTLE_PHASE_INVARIANT);
        const InvariantDefinition& invariant = test_.invariants[index];
        return guard([&] { return judgeState(invariant); });
    }

    int inState(std::uint32_t label)
    {
        state_.enter(WHITTLE_PHASE_LABEL);
        return guard([&] { return test_.labels[label].applies(state_) ? WHITTLE_OK : WHITTLE_BLOCKED; });
    }

    int finish()
    {
        state_.enter(WHITTLE_PHASE_FINAL_CHECK);
        return guard([&]() -> int {
            for (const InvariantDefinition& check : test_.finalChecks)
                if (judgeState(check) != WHITTLE_OK)
                    return WHITTLE_FAILED;
            return WHITTLE_OK;
        });
    }

    /// Destroys results first, since they may point into the SUT. Each part is destroyed even if an earlier one throws.
    int stop()
    {
        int status = WHITTLE_OK;
        const auto tearDown = [&](auto&& action) {
            if (attempt(action) != WHITTLE_OK)
                status = WHITTLE_FAILED;
        };
        const auto release = [&](Call& call) {
            tearDown([&] { call.ownResult.clear(); });
            for (Slot& argument : call.arguments)
                tearDown([&] { argument.clear(); });
        };
        state_.enter(WHITTLE_PHASE_DESTROY);
        for (Call& call : prepared_)
            release(call);
        for (; !kept_.empty(); kept_.pop_back())
            release(*kept_.back());
        for (; resultsInUse_ > 0; --resultsInUse_)
            tearDown([&] { state_.results[resultsInUse_ - 1].clear(); });
        tearDown([&] { state_.sut.clear(); });
        state_.enter(WHITTLE_PHASE_MODEL);
        tearDown([&] { state_.model.clear(); });
        state_.enter(WHITTLE_PHASE_CLEANUP);
        if (runsSut_)
            for (const auto& cleanup : test_.cleanups)
                tearDown(cleanup);
        tearDown([&] { missedAssertions_.check(test_.commands.front()->here); });
        return status;
    }

    void show(std::uint32_t what, std::uint32_t command, const WhittleWriter* writer)
    {
        const WhittleHost& host = *state_.host;
        showSafely(host, *writer, [&](const Writer& out) {
            if (what == WHITTLE_SHOW_GIVEN)
                showAll(test_.givens, givens_, out);
            else if (what == WHITTLE_SHOW_ARGUMENTS)
                showAll(test_.commands[command]->arguments, prepared_[command].arguments, out);
            else if (what == WHITTLE_SHOW_DESCRIPTION && test_.commands[command]->describe)
                out.write(test_.commands[command]->describe(state_, prepared_[command]));
            else
                showState(test_, state_, what, Writer(*writer, readsObjects(host) ? &host : nullptr));
        });
    }

    void* saveModel()
    {
        state_.enter(WHITTLE_PHASE_MODEL);
        std::unique_ptr<Slot> saved;
        const int status = attempt([&] {
            saved = std::make_unique<Slot>();
            test_.copyModel(state_.model, *saved);
        });
        return status == WHITTLE_OK ? saved.release() : nullptr;
    }

    int loadModel(const void* saved)
    {
        state_.enter(WHITTLE_PHASE_MODEL);
        return attempt([&] { test_.copyModel(*static_cast<const Slot*>(saved), state_.model); });
    }

    int sameModel(const void* saved)
    {
        return guard([&] {
            return test_.sameModel(*static_cast<const Slot*>(saved), state_.model) ? WHITTLE_OK : WHITTLE_BLOCKED;
        });
    }

    static void dropModel(void*, void* saved) { delete static_cast<Slot*>(saved); }

    void* keepCall(const WhittleStep* step)
    {
        const int status = attempt([&] {
            Call& call = *kept_.emplace_back(std::make_unique<Call>(callOf(*test_.commands[step->command])));
            call.arguments.swap(prepared_[step->command].arguments);
            call.step = *step;
            makeRoomForResult(call);
        });
        return status == WHITTLE_OK ? kept_.back().get() : nullptr;
    }

    static int execCall(void* call, const WhittleHost* host, const WhittleScheduler* scheduler)
    {
        if (!isUsable(*host))
            return WHITTLE_FAILED;
        activeScheduler = usableScheduler(scheduler);
        const WhittleHost* earlierHost = std::exchange(threadHost, host);
        static_cast<Call*>(call)->calling = callingFlagOf(host);
        *host->phase = WHITTLE_PHASE_SUT;
        const int status = guarded(*host, [&] {
            runActionCatching(*static_cast<Call*>(call), *host);
            return WHITTLE_OK;
        });
        activeScheduler = nullptr;
        threadHost = earlierHost;
        return status;
    }

    static int checkCall(void* kept, int explain)
    {
        Call& call = *static_cast<Call*>(kept);
        try {
            return judgeKeptCall(call, explain != 0);
        } catch (const CheckFailed& check) {
            return explain != 0 ? report(*call.state->host, check) : WHITTLE_FAILED;
        } catch (...) {
            return reportThrown(*call.state->host);
        }
    }

    static int advanceCall(void* kept)
    {
        Call& call = *static_cast<Call*>(kept);
        return guarded(*call.state->host, [&] { return advanceModel(call); });
    }

private:
    template <class Body>
    [[gnu::always_inline]] int guard(Body&& body) const
    {
        return guarded(*state_.host, body);
    }

    /// Like `guard`, for an action that returns nothing.
    template <class Action>
    int attempt(Action&& action) const
    {
        return guard([&] {
            action();
            return WHITTLE_OK;
        });
    }

    int fail(const char* message, Here here) const { return report(*state_.host, {message, {}, {}, here}); }

    Call callOf(const CommandDefinition& command)
    {
        const bool needsPreparing =
            !command.arguments.empty() || !command.statePreconditions.empty() || !command.argumentPreconditions.empty();
        const bool hasExtras = !command.expectedThrows.empty() || command.accept || !test_.afterSteps.empty() ||
                               MissedAssertions::arePossible();
        return {.command = &command,
                .state = &state_,
                .arguments = std::vector<Slot>(command.arguments.size()),
                .ownResult = {},
                .step = {},
                .needsPreparing = needsPreparing,
                .hasExtras = hasExtras,
                .calling = callingFlagOf(state_.host)};
    }

    /// The host may change its table between steps, so the size is checked once a step.
    void selectDraws()
    {
        state_.draws = state_.host->draws;
        if (state_.draws && state_.draws->size < sizeof(WhittleDraws)) [[unlikely]] {
            completedDraws_ = completedDraws(*state_.draws);
            state_.draws = &completedDraws_;
        }
    }

    int drawAll(const std::vector<ArgumentDefinition>& arguments, std::vector<Slot>& drawn)
    {
        state_.enter(WHITTLE_PHASE_GENERATOR);
        selectDraws();
        Slot* slot = drawn.data();
        for (const ArgumentDefinition& argument : arguments)
            if (!argument.draw(state_, *slot++))
                return WHITTLE_BLOCKED;
        return WHITTLE_OK;
    }

    void makeRoomForResult(const Call& call)
    {
        if ((call.command->flags & WHITTLE_COMMAND_MAKES_REF) == 0)
            return;
        const std::size_t needed = std::size_t{call.step.position} + 1;
        if (call.command->findParts && state_.resultParts.size() < needed)
            state_.resultParts.resize(needed);
        if (needed <= resultsInUse_)
            return;
        while (state_.results.size() < needed)
            state_.results.emplace_back();
        resultsInUse_ = needed;
    }

    void runAfterSteps() const
    {
        for (const auto& afterStep : test_.afterSteps)
            afterStep();
    }

    /// Runs a call that must throw. The model stays as it is, and no check of a result runs.
    int executeThrowing(Call& call, const ExpectedThrow& expected)
    {
        state_.enter(WHITTLE_PHASE_SUT);
        try {
            runActionCatching(call, *state_.host);
        } catch (const CheckFailed&) {
            throw;
        } catch (...) {
            // A fault may come before the exception that was due. Either leaves the model as it is.
            if (!faulted())
                throw;
            return WHITTLE_OK;
        }
        runAfterSteps();
        return judgeThrow(call, &expected, true);
    }

    int judgeState(const InvariantDefinition& check)
    {
        if (!check.holds(state_))
            return fail("does not hold", check.here);
        missedAssertions_.check(check.here);
        return WHITTLE_OK;
    }

    const TestDefinition& test_;
    State state_;
    const volatile std::uint32_t* forked_ = nullptr;
    std::vector<Slot> givens_;
    std::vector<Call> prepared_;
    std::vector<std::unique_ptr<Call>> kept_;
    std::size_t resultsInUse_ = 0;
    /// False while only the model runs.
    bool runsSut_ = true;
    WhittleDraws completedDraws_{};
    MissedAssertions missedAssertions_;
};

} // namespace whittle::detail
