#pragma once

#include "core/report.hpp"

namespace whittle::engine {

/// The forms in which one failure can be exported.
/// To add one, write its function in a new file of this folder, declare it in forms.hpp, and call it from export.cpp.
/// Then name it in `formNames` (app/cli/export.cpp) and in `exportChoices` (widgets/export/export_dialog.cpp).
enum class ExportForm : std::uint8_t {
    Replay,
    /// The `whittle` command line that reproduces the failure.
    Command,
    /// A program with no test framework. It needs no Whittle either where the test declares its code.
    Cpp,
    GoogleTest,
    QtTest,
    Markdown,
    Html
};

/// Returns the text of one export. It never loads the plugin.
/// Throws Error if the form needs something that the report lacks.
/// `file` is where the text will go, because the QtTest form includes moc's output by that name.
/// If `file` is empty, "regression.cpp" is assumed.
std::string exportFailure(ExportForm form, const Subject& subject, const TestReport& test, const Failure& failure,
                          const std::filesystem::path& file = {});

} // namespace whittle::engine
