#pragma once

#include "app/explorer/workspace.hpp"
#include "widgets/spec/spec_tables.hpp"

/// The workspace in words and icons.
namespace whittle::explorer {

struct Standing {
    QString icon;
    widgets::Tone tone = widgets::Tone::Muted;
    QString word{};
};

Standing standingOf(const TestState& test);
/// "Failed on run 3 · 140 commands · 14 M commands/s · seed 1".
QString summaryOf(const TestState& test);
/// Of a source that has a spec.
widgets::PropertyResults propertyResultsOf(const Source& source);
std::vector<widgets::TreeEntry> outlineOf(const Workspace& workspace);
/// The result as the command line prints it, what the SUT printed in the trace, and the log of a verbose test.
QString outputOf(const Source& source, const TestState& test, const engine::Trace* trace);

} // namespace whittle::explorer
