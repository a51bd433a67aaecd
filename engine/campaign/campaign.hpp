#pragma once

#include "core/report.hpp"
#include "worker/spec_support.hpp"

#include <functional>
#include <memory>
#include <stop_token>

namespace whittle::engine {

struct RunSetup;

enum class Stage : std::uint8_t { ReplayingSaved, Searching, Confirming, Shrinking, Done };

/// The results so far. The last test in the report is the one in progress.
struct Snapshot {
    Report report;
    Stage stage = Stage::Done;
    /// How much of this test's search is over, from 0 to 1.
    double progress = 0;
};

/// Both are called on the thread that called the campaign, and either may be empty.
struct Observer {
    /// About 20 times a second, and whenever the stage changes.
    std::function<void(std::shared_ptr<const Snapshot>)> onSnapshot{};
    /// Each run of the search in order, traced without states, with the time that took. It slows the search, so it
    /// is called only for a test that is verbose, or for all with `everyRun`.
    std::function<void(const TestReport& test, std::uint64_t run, const Trace& trace, Seconds time)> onRun{};
    bool everyRun = false;
};

/// One run, rebuilt from its recipe.
struct RunSummary {
    std::uint64_t run = 0;
    /// Of this run alone, with every argument counted.
    RunStatistics statistics;
    std::optional<Violation> violation;
};

/// All that the window and the command line can ask of the engine. Calls block, on any one thread at a time, and
/// end soon after `stop` is requested, with what they have by then. Bad input and a plugin that cannot load throw
/// Error. Each call loads the plugin anew, so it sees a rebuild.
class Campaign {
public:
    /// `specSupport` is needed only to run a spec in this process.
    Campaign(Subject subject, Settings settings, SpecSupport specSupport = {});
    /// For tests defined in this program. They run in this process.
    Campaign(const WhittleSuite& suite, Settings settings);

    std::vector<TestInfo> list(std::stop_token stop = {}) const;
    /// Those that `run` would do. Empty after a stop.
    std::vector<TestInfo> choose(const std::vector<std::string>& tests, const std::stop_token& stop = {}) const;

    /// Returns, as JSON, the types and functions that the plugin offers to specs. Returns nothing after a stop.
    std::optional<std::string> catalog(std::stop_token stop = {}) const;

    /// For each named test, or for all: saved failures, search, confirm, shrink, trace.
    Report run(const std::vector<std::string>& tests = {}, const Observer& observer = {},
               std::stop_token stop = {}) const;

    /// Runs exactly this case, once, in a fresh worker; a concurrent case with no schedule is repeated until it
    /// fails or a budget ends. An argument that is left out takes its simplest value, and the trace's input has it.
    Trace replay(const std::string& test, const Case& input, std::stop_token stop = {}) const;

    /// As `replay`, in this process, calling `pause` just before step `number` (from 1) touches the SUT.
    Trace replayPausing(const std::string& test, const Case& input, std::size_t number,
                        const std::function<void()>& pause) const;

    /// Shrinks a case. The report has one test, which has passed if the case does not fail.
    Report shrink(const std::string& test, const Case& input, const Observer& observer = {},
                  std::stop_token stop = {}) const;

    /// Rebuilds run number `run`, from 1, with its states.
    Trace traceRun(const std::string& test, const SearchParameters& parameters, std::uint64_t run,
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
