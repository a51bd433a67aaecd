#pragma once

#include "report/export.hpp"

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
/// A program that needs no Whittle. Empty where the test does not declare all the code that the failure needs.
std::optional<std::string> standaloneCode(const Exported& exported);

} // namespace whittle::engine
