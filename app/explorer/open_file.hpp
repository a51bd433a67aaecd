#pragma once

#include "campaign/campaign.hpp"
#include "spec/tree.hpp"
#include "widgets/coverage/weights_panel.hpp"
#include "widgets/failure/failure_page.hpp"

namespace whittle::explorer {

using widgets::ShownCase;
using ReportPointer = std::shared_ptr<const engine::TestReport>;

/// A case whose states have been read from debug information, and the case as it was before.
struct ReadCase {
    ShownCase unread;
    ShownCase read;
};

/// Everything that the window knows about one test.
struct TestState {
    engine::TestInfo info{};
    ReportPointer report{};
    /// The statistics of the previous report, which the charts compare with.
    ReportPointer previous{};
    /// Identifies the report. It stays the same while snapshots fill that report in.
    int reportId = 0;
    /// True if the test is queued in the current run and has not started.
    bool waiting = false;
    engine::Stage stage = engine::Stage::Done;
    widgets::Weights weights{};
    /// Cases other than the report's failures: a replay file's case, an opened run, or a case that was shrunk again.
    std::vector<ShownCase> extraCases{};
    /// The key of the case that the user picked.
    QString chosen{};
    /// The result of replaying the test's failure, if that was done after the report was made.
    std::optional<engine::SavedOutcome::State> outcome{};
    /// The steps of the first runs, if the test is verbose.
    QString log{};
    /// These are kept by key, apart from the report, because each snapshot of a run replaces that.
    std::map<QString, ReadCase> readCases{};
};

/// A plugin, spec, report, replay file or saved failure that is open in the window, with its tests.
/// The Workspace owns these values, and only it changes them.
struct OpenFile {
    enum class Kind : std::uint8_t { Plugin, Spec, Report, Replay, Saved };

    int id = 0;
    Kind kind = Kind::Plugin;
    std::filesystem::path path{};
    engine::Subject subject{};
    engine::Shard shard{};
    /// True if the user has agreed to load the plugin.
    /// Loading runs its code, so it is not enough that a file names it.
    bool trusted = false;
    bool opening = true;
    QString error{};
    std::vector<TestState> tests{};
    /// Set for Kind::Spec once the spec has been read. Its properties are the tests, in the same order.
    std::shared_ptr<const engine::spec::Spec> spec{};

    /// Returns true if the tests come from a plugin, and not from a file of results.
    bool holdsCode() const { return kind == Kind::Plugin || kind == Kind::Spec; }
    bool runnable() const { return trusted && !(spec && !spec->valid()); }
    bool holdsOneCase() const { return kind == Kind::Replay || kind == Kind::Saved; }
};

/// Returns the report's failures, followed by the extra cases. Each has the states that have been read for it.
std::vector<ShownCase> shownCasesOf(const TestState& test);
/// Returns the test's report, with the states that have been read for its failures.
ReportPointer reportWithReadStates(const TestState& test);
/// Keeps `read` in place of the case that has its key.
void addReadCase(TestState& test, const ShownCase& read);
/// Adds the case, or replaces the one with the same title. It becomes the chosen case unless its key is unchanged.
void addExtraCase(TestState& test, const ShownCase& extra);
/// Returns the test that represents the whole file: one that failed, else one that is running, else the first.
const TestState* leadingTest(const OpenFile& file);
/// Returns null if the file has no such test.
const TestState* findTest(const OpenFile& file, const std::string& name);
TestState* findTest(OpenFile& file, const std::string& name);

/// Returns the name to display, such as "stack.so". All specs have the same name, so theirs includes the folder.
QString nameOf(const OpenFile& file);

/// A copy of everything that a background job needs to call the engine.
struct EngineRequest {
    engine::Subject subject;
    engine::Settings settings;

    engine::Campaign campaign() const { return {subject, settings}; }
};

/// Reads the states that the test's failures still lack, for a file that is to hold them. It may take seconds.
void readAllStates(engine::TestReport& test, const EngineRequest& request, const std::stop_token& stop = {});

} // namespace whittle::explorer
