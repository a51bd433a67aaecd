#include "export/export.hpp"
#include "cli/options.hpp"
#include "cli/outputs.hpp"
#include "cli/selection.hpp"
#include "core/display/text.hpp"
#include "core/error.hpp"

#include <algorithm>

namespace whittle::cli {

using namespace engine;

namespace {

struct ExportCall {
    Selection selection;
    ExportForm form = ExportForm::Replay;
    std::filesystem::path output = "-";
};

/// The values of --as, in the order of ExportForm.
const std::vector<std::string> formNames{"replay", "command", "cpp", "gtest", "qtest", "markdown", "html"};

ExportForm parseForm(const std::string& word)
{
    const auto found = std::ranges::find(formNames, word);
    if (found == formNames.end())
        throw Error("expected one of " + joined(formNames, ", "));
    return static_cast<ExportForm>(found - formNames.begin());
}

Exit exportFile(const ExportCall& call)
{
    const Report report = call.selection.read();
    if (const std::size_t count = failureCount(report); count > 1)
        Console().note("Exporting the first of " + counted(count, "failure") + "; choose with --test or --failure");
    const TestReport& test = report.tests.front();
    const std::string text =
        exportFailure(call.form, report.subject, test, test.failures.front(), call.output == "-" ? "" : call.output);
    prepareOutput(call.output, {call.selection.file, report.subject.plugin});
    writeOutput(call.output, text);
    return Exit::Passed;
}

} // namespace

Subcommand exportSubcommand()
{
    const auto call = std::make_shared<ExportCall>();
    std::vector<Option> options = call->selection.options();
    options.push_back({"--as", joined(formNames, "|"), "The form to write",
                       [&form = call->form](const std::string& word) { form = parseForm(word); }, Occurs::Once});
    options.push_back({"--output", "FILE", "Write here, not to standard output", into(call->output)});
    return {"export", "Write a failure as a test, a bug report or a page; loads no plugin", std::move(options),
            [call] { return exportFile(*call); }};
}

} // namespace whittle::cli
