#pragma once

#include "core/report.hpp"
#include "worker/spec_support.hpp"

#include <functional>
#include <memory>
#include <stop_token>

namespace whittle::engine {

class Inspector;
struct RunSetup;

enum class Stage : std::uint8_t { ReplayingSaved, Searching, Confirming, Shrinking, Done };

/// The results so far. The last test in the report is the one in progress.
struct Snapshot {
    Report report;
    Stage stage = Stage::Done;
    /// How much of this test's search is over, from 0 to 1.
    double progress = 0;
};

/// Receives progress from a Campaign. The callbacks run on the thread that called it, and either may be empty.
struct Observer {
    /// Called about 20 times a second, and whenever the stage changes.
    /// In a very long report, the start of a search does not count as a change.
    std::function<void(std::shared_ptr<const Snapshot>)> onSnapshot{};
    /// Called for each run of the search in order, with a trace that has no states, and the time that the trace took.
    /// It slows the search, so it is called only for a verbose test, or for all tests if `everyRun` is set.
    std::function<void(const TestReport& test, std::uint64_t run, const Trace& trace, Seconds time)> onRun{};
    bool everyRun = false;
    /// Called by `run` when a test has ended, and before the next begins. It may add to the test's report.
    std::function<void(TestReport& test)> onTestEnded{};
    /// If set, the snapshots of a long search have the lines reached so far. Otherwise those come at its end.
    bool showsLines = false;
};

/// One run, rebuilt from the search parameters and its number.
struct RunSummary {
    std::uint64_t run = 0;
    /// The statistics of this run alone, with every argument counted.
    RunStatistics statistics;
    std::optional<Violation> violation;
};

/// Some frames of a trace. Both ends are included.
struct FrameRange {
    std::size_t first = 0;
    std::size_t last = SIZE_MAX;
};

/// The entry point of the engine: all that the window and the command line can ask of it.
/// Construct one with what to test and the settings, then call `run` or another method.
///
/// Calls block, and may come from any thread, one at a time.
/// They return soon after `stop` is requested, with the results so far.
/// They throw Error for bad input, and for a plugin that cannot load.
/// Each call loads the plugin again, so it sees a rebuild.
class Campaign {
public:
    /// `specSupport` is needed only to run a spec in this process.
    Campaign(Subject subject, Settings settings, SpecSupport specSupport = {});
    /// Takes tests that are defined in this program. They run in this process.
    Campaign(const WhittleSuite& suite, Settings settings);

    std::vector<TestInfo> list(std::stop_token stop = {}) const;
    /// Returns the tests that `run` would run for these names. Returns none after a stop.
    std::vector<TestInfo> choose(const std::vector<std::string>& tests, const std::stop_token& stop = {}) const;

    /// Returns, as JSON, the types and functions that the plugin offers to specs. Returns nothing after a stop.
    std::optional<std::string> catalog(std::stop_token stop = {}) const;

    /// Runs the named tests, or all if none is named.
    /// For each, it replays the saved failures and searches. It confirms, shrinks and traces what fails.
    Report run(const std::vector<std::string>& tests = {}, const Observer& observer = {},
               std::stop_token stop = {}) const;

    /// Runs exactly this case, once, in a fresh worker.
    /// A concurrent case with no schedule is repeated until it fails or a budget ends.
    /// An argument that is left out takes its simplest value, which then appears in the trace's input.
    Trace replay(const std::string& test, const Case& input, std::stop_token stop = {}) const;

    /// Replays the case in this process, and calls `pause` just before step `number` (from 1) touches the SUT.
    Trace replayPausing(const std::string& test, const Case& input, std::size_t number,
                        const std::function<void()>& pause) const;

    /// Adds to the states of a trace what only debug information can show, as far as the settings ask for it.
    /// It runs the case again, and changes nothing but the states. If the plugin no longer loads, it changes nothing.
    void readStates(const std::string& test, Trace& trace, Inspector& inspector, FrameRange frames = {},
                    std::stop_token stop = {}) const;
    /// Does so for the shrunk case of each failure, and adds the hints that those states give.
    void readShrunkStates(TestReport& test, Inspector& inspector, const std::stop_token& stop = {}) const;
    void readOriginalStates(TestReport& test, Inspector& inspector, const std::stop_token& stop = {}) const;

    /// Runs the case again, with a new folder under `parent` as its scratch folder, and leaves that in place.
    /// Returns the folder, or an empty path if the case used none.
    std::filesystem::path keepScratch(const std::string& test, const Case& input, const std::filesystem::path& parent,
                                      std::stop_token stop = {}) const;

    /// Shrinks a case. The report has one test, which has passed if the case does not fail.
    Report shrink(const std::string& test, const Case& input, const Observer& observer = {},
                  std::stop_token stop = {}) const;

    /// Rebuilds run number `run`, from 1, with its states.
    /// This and `visitRuns` throw Error if the parameters are those of another release's search.
    Trace traceRun(const std::string& test, const SearchParameters& parameters, std::uint64_t run,
                   std::stop_token stop = {}) const;

    /// Runs the first steps of a case of the parameters' corpus, with its states.
    Trace traceKept(const std::string& test, const SearchParameters& parameters, CorpusPrefix prefix,
                    std::stop_token stop = {}) const;
    /// Rebuilds the first `count` runs of the settings' shard in order, until `visit` returns false.
    void visitRuns(const std::string& test, const SearchParameters& parameters, std::uint64_t count,
                   const std::function<bool(const RunSummary&)>& visit, std::stop_token stop = {}) const;

private:
    RunSetup setup() const;

    Subject subject_;
    const WhittleSuite* suite_ = nullptr;
    Settings settings_;
    SpecSupport specSupport_ = {};
};

} // namespace whittle::engine
