#include "cli/selection.hpp"

#include "cli/options.hpp"
#include "cli/restart.hpp"
#include "core/display/text.hpp"
#include "core/error.hpp"
#include "export/result_text.hpp"
#include "files/documents.hpp"

#include <algorithm>

namespace whittle::cli {

using namespace engine;

std::vector<Option> Selection::options()
{
    return {{"FILE", "", "A report or a replay file; - is standard input", into(file), Occurs::Once},
            {"--plugin", "PLUGIN", "Use this plugin, not the one that the file names", into(subject.plugin)},
            specOption(subject),
            {"--test", "NAME", "Only the failures of this test", into(test)},
            {"--failure", "N", "Only this failure, counted from 1",
             wholeInto(failure, std::size_t{1}, std::size_t{UINT32_MAX})}};
}

Report Selection::read() const
{
    Document document = readDocument(file == "-" ? "/dev/stdin" : file);
    const auto* replay = std::get_if<Replay>(&document);
    Report report = replay ? reportOf(*replay) : std::get<Report>(std::move(document));
    report.subject = locate(report.subject, file);
    if (!subject.plugin.empty())
        report.subject.plugin = subject.plugin;
    if (!subject.spec.empty())
        report.subject.spec = subject.spec;

    if (test)
        std::erase_if(report.tests, [this](const TestReport& other) { return other.test.name != *test; });
    for (TestReport& each : report.tests)
        if (std::erase_if(each.failures, lacksSteps) > 0)
            Console().note("Leaving out a failure of " + inQuotes(each.test.name) + " that was stopped before its " +
                           "steps were recorded; its seed finds it again");
    const std::size_t count = failureCount(report);
    const std::string ofTest = test ? " of a test named " + inQuotes(*test) : "";
    if (count == 0)
        throw Error(file.string() + ": it holds no failure" + ofTest);
    if (failure) {
        if (*failure > count)
            throw Error(file.string() + ": it holds only " + counted(count, "failure") + ofTest);
        std::size_t number = 0;
        for (TestReport& each : report.tests)
            std::erase_if(each.failures, [&](const Failure&) { return ++number != *failure; });
    }
    std::erase_if(report.tests, [](const TestReport& each) { return each.failures.empty(); });
    return report;
}

Report Selection::readToRun(const Settings& settings, Console& console) const
{
    // This comes before the file is read, because a pipe can be read only once.
    restartIfNeeded(subject.plugin, settings);
    Report report = read();
    const std::filesystem::path& plugin = report.subject.plugin;
    if (!subject.plugin.empty())
        return report;
    if (plugin.empty())
        throw Error(file.string() + ": it names no plugin; give one with --plugin");
    if (std::error_code error; !std::filesystem::exists(plugin, error))
        throw Error(file.string() + ": its plugin, " + plugin.string() + ", is not there; give one with --plugin");
    restartIfNeeded(plugin, settings, file == "-" ? "/dev/stdin" : file);
    console.note("Loading the plugin " + plugin.string() + ", which the file names");
    return report;
}

void noteOmissions(const Report& report, const std::vector<TestInfo>& tests, Console& console)
{
    std::vector<std::string> omitted;
    const auto look = [&](const std::vector<std::string>& names, const Fields& given, const std::string& place) {
        for (const std::string& name : names)
            if (!findField(given, name))
                omitted.push_back(name + place);
    };
    for (const TestReport& test : report.tests) {
        const auto info = std::ranges::find(tests, test.test.name, &TestInfo::name);
        if (info == tests.end())
            continue;
        for (const Failure& failure : test.failures) {
            const Case& input = failure.shrunk.input;
            look(info->givens, input.start, " at the start");
            for (std::size_t i = 0; i < input.steps.size(); ++i)
                if (const CommandInfo* command = findCommand(*info, input.steps[i].command))
                    look(command->arguments, input.steps[i].args, " in step " + std::to_string(i + 1));
        }
    }
    if (!omitted.empty())
        console.note("Left out of the file, so given the simplest value: " + listed(std::move(omitted)));
}

std::size_t failureCount(const Report& report)
{
    std::size_t count = 0;
    for (const TestReport& test : report.tests)
        count += test.failures.size();
    return count;
}

} // namespace whittle::cli
