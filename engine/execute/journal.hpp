#pragma once

#include "core/limits.hpp"
#include "core/tape.hpp"
#include "core/test_info.hpp"
#include "execute/check_record.hpp"
#include "execute/descriptor.hpp"

#include <array>
#include <atomic>
#include <chrono>
#include <cstring>

namespace whittle::engine {

/// Records the case in progress. Each step is written here before it runs.
/// The journal is in memory that the worker shares with the engine, so the engine can read the case after a crash.
/// A SUT can overwrite that memory, so readers must validate everything.
struct Journal {
    struct Step {
        StepId id;
        std::uint32_t command;
        std::uint32_t firstChoice;
        std::uint8_t thread;
    };

    /// When a call in a branch began and returned. Each is 0 until that has happened.
    struct Ticks {
        std::uint32_t began;
        std::uint32_t ended;
    };

    /// Written by the worker's crash handler.
    struct CrashRecord {
        struct Frame {
            std::uint64_t offset;
            std::array<char, 400> module;
            std::array<char, 200> symbol;
        };
        int signal;
        std::uint8_t stackOverflow;
        std::uint8_t otherThread;
        std::uint8_t multithreaded;
        std::array<char, 200> thrownType;
        std::array<char, 400> thrownText;
        /// What the C library said as it aborted, such as a failed assertion.
        std::array<char, 8192> abortMessage;
        /// Set if a sanitizer ended the process after it had written `sanitizerReport`.
        std::uint8_t bySanitizer;
        std::array<char, limits::sanitizerReportBytes> sanitizerReport;
        /// The report's SUMMARY line, which comes too late in a very long report to be kept there.
        std::array<char, 200> sanitizerSummary;
        std::uint32_t frameCount;
        std::array<Frame, 48> frames;
    };

    /// A fault that has made a call fail. Only a trace has its frames.
    struct FaultRecord {
        std::uint32_t step;
        Fault fault;
        std::array<char, 24> function;
        std::uint32_t frameCount;
        std::array<CrashRecord::Frame, 24> frames;
    };

    /// Written by the worker's guard once the worker is gone.
    struct ExitRecord {
        int waitStatus;
        std::uint8_t known;
        std::uint8_t outOfMemory;
    };

    /// The state of a concurrent case's branches. Unless it is Idle, a violation is attributed to the concurrent calls.
    enum class Branches : std::uint8_t { Idle, Running, Deadlocked, Livelocked };

    static constexpr std::size_t maxSwitches = 4096;

    /// Increases with every step, so that the engine can detect a hang.
    std::atomic<std::uint64_t> progress;
    /// The engine sets this to end the request after the current step.
    std::atomic<std::uint32_t> stop;
    /// While a fixture is being made or ended, how long that may take. At other times it is 0.
    std::atomic<std::uint32_t> fixtureMilliseconds;
    /// The engine sets these two before the worker starts.
    std::uint32_t job;
    std::uint64_t scratchKey;
    /// Set once the worker has made a fixture, which makes it slow to replace.
    std::uint8_t hasFixtures;
    std::uint32_t phase;
    /// The flag `calling` of WhittleHost.
    std::uint32_t calling;
    /// The index of the invariant or label that is being checked.
    std::uint32_t check;
    std::uint32_t stepCount;
    std::uint32_t choiceCount;
    std::uint32_t switchCount;
    std::uint32_t observationCount;
    std::uint32_t threadEventCount;
    std::uint32_t faultCount;
    /// The schedules that the current run has tried.
    std::uint32_t schedules;
    HeapLayout heap;
    std::uint8_t scheduled;
    Branches branches;
    std::uint64_t run;
    /// The number of SUT steps since the request began.
    std::uint64_t sutSteps;
    ExitRecord ending;
    CheckRecord failedCheck;
    CrashRecord crash;
    /// Who waits for whom in a deadlock or a livelock. It is empty among marks.
    std::array<char, 600> stall;
    /// Indexed by thread, counted from 1, and then by position in the branch.
    std::array<std::array<Ticks, limits::branchSteps>, limits::threads + 1> ticks;
    std::array<FaultRecord, limits::faults> faults;
    std::array<Switch, maxSwitches> switches;
    std::array<Observation, limits::observations> observations;
    std::array<RawThreadEvent, limits::threadEvents> threadEvents;
    /// Each of these arrays has a spare last element, which absorbs writes beyond the limit.
    std::array<Step, limits::steps + 1> steps;
    std::array<Choice, limits::choices + 1> choices;

    void markProgress() { progress.store(progress.load(std::memory_order_relaxed) + 1, std::memory_order_relaxed); }
    bool stopped() const { return stop.load(std::memory_order_relaxed) != 0; }

    std::chrono::milliseconds fixtureTimeout() const
    {
        return std::chrono::milliseconds(std::min(fixtureMilliseconds.load(), limits::fixtureSeconds * 1000));
    }

    void beginCase()
    {
        markProgress();
        phase = stepCount = choiceCount = switchCount = threadEventCount = faultCount = 0;
        scheduled = 0;
        branches = Branches::Idle;
        failedCheck.forgetTaken();
    }

    CheckRecord::Position position() const
    {
        return {.phase = phase, .check = check, .step = stepCount, .inBranches = branches != Branches::Idle};
    }

    void beginStep(StepId id, std::uint32_t command, std::uint8_t thread)
    {
        markProgress();
        steps[stepCount++] = {id, command, choiceCount, thread};
    }

    void dropStep() { choiceCount = steps[--stepCount].firstChoice; }

    void add(const Choice& choice)
    {
        choices[choiceCount] = choice;
        choiceCount += choiceCount < limits::choices ? 1 : 0;
    }

    /// Returns the choices of step `number`, counted from 1. Number 0 gives those of the start.
    std::span<const Choice> choicesOf(std::size_t number) const;
};

/// Returns the journal's case, up to the first step that is corrupt.
Tape readTape(const Journal& journal, const TestInfo& test);

/// Returns the observations of the journal's case, up to the first that is corrupt.
std::vector<Observation> readObservations(const Journal& journal, const TestInfo& test);
std::vector<RawThreadEvent> readThreadEvents(const Journal& journal, const TestInfo& test);

std::vector<FailedCall> readFailedCalls(const Journal& journal);

/// Returns a violation that has only the phase, step and name of whatever was running.
Violation locateViolation(const Journal& journal, const TestInfo& test);
/// The same for what was running at an earlier position in the case.
Violation locateViolation(const Journal& journal, const TestInfo& test, CheckRecord::Position at);

/// Owns a journal's memory. Only the pages that a case touches are ever allocated.
class JournalMemory {
public:
    /// Creates an empty journal.
    JournalMemory();
    /// Maps the journal that another process created.
    explicit JournalMemory(Descriptor shared);
    JournalMemory(const JournalMemory&) = delete;
    ~JournalMemory();

    Journal& operator*() const { return *journal_; }
    Journal* operator->() const { return journal_; }
    int descriptor() const { return shared_.get(); }

private:
    Descriptor shared_;
    Journal* journal_;
};

/// Returns the text in a buffer of the journal, which may lack its final zero.
template <std::size_t Size>
std::string textIn(const std::array<char, Size>& buffer)
{
    return {buffer.data(), strnlen(buffer.data(), Size)};
}

/// Returns the first `count` frames, or as many as there are.
std::vector<StackFrame> readFrames(std::span<const Journal::CrashRecord::Frame> frames, std::size_t count);

} // namespace whittle::engine
