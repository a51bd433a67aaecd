#pragma once

#include "core/limits.hpp"
#include "core/tape.hpp"
#include "core/test_info.hpp"
#include "execute/descriptor.hpp"

#include <array>
#include <atomic>

namespace whittle::engine {

/// The case in progress, written before each step runs. It lies in memory that the worker shares with the engine,
/// which reads it when the worker dies. A SUT can overwrite it, so readers check everything.
struct Journal {
    struct Step {
        StepId id;
        std::uint32_t command;
        std::uint32_t firstChoice;
        std::uint8_t thread;
    };

    /// When a call in a branch began and returned; 0 until it has.
    struct Ticks {
        std::uint32_t began;
        std::uint32_t ended;
    };

    /// Left by a worker's last moments.
    struct CrashRecord {
        struct Frame {
            std::uint64_t offset;
            std::array<char, 400> module;
            std::array<char, 200> symbol;
        };
        int signal;
        std::uint8_t stackOverflow;
        std::array<char, 200> thrownType;
        std::array<char, 400> thrownText;
        std::uint32_t frameCount;
        std::array<Frame, 48> frames;
    };

    /// Written by the worker's guard once the worker is gone.
    struct ExitRecord {
        int waitStatus;
        std::uint8_t known;
        std::uint8_t outOfMemory;
    };

    /// Whose fault it is when the branches of a concurrent case are at work.
    enum class Branches : std::uint8_t { Idle, Running, Deadlocked };

    static constexpr std::size_t maxSwitches = 4096;

    /// Moves on with every step, so that a hang shows.
    std::atomic<std::uint64_t> progress;
    /// Set by the engine: end the request after the current step.
    std::atomic<std::uint32_t> stop;
    std::uint32_t phase;
    /// The invariant or label being checked.
    std::uint32_t check;
    std::uint32_t stepCount;
    std::uint32_t choiceCount;
    std::uint32_t switchCount;
    std::uint8_t scheduled;
    Branches branches;
    std::uint64_t run;
    /// Since the request began.
    std::uint64_t sutSteps;
    ExitRecord ending;
    CrashRecord crash;
    /// By thread from 1, then by position in the branch.
    std::array<std::array<Ticks, limits::branchSteps>, limits::threads + 1> ticks;
    std::array<Switch, maxSwitches> switches;
    /// One spare at the end of each takes what overflows.
    std::array<Step, limits::steps + 1> steps;
    std::array<Choice, limits::choices + 1> choices;

    void markProgress() { progress.store(progress.load(std::memory_order_relaxed) + 1, std::memory_order_relaxed); }
    bool stopped() const { return stop.load(std::memory_order_relaxed) != 0; }

    void beginCase()
    {
        markProgress();
        phase = stepCount = choiceCount = switchCount = 0;
        scheduled = 0;
        branches = Branches::Idle;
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

    /// Of step `number`, from 1; 0 is the start.
    std::span<const Choice> choicesOf(std::size_t number) const;
};

/// The journal's case, as far as it makes sense.
Tape readTape(const Journal& journal, const TestInfo& test);

/// A fault with the phase, step and name of whatever was running.
Violation locateViolation(const Journal& journal, const TestInfo& test);

/// Owns a journal's memory. Only the pages that a case touches are ever allocated.
class JournalMemory {
public:
    /// A new, empty one.
    JournalMemory();
    /// The one that another process made.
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

} // namespace whittle::engine
