#pragma once

#include "app/explorer/open_file.hpp"

#include <QDir>

namespace whittle::explorer {

struct DebugRequest {
    EngineRequest engineRequest;
    engine::TestInfo test;
    engine::Case input;
    /// The step to stop at, counted from 1.
    std::size_t step = 1;
};

struct DebugCommand {
    QStringList words;
    /// True if the pattern asks for a terminal and none was found. `words` then runs the debugger without one.
    bool lacksTerminal = false;
};

/// Writes the replay file and a gdb script into `folder`, and fills in the pattern's placeholders.
/// The result is run directly, not through a shell. Throws engine::Error.
DebugCommand prepareDebugger(const QString& pattern, const DebugRequest& request, const QDir& folder);

} // namespace whittle::explorer
