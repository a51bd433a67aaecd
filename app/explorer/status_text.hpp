#pragma once

#include "app/explorer/workspace.hpp"
#include "widgets/spec/spec_tables.hpp"

/// These functions describe the state of the workspace as text and icons.
namespace whittle::explorer {

/// An icon and a word, such as "passed" or "running".
struct StatusLabel {
    QString icon;
    widgets::Tone tone = widgets::Tone::Muted;
    QString word{};
};

StatusLabel statusOf(const TestState& test);
/// Returns a line such as "Failed on run 3 · 140 commands · 14 M commands/s · seed 1".
QString summaryOf(const TestState& test);
/// The file must have a spec.
widgets::PropertyResults propertyResultsOf(const OpenFile& file);
std::vector<widgets::TreeEntry> treeEntriesOf(const Workspace& workspace);
/// Returns the text of the output page.
/// It has the result as the command line prints it, what the SUT printed in the trace, and a verbose test's log.
QString outputOf(const engine::Subject& subject, const TestState& test, const engine::Trace* trace);

} // namespace whittle::explorer
