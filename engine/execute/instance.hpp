#pragma once

#include "execute/draw/state_capture.hpp"
#include "execute/draw/value_recorder.hpp"
#include "execute/fault_injector.hpp"
#include "execute/forked_child.hpp"
#include "execute/instrumentation/coverage_recorder.hpp"
#include "execute/journal.hpp"
#include "execute/probes.hpp"
#include "execute/scratch.hpp"

#include <thread>

namespace whittle::engine {

/// The outcome of drawing a step: it can run, it is not possible in this state, or the test's code failed.
enum class Prepared : std::uint8_t { Ready, Blocked, Failed };

/// Adds a label to those of a case, unless it is there already or there are too many.
void addLabel(std::vector<std::string>& labels, std::string_view name) noexcept;

/// One test that is loaded in this process, wrapped around the plugin's C interface.
/// A case calls beginCase(), drawStart() and start(), then prepare() and execute() for each step, then finish() and
/// stop(). play() does this.
/// The instance writes each step to the journal before it calls the plugin, and keeps the first violation.
class Instance {
public:
    enum class Mode : std::uint8_t { Whole = WHITTLE_START_WHOLE, ModelOnly = WHITTLE_START_MODEL_ONLY };

    Instance(const WhittleTest& test, const TestInfo& info, Journal& journal);
    Instance(const Instance&) = delete;
    ~Instance();

    /// Chooses the heap of the cases that follow. The journal says which one each case really got.
    void useHeap(HeapLayout layout) { wantedHeap_ = layout; }
    /// Leaves this invariant unchecked in the cases that follow.
    void ignoreInvariant(std::optional<std::uint32_t> position) { ignoredInvariant_ = position.value_or(UINT32_MAX); }

    void beginCase();
    Prepared drawStart(const WhittleDraws& draws);
    /// start(), checkInvariants() and finish() return false on a violation.
    bool start(Mode mode);
    bool checkInvariants()
    {
        for (journal_.check = 0; journal_.check < test_.invariantCount; ++journal_.check)
            if (journal_.check != ignoredInvariant_ &&
                outcome(test_.checkInvariant(self_, journal_.check)) != WHITTLE_OK)
                return false;
        return true;
    }
    bool finish();
    void stop();
    /// If the test asks for it, aborts the process if the case has leaked. It makes the plugin's instance anew, so
    /// nothing of the case may be left.
    void checkLeaks();
    /// See ScratchFolder::keepIn.
    void keepScratchIn(const std::filesystem::path& folder) { scratch_.keepIn(folder); }

    /// Adds a step to the journal and draws its arguments. A blocked step is taken out again.
    Prepared prepare(StepId id, std::uint32_t command, std::uint8_t thread, const WhittleDraws& draws)
    {
        step_ = {command, static_cast<std::uint32_t>(id), journal_.stepCount};
        journal_.beginStep(id, command, thread);
        const Prepared prepared = drawn(test_.prepare(select(draws), command));
        if (prepared == Prepared::Blocked) {
            drewChoices_ = journal_.choiceCount > journal_.steps[journal_.stepCount - 1].firstChoice;
            journal_.dropStep();
        }
        return prepared;
    }
    /// Returns true if the last blocked step had drawn any choices, so that other arguments might unblock it.
    bool drewChoices() const { return drewChoices_; }

    /// Gives the step last prepared this fault.
    void planFault(Fault fault) { plannedFault_ = fault; }

    /// Runs the step last prepared, then the invariants.
    /// Returns false on a violation, and also if a fault has left the state unknown.
    bool execute()
    {
        if (mode_ == Mode::ModelOnly)
            return outcome(test_.execute(self_, &step_)) == WHITTLE_OK;
        ++journal_.sutSteps;
        const HeapScope scope(journal_.heap);
        const RecordedCall recorded(coverage, step_.command + 1);
        if (plannedFault_ || surveyedFaults || faulted != 0) [[unlikely]]
            return executeWithFaults() && checkInvariants();
        return outcome(test_.execute(self_, &step_)) == WHITTLE_OK && checkInvariants();
    }

    /// Returns the command's weight in the current state, or nothing on a violation.
    std::optional<double> weigh(std::uint32_t command);
    Prepared inState(std::uint32_t label);
    std::optional<Value> show(std::uint32_t what, ValueCapture& capture);
    std::optional<Value> showState(std::uint32_t what, StateCapture& capture);

    /// Sends drawn values to `recorder` and results to `results`. A null pointer turns either off.
    void trace(ValueRecorder* recorder, const ValueCapture* results);

    /// Converts what a plugin reported to a violation, located at whatever the journal says is running.
    Violation violationFrom(const WhittleFault& reported) const;

    /// Every status that the plugin returns goes through here. It becomes WHITTLE_FAILED if a check has failed
    /// meanwhile, wherever that was. In a forked child this does not return.
    int outcome(int status)
    {
        if (journal_.failedCheck.pending() || inForkedChild != 0) [[unlikely]]
            return afterInterruption();
        return status;
    }
    /// Makes a pending check the violation, unless there is one already. Returns whether a check was pending.
    bool takeFailedCheck();
    /// Removes and returns the violation of a callback that was only being tried.
    /// A check that failed on a thread of the SUT's is no part of the trial, and stays.
    std::optional<Violation> withdrawViolation();

    bool modelOnly() const { return mode_ == Mode::ModelOnly; }
    const WhittleTest& table() const { return test_; }
    void* handle() const { return self_; }
    const TestInfo& info() const { return info_; }
    Journal& journal() const { return journal_; }
    FaultInjector& injector() { return injector_; }

    std::optional<Violation> violation;
    /// The labels that `whittle::label` has put on this case, without duplicates.
    std::vector<std::string> labels;
    /// If this is set, it is told of the calls of the SUT, and of labels and hints.
    CoverageRecorder* coverage = nullptr;
    /// The flag of the same name in WhittleHost.
    volatile std::uint32_t faulted = 0;
    /// If this is set, the injector notes the points at which each step could take such faults.
    std::optional<FaultGroups> surveyedFaults;

private:
    void* select(const WhittleDraws& draws)
    {
        host_.draws = recorder_ ? &recorder_->around(draws) : &draws;
        return self_;
    }
    Prepared drawn(int status)
    {
        if (journal_.choiceCount >= limits::choices)
            throwTooLarge();
        return static_cast<Prepared>(outcome(status));
    }
    [[noreturn]] void throwTooLarge() const;
    void create();
    bool executeWithFaults();
    int afterInterruption();
    static void onFailCheck(void* self, const WhittleFault* reported) noexcept;
    static void onShowObject(void* self, const WhittleObject* object);
    static int onEnterObject(void* self, const WhittleObject* object);
    static WhittleText onScratch(void* self) noexcept;
    static int onMakeFixture(void* self, const WhittleFixture* fixture);

    const WhittleTest& test_;
    const TestInfo& info_;
    Journal& journal_;
    /// The thread that runs the case.
    std::atomic<std::thread::id> thread_;
    WhittleHost host_;
    void* self_ = nullptr;
    WhittleStep step_{};
    Fault plannedFault_;
    ValueRecorder* recorder_ = nullptr;
    /// Set while a state is being shown.
    StateCapture* state_ = nullptr;
    Mode mode_ = Mode::Whole;
    HeapLayout wantedHeap_ = HeapLayout::System;
    std::uint32_t ignoredInvariant_ = UINT32_MAX;
    bool drewChoices_ = false;
    ScratchFolder scratch_{"run"};
    FaultInjector injector_{journal_, faulted};
};

} // namespace whittle::engine
