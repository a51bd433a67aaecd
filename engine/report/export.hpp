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
std::string exportFailure(ExportForm form, const Subject& subject, const TestReport& test, const Failure& failure);

} // namespace whittle::engine
