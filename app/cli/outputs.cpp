#include "cli/outputs.hpp"

#include "cli/options.hpp"
#include "core/display/text.hpp"
#include "core/error.hpp"
#include "export/coverage_text.hpp"
#include "export/junit.hpp"
#include "files/documents.hpp"

#include <algorithm>
#include <unistd.h>

namespace whittle::cli {

using namespace engine;
namespace fs = std::filesystem;

namespace {

Exit exitOf(const Report& report)
{
    const auto any = [&](Status status) { return std::ranges::count(report.tests, status, &TestReport::status) > 0; };
    if (std::ranges::any_of(report.tests, [](const TestReport& test) { return !test.failures.empty(); }) ||
        any(Status::Failed))
        return Exit::Failed;
    if (any(Status::Error))
        return Exit::WrongInput;
    return any(Status::Stopped) || any(Status::Running) ? Exit::Interrupted : Exit::Passed;
}

void writeLcov(const fs::path& file, const Report& report)
{
    const std::string text = lcovText(report);
    if (text.empty())
        throw Error(file.string() + ": not written, because no lines were counted. That needs a search of a build "
                                    "with $(whittle flags coverage)");
    writeOutput(file, text);
}

} // namespace

void prepareOutput(const fs::path& file, const std::vector<fs::path>& inputs)
{
    if (file.empty() || file == "-")
        return;
    const std::string cannot = file.string() + ": cannot write: ";
    std::error_code error;
    for (const fs::path& input : inputs)
        if (fs::equivalent(file, input, error))
            throw Error(cannot + "it is also an input, and would be lost");
    if (fs::is_directory(file, error) || !file.has_filename())
        throw Error(cannot + "it is a folder");
    const fs::path folder = fs::absolute(file).parent_path();
    if (fs::create_directories(folder, error); error)
        throw Error(cannot + error.message());
    if (access(fs::exists(file, error) ? file.c_str() : folder.c_str(), W_OK) != 0)
        throw Error(cannot + std::generic_category().message(errno));
}

void writeOutput(const fs::path& file, std::string_view content)
{
    if (file != "-")
        return writeFile(file, content);
    if ((std::fwrite(content.data(), 1, content.size(), stdout) != content.size() || std::fflush(stdout) != 0) &&
        errno != EPIPE)
        throw Error("cannot write to standard output: " + std::generic_category().message(errno));
}

std::vector<Option> Outputs::options(Occurs reportOccurs)
{
    return {{"--report", "FILE", "Write the report as JSON; - is standard output", into(report), reportOccurs},
            {"--junit", "FILE", "Write the results as JUnit XML", into(junit)},
            {"--lcov", "FILE", "Write the lines reached, for genhtml and CI services", into(lcov)}};
}

void Outputs::prepare(const std::vector<fs::path>& inputs) const
{
    if (!report.empty() && report == junit)
        throw Error("--report and --junit name the same file");
    if (!lcov.empty() && (lcov == report || lcov == junit))
        throw Error("--lcov names the same file as another option");
    prepareOutput(report, inputs);
    prepareOutput(junit, inputs);
    prepareOutput(lcov, inputs);
}

std::FILE* Outputs::textStream() const
{
    const auto isStandard = [](const fs::path& file) { return file == "-" || file == "/dev/stdout"; };
    return isStandard(report) || isStandard(junit) || isStandard(lcov) ? stderr : stdout;
}

Exit Outputs::deliver(const Report& result, Console& console) const
{
    console.conclude(result);
    return writeFiles(result, console);
}

Exit Outputs::writeFiles(const Report& result, Console& console) const
{
    Exit exit = exitOf(result);
    if (!report.empty()) {
        Report stored = result;
        stored.subject = absolute(result.subject);
        exit = afterWriting(exit, console, [&] { writeOutput(report, reportJson(stored)); });
    }
    if (!junit.empty())
        exit = afterWriting(exit, console, [&] { writeOutput(junit, junitXml(result)); });
    if (!lcov.empty())
        exit = afterWriting(exit, console, [&] { writeLcov(lcov, result); });
    return exit;
}

Exit afterWriting(Exit exit, Console& console, const std::function<void()>& write)
{
    try {
        write();
        return exit;
    } catch (const Error& error) {
        console.note(std::string("whittle: ") + error.what());
        return exit == Exit::Failed ? exit : Exit::WrongInput;
    }
}

Option keepScratchOption(fs::path& parent)
{
    return {"--keep-scratch", "DIR", "Keep the scratch folder of each failing case, under this folder", into(parent)};
}

void keepScratch(const fs::path& parent, const Campaign& campaign, const std::string& test, const Case& input,
                 Console& console, const std::stop_token& stop)
{
    if (parent.empty() || stop.stop_requested())
        return;
    afterWriting(Exit::Failed, console, [&] {
        const fs::path folder = campaign.keepScratch(test, input, parent, stop);
        console.print(folder.empty()
                          ? "  The case of " + inQuotes(test) + " uses no scratch folder.\n"
                          : "  Scratch folder of " + inQuotes(test) + ": " + printable(folder.string()) + '\n');
    });
}

Subject absolute(const Subject& subject)
{
    const auto whole = [](const fs::path& file) {
        return file.empty() || file.is_absolute()
                   ? file
                   : fs::weakly_canonical(fs::absolute(file).parent_path()) / file.filename();
    };
    return {whole(subject.plugin), whole(subject.spec)};
}

} // namespace whittle::cli
