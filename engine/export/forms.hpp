#pragma once

#include "export/export.hpp"

/// The forms behind `exportFailure`.
namespace whittle::engine {

/// The failure to export, with what it belongs to.
struct Exported {
    const Subject& subject;
    const TestReport& test;
    const Failure& failure;
};

std::string markdownText(const Exported& exported);
std::string htmlText(const Exported& exported);

/// A test that runs the steps on the plugin. `form` is Cpp, GoogleTest or QtTest.
std::string scriptCode(ExportForm form, const Exported& exported, const std::filesystem::path& file);

struct Standalone {
    /// A program that needs no Whittle.
    std::optional<std::string> code;
    /// Why there is none, for a test that declares `.standalone`.
    std::string obstacle;
};
Standalone standaloneCode(const Exported& exported);

} // namespace whittle::engine
