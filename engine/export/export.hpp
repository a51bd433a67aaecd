#pragma once

#include "core/report.hpp"

namespace whittle::engine {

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

/// The text of one export. It never loads the plugin. Throws Error where the form needs what the report lacks.
/// `file` is where the text will go: the QtTest form includes the output of moc by that name. With none, it assumes
/// "regression.cpp".
std::string exportFailure(ExportForm form, const Subject& subject, const TestReport& test, const Failure& failure,
                          const std::filesystem::path& file = {});

} // namespace whittle::engine
