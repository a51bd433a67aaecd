#pragma once

#include "app/explorer/workspace.hpp"
#include "export/export.hpp"

#include <QTemporaryDir>

namespace whittle::explorer {

/// Handles the failure page's requests: it replays edited cases and files, exports them, and starts the debugger.
/// It also replays the shown case after its plugin is rebuilt.
class FailureController : public QObject {
    Q_OBJECT
public:
    FailureController(Workspace& workspace, widgets::FailurePage& page);
    /// Replays the selected replay file or saved failure.
    void replayFile();
    /// Calls `replayFile` if the case has no captured states yet and its plugin is trusted.
    void replayFileOnce();
    void exportAs(engine::ExportForm form);

signals:
    void runRequested();

private:
    using OnTrace = std::function<void(const engine::Trace&)>;

    void replay(Job& job, const engine::Case& input, const OnTrace& onTrace);
    void replayEdit(const engine::Case& input);
    void replayRebuilt(int id);
    void debug(const engine::Case& input, std::size_t step);

    Workspace& workspace_;
    widgets::FailurePage& page_;
    /// The key of the case that `replayFile` last replayed.
    QString lastReplayedKey_;
    std::optional<QTemporaryDir> debugFiles_;
    Job edits_;
    Job replays_;
    Job exports_;
};

} // namespace whittle::explorer
