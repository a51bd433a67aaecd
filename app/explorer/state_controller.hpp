#pragma once

#include "app/explorer/workspace.hpp"
#include "inspect/inspector.hpp"

#include <QTimer>

namespace whittle::explorer {

/// Reads the states of the trace on the failure page from debug information, in the background.
/// The selected step comes first. It keeps one gdb for as long as the plugin stays the same.
class StateController : public QObject {
    Q_OBJECT
public:
    StateController(Workspace& workspace, widgets::FailurePage& page);
    /// Returns true while states are being read, or are about to be.
    bool busy() const { return isReading_ || soon_.isActive(); }

private:
    /// Forgets what was tried, because the page shows another trace or wants more of this one.
    void startOver();
    void readIfNeeded();
    void read(const EngineRequest& request);
    void setReading(bool isReading);

    Workspace& workspace_;
    widgets::FailurePage& page_;
    bool wantsMembers_ = false;
    bool isReading_ = false;
    /// The steps that a reading of this trace has begun with. One that cannot be read is not tried again.
    std::set<std::size_t> triedSteps_;
    /// Several signals can come from one action, and this timer turns them into one reading.
    QTimer soon_;
    /// Only the job uses this. It is declared first, so that it outlives the job.
    engine::Inspector inspector_;
    Job job_;
};

} // namespace whittle::explorer
