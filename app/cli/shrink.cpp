#include "cli/interrupt.hpp"
#include "cli/options.hpp"
#include "cli/outputs.hpp"
#include "cli/search.hpp"
#include "cli/selection.hpp"
#include "core/error.hpp"
#include "files/documents.hpp"
#include "inspect/inspector.hpp"

#include <utility>

namespace whittle::cli {

using namespace engine;

namespace {

struct ShrinkCall {
    Selection selection;
    Settings settings;
    Outputs outputs;
    std::filesystem::path output;
};

/// Replaces each failure of the test with the result of shrinking it, and keeps what the search recorded.
void shrinkFailures(TestReport& test, const Campaign& campaign, Console& console, const std::stop_token& stop)
{
    Observer observer;
    observer.onSnapshot = [&](const std::shared_ptr<const Snapshot>& snapshot) { console.progress(*snapshot); };
    test.status = Status::Passed;
    test.saved.clear();
    for (Failure& before : std::exchange(test.failures, {})) {
        Report report =
            stop.stop_requested() ? Report() : campaign.shrink(test.test.name, before.shrunk.input, observer, stop);
        if (stop.stop_requested() && failureCount(report) == 0) {
            test.failures.push_back(std::move(before));
            continue;
        }
        TestReport& result = report.tests.at(0);
        if (result.status == Status::Error) {
            test.status = Status::Error;
            test.error = result.error;
        } else if (result.failures.empty()) {
            test.warnings.emplace_back("The case does not fail, so there is nothing to shrink.");
        }
        if (test.statistics.commands.empty())
            test.test = result.test;
        test.warnings.insert(test.warnings.end(), result.warnings.begin(), result.warnings.end());
        for (Failure& after : result.failures) {
            if (!before.original.input.steps.empty() && sameFailure(before.violation, after.violation))
                after.original = before.original;
            test.failures.push_back(std::move(after));
        }
    }
    if (!test.failures.empty())
        test.status = Status::Failed;
}

Exit shrink(const ShrinkCall& call, const std::string& program)
{
    Console console({program, workerWords(call.settings)}, call.output == "-" ? stderr : call.outputs.textStream());
    Report report = call.selection.readToRun(call.settings, console);
    if (const std::size_t count = failureCount(report); count > 1 && !call.output.empty())
        throw Error("--output takes one failure, not " + std::to_string(count) + "; choose with --test or --failure");
    call.outputs.prepare({report.subject.plugin});
    prepareOutput(call.output, {report.subject.plugin});

    const Interrupt interrupt;
    const Campaign campaign = campaignOf(report.subject, call.settings);
    noteOmissions(report, campaign.list(interrupt.token()), console);
    Inspector inspector;
    for (TestReport& test : report.tests) {
        shrinkFailures(test, campaign, console, interrupt.token());
        campaign.readShrunkStates(test, inspector, interrupt.token());
        if (!call.outputs.report.empty())
            campaign.readOriginalStates(test, inspector, interrupt.token());
    }
    if (TestReport& test = report.tests.front(); !call.output.empty() && !test.failures.empty()) {
        writeOutput(call.output, replayJson(replayOf(report.subject, test, test.failures.front())));
        if (call.output != "-")
            test.failures.front().savedAs = call.output;
    }
    return call.outputs.deliver(report, console);
}

} // namespace

Subcommand shrinkSubcommand(const std::string& program)
{
    const auto call = std::make_shared<ShrinkCall>();
    std::vector<Option> options = call->selection.options();
    options.push_back(shrinkTimeOption(call->settings));
    options.push_back(jobsOption(call->settings));
    append(options, workerOptions(call->settings));
    append(options, call->outputs.options());
    options.push_back(
        {"--output", "FILE", "Write the shrunk case as a replay file, which may be FILE itself", into(call->output)});
    return {"shrink", "Shrink the failures in a report or a replay file", std::move(options),
            [call, program] { return shrink(*call, program); }};
}

} // namespace whittle::cli
