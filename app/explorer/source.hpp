#pragma once

#include "campaign/campaign.hpp"
#include "spec/tree.hpp"
#include "widgets/coverage/weights_panel.hpp"
#include "widgets/failure/failure_page.hpp"

namespace whittle::explorer {

using ReportPointer = std::shared_ptr<const engine::TestReport>;

/// All that the window knows of one test.
struct TestState {
    engine::TestInfo info{};
    ReportPointer report{};
    ReportPointer previous{};
    /// Differs for each report, and stays while that report is being filled in.
    int edition = 0;
    /// It is part of the run under way, and has not begun.
    bool waiting = false;
    engine::Stage stage = engine::Stage::Done;
    widgets::Weights weights{};
    /// Beside the report's failures: the case of a replay file, a run that was opened, what was shrunk again.
    std::vector<widgets::Exhibit> extras{};
    /// The key of the exhibit that the user picked.
    QString chosen{};
    /// What replaying its failure showed, since the report was made.
    std::optional<engine::SavedOutcome::State> outcome{};
    /// The first runs of a verbose test.
    QString log{};
};

/// A file that is open.
struct Source {
    enum class Kind : std::uint8_t { Plugin, Spec, Report, Replay, Saved };

    int id = 0;
    Kind kind = Kind::Plugin;
    std::filesystem::path file{};
    engine::Subject subject{};
    engine::Shard shard{};
    /// A plugin is code, so one that a file merely names is loaded only when the user has said so.
    bool trusted = false;
    bool opening = true;
    QString error{};
    std::vector<TestState> tests{};
    /// Of a Spec, once it has been read. Its properties are the tests, in the same order.
    std::shared_ptr<const engine::spec::Spec> spec{};

    /// Whether its tests come from a plugin, and not from a file of results.
    bool holdsCode() const { return kind == Kind::Plugin || kind == Kind::Spec; }
    bool runnable() const { return trusted && !(spec && !spec->valid()); }
    bool holdsOneCase() const { return kind == Kind::Replay || kind == Kind::Saved; }
};

/// The report's failures, then the extras.
std::vector<widgets::Exhibit> exhibitsOf(const TestState& test);
/// Keeps one extra of each title, and picks it.
void addExtra(TestState& test, const widgets::Exhibit& extra);
/// The test that stands for the whole source: one that failed, else one that is running, else the first.
TestState* leadingTest(Source& source);
TestState* findTest(Source& source, const std::string& name);

/// "stack.so". Every spec has the same name, so its folder comes with it.
QString nameOf(const Source& source);

/// What a background job needs to reach the engine.
struct Call {
    engine::Subject subject;
    engine::Settings settings;

    engine::Campaign campaign() const { return {subject, settings}; }
};

} // namespace whittle::explorer
