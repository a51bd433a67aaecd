#include "cli/interrupt.hpp"
#include "cli/options.hpp"
#include "cli/outputs.hpp"
#include "cli/search.hpp"
#include "cli/selection.hpp"
#include "core/display/text.hpp"
#include "core/display/wording.hpp"
#include "core/error.hpp"
#include "core/limits.hpp"
#include "export/result_text.hpp"
#include "inspect/inspector.hpp"

#include <algorithm>
#include <csignal>
#include <fstream>

namespace whittle::cli {

using namespace engine;

namespace {

struct ReplayCall {
    Selection selection;
    Settings settings;
    Trace Failure::*trace = &Failure::shrunk;
    std::optional<std::size_t> breakAt;
    std::filesystem::path keptScratch;
};

bool underDebugger()
{
    std::ifstream status("/proc/self/status");
    for (std::string word; status >> word;)
        if (word == "TracerPid:")
            return status >> word && word != "0";
    return false;
}

/// Returns where the user's code for a command starts, so that they can set a breakpoint there.
std::string placeOfCommand(const Campaign& campaign, const std::string& test, const std::string& command)
{
    for (const TestInfo& info : campaign.list())
        if (const CommandInfo* found = findCommand(info, command); found && info.name == test)
            return placeText(found->place);
    return {};
}

Trace replayToBreak(const Campaign& campaign, const std::string& test, const Trace& recorded, std::size_t number,
                    Console& console)
{
    if (number > recorded.input.steps.size())
        throw Error("--break-at " + std::to_string(number) + ": the case has " +
                    counted(recorded.input.steps.size(), "step"));
    const std::string step =
        "step " + std::to_string(number) + ", " + stepText(recorded, number, nameReferences(recorded));
    const std::string place = placeOfCommand(campaign, test, recorded.input.steps[number - 1].command);
    return campaign.replayPausing(test, recorded.input, number, [&] {
        if (!underDebugger()) {
            console.note("No debugger is attached, so " + step + ", runs without stopping. To stop there, put " +
                         "'gdb -ex run --args' before this command.");
            return;
        }
        console.note("Stopped before " + step + '.' +
                     (place.empty() ? "" : " Its code is at " + place + ": set a breakpoint and continue."));
        std::raise(SIGTRAP);
    });
}

/// `readStates` is called once the verdict and the steps have been printed.
Exit show(const std::string& test, const Failure& recorded, Trace trace, Console& console,
          const std::function<void(Trace&)>& readStates = {})
{
    Exit exit = Exit::Passed;
    Status status = Status::Passed;
    if (trace.violation) {
        exit = Exit::Failed;
        status = Status::Failed;
    } else if (trace.refusal || trace.undecided()) {
        exit = Exit::WrongInput;
        status = Status::Error;
    }
    const std::string opening = traceOpeningText(trace, console.colour());
    console.print(statusText(status, console.colour()) + ' ' + printable(test) + '\n' + opening);
    if (readStates)
        readStates(trace);
    console.print(traceText(trace, console.colour()).substr(opening.size()));
    if (trace.violation && isHang(*trace.violation))
        console.print(stepTimeoutAdvice);
    if (trace.refusal)
        console.note("whittle: the case is stale or wrong: " + trace.refusal->message);
    if (!isRecorded(recorded.violation) || exit == Exit::WrongInput)
        return exit;
    if (!trace.violation)
        console.print(recorded.recurrence.flaky() ? "  It did not fail this time, but it is known to be flaky.\n"
                                                  : "  The recorded failure is fixed.\n");
    else if (trace.violation->kind != recorded.violation.kind || trace.violation->where != recorded.violation.where)
        console.print("  The recorded failure was another: " + verdictText(recorded.violation) + '\n');
    return exit;
}

Exit replay(ReplayCall& call)
{
    Console console;
    if (call.breakAt)
        call.settings.isolation = Isolation::InProcess;
    const Report report = call.selection.readToRun(call.settings, console);
    if (call.breakAt) {
        if (const std::size_t count = failureCount(report); count > 1)
            console.note("Replaying the first of " + counted(count, "failure") + "; choose with --test or --failure");
        const TestReport& test = report.tests.front();
        const Failure& failure = test.failures.front();
        return show(test.test.name, failure,
                    replayToBreak(campaignOf(report.subject, call.settings), test.test.name, failure.*call.trace,
                                  *call.breakAt, console),
                    console);
    }
    const Interrupt interrupt;
    const Campaign campaign = campaignOf(report.subject, call.settings);
    const std::vector<TestInfo> tests = campaign.list(interrupt.token());
    noteOmissions(report, tests, console);
    Exit worst = Exit::Passed;
    Inspector inspector;
    for (const TestReport& test : report.tests) {
        const auto readStates = [&](Trace& trace) {
            campaign.readStates(test.test.name, trace, inspector, {}, interrupt.token());
        };
        for (const Failure& failure : test.failures) {
            Trace trace = campaign.replay(test.test.name, (failure.*call.trace).input, interrupt.token());
            if (interrupt.token().stop_requested())
                return worst == Exit::Failed ? worst : Exit::Interrupted;
            if (const auto info = std::ranges::find(tests, test.test.name, &TestInfo::name);
                info != tests.end() && trace.passed())
                if (const std::optional<std::string> reason = reasonItCannotRecur(failure.violation, *info))
                    trace.refusal = {Refusal::Kind::Stale, 0, *reason};
            if (const Exit exit = show(test.test.name, failure, std::move(trace), console, readStates);
                worst != Exit::Failed && exit != Exit::Passed)
                worst = exit;
            keepScratch(call.keptScratch, campaign, test.test.name, (failure.*call.trace).input, console,
                        interrupt.token());
        }
    }
    return worst;
}

} // namespace

Subcommand replaySubcommand()
{
    const auto call = std::make_shared<ReplayCall>();
    std::vector<Option> options = call->selection.options();
    options.push_back(
        {"--original", "", "Replay a report's steps from before shrinking", setTo(call->trace, &Failure::original)});
    options.push_back({"--break-at", "STEP", "Run in this process, and stop in the debugger before this step",
                       wholeInto(call->breakAt, std::size_t{1}, limits::steps)});
    options.push_back(keepScratchOption(call->keptScratch));
    append(options, workerOptions(call->settings));
    return {"replay", "Run the steps of a failure once, and nothing else", std::move(options),
            [call] { return replay(*call); }};
}

} // namespace whittle::cli
