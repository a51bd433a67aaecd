#pragma once

#include "app/explorer/workspace.hpp"

namespace whittle::explorer {

/// Runs tests and shrinks cases on a background thread, and records each snapshot in the workspace.
/// The workspace also emits `changed` whenever `busy` or `progress` changes.
class RunController : public QObject {
    Q_OBJECT
public:
    /// Changes the settings for one file just before its run is queued.
    using AdjustSettings = std::function<void(const OpenFile&, engine::Settings&)>;

    explicit RunController(Workspace& workspace) : workspace_(workspace) {}
    /// Each key names one test, or a file to run all its tests. Any run in progress is cancelled.
    void run(const std::vector<TestKey>& keys, const AdjustSettings& adjust);
    void shrink(const TestKey& key, const engine::Case& input);
    void stop();

    bool busy() const { return pending_ > 0; }
    /// Returns the progress of the running test from 0 to 1, or nothing if it is unknown.
    std::optional<double> progress() const { return progress_; }

private:
    void queueRun(const OpenFile& file, const std::optional<std::string>& only, const AdjustSettings& adjust);
    void cancelAll();

    void finish(int id);

    Workspace& workspace_;
    int pending_ = 0;
    std::optional<double> progress_;
    Job job_;
};

} // namespace whittle::explorer
