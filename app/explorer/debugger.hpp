#pragma once

#include "app/explorer/source.hpp"

#include <QDir>

namespace whittle::explorer {

struct DebugRequest {
    Call call;
    engine::TestInfo test;
    engine::Case input;
    /// From 1.
    std::size_t step = 1;
};

struct DebugCommand {
    QStringList words;
    /// The pattern wants a terminal, and this machine has none that is known. The words then go without.
    bool lacksTerminal = false;
};

/// Writes the replay file and a gdb script into `folder`, and fills in the pattern's placeholders. No shell reads the
/// result. Throws engine::Error.
DebugCommand prepareDebugger(const QString& pattern, const DebugRequest& request, const QDir& folder);

} // namespace whittle::explorer
