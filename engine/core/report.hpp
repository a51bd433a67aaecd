#pragma once

#include "core/failure.hpp"
#include "core/run_statistics.hpp"
#include "core/settings.hpp"

namespace whittle::engine {

/// Running appears only in snapshots. A file records it as Stopped.
enum class Status : std::uint8_t { Running, Passed, Failed, Stopped, Error };

/// What became of a saved failure on this run. One that still fails is also among the test's failures.
struct SavedOutcome {
    enum class State : std::uint8_t { Fixed, StillFailing, Stale };
    std::filesystem::path file;
    State state = State::Stale;
    /// Why it is stale, or how it fails.
    std::string message;

    friend bool operator==(const SavedOutcome&, const SavedOutcome&) = default;
};

/// The results of one test, either final or as a snapshot while it runs.
struct TestReport {
    TestInfo test;
    Status status = Status::Running;
    /// Why the status is Error.
    std::string error;
    SearchParameters parameters;
    /// The number of runs asked for, over all shards. It is absent if a time limit decided the number.
    std::optional<std::uint64_t> runsAsked;
    /// A file's `runs` and `commands` are statistics.runs and statistics.steps.
    /// The statistics and `seconds` cover only the search.
    RunStatistics statistics;
    Seconds seconds{0};
    std::vector<std::string> warnings;
    std::vector<Failure> failures;
    std::vector<SavedOutcome> saved;
    /// The lines that the search reached. It is empty unless the build is instrumented.
    CodeCoverage code;

    friend bool operator==(const TestReport&, const TestReport&) = default;
};

/// The results of all the tests of a campaign. Report files, the exports and the window are all built from it.
struct Report {
    Subject subject;
    Shard shard;
    bool keepGoing = false;
    std::vector<TestReport> tests;

    friend bool operator==(const Report&, const Report&) = default;
};

/// The content of a replay file.
struct Replay {
    std::string test;
    Case input;
    /// The remaining fields are optional in a file. Reading a file never loads the plugin that it names.
    Subject subject;
    std::string seed;
    std::optional<Violation> violation;
    /// Set on a failure that was saved before shrinking had finished.
    bool unfinished = false;
    /// Set on a failure that did not recur every time.
    bool flaky = false;

    friend bool operator==(const Replay&, const Replay&) = default;
};

} // namespace whittle::engine
