#pragma once

#include "app/explorer/workspace.hpp"
#include "export/export.hpp"

#include <QTemporaryDir>

namespace whittle::explorer {

/// Answers the failure page: replays edits and files, replays again after a rebuild, exports, and starts the debugger.
class FailureController : public QObject {
    Q_OBJECT
public:
    FailureController(Workspace& workspace, widgets::FailurePage& page);
    /// Replays the replay file or saved failure in focus.
    void replayFile();
    /// As `replayFile`, if it has no states yet and its plugin may be loaded.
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
    /// The exhibit and plugin of the last replay of a file.
    QString replayed_;
    std::optional<QTemporaryDir> debugFiles_;
    Job edits_;
    Job replays_;
    Job exports_;
};

} // namespace whittle::explorer
