#pragma once

#include "export/export.hpp"

/// The functions that `exportFailure` calls, one for each form of export.
namespace whittle::engine {

/// The failure to export, with the subject and the test that it belongs to.
struct Exported {
    const Subject& subject;
    const TestReport& test;
    const Failure& failure;
};

std::string markdownText(const Exported& exported);
std::string htmlText(const Exported& exported);

/// Returns a test that runs the steps on the plugin. `form` is Cpp, GoogleTest or QtTest.
std::string scriptCode(ExportForm form, const Exported& exported, const std::filesystem::path& file);

struct Standalone {
    /// A program that needs no Whittle.
    std::optional<std::string> code;
    /// Says why there is no `code`, if the test declares `.standalone`.
    std::string obstacle;
};
Standalone standaloneCode(const Exported& exported);

} // namespace whittle::engine
