#pragma once

#include "app/explorer/workspace.hpp"

namespace whittle::explorer {

/// Runs and shrinks on the engine's thread, and files each snapshot in the workspace.
class RunController : public QObject {
    Q_OBJECT
public:
    using Adjust = std::function<void(const Source&, engine::Settings&)>;

    explicit RunController(Workspace& workspace) : workspace_(workspace) {}
    /// Each key is a test, or a source for all its tests. A run under way gives way to this one.
    void run(const std::vector<TestKey>& keys, const Adjust& adjust);
    void shrink(const TestKey& key, const engine::Case& input);
    void stop();

    bool busy() const { return pending_ > 0; }
    /// Of the test that is running, from 0 to 1; absent where that is not known.
    std::optional<double> progress() const { return progress_; }

private:
    void queueRun(Source& source, const std::optional<std::string>& only, const Adjust& adjust);
    void record(int id, const std::shared_ptr<const engine::Report>& report, engine::Stage stage);
    void recordSaved(const engine::TestReport& report, const engine::Subject& subject);
    void abandon();
    void settle(int id);
    void finish(int id);

    Workspace& workspace_;
    int pending_ = 0;
    std::optional<double> progress_;
    Job job_;
};

} // namespace whittle::explorer
