#include "export/observations.hpp"

#include "core/display/text.hpp"
#include "core/error.hpp"
#include "export/result_text.hpp"
#include "files/json.hpp"

namespace whittle::engine {

namespace {

/// Returns a value that is always written as a JSON string. Invalid UTF-8 would otherwise become an object.
Value text(const std::string& bytes)
{
    return Value::string(isValidUtf8(bytes) ? bytes : printable(bytes));
}

std::pair<std::string, std::string> statusAndReason(const Trace& trace)
{
    if (trace.violation)
        return {"failed", verdictText(*trace.violation)};
    if (trace.refusal)
        return {"gave_up", trace.refusal->message};
    if (trace.undecided())
        return {"gave_up", "the linearizability check ran out of budget"};
    return {"passed", ""};
}

std::string representation(const Trace& trace)
{
    const RefNames names = nameReferences(trace);
    std::vector<std::string> lines;
    for (std::size_t number = trace.input.start.empty() ? 1 : 0; number <= trace.input.steps.size(); ++number)
        lines.push_back(threadPrefix(trace.input, number) + outcomeText(trace, number, names));
    return joined(lines, "\n");
}

/// The viewer charts a number as a histogram, and a string as a category.
Value features(const TestInfo& test, const Trace& trace)
{
    std::map<std::string, Wide> counts;
    for (const CommandInfo& command : test.commands)
        counts[printable(command.name)] = 0;
    for (const Step& step : trace.input.steps)
        ++counts[printable(step.command)];
    std::map<std::string, bool> labels;
    for (const LabelInfo& label : test.labels)
        labels[printable(label.name)] = false;
    for (const Frame& frame : trace.frames)
        for (const std::string& label : frame.labels)
            labels[printable(label)] = true;

    Fields fields{{"steps", Value::integer(trace.input.steps.size())}};
    for (const auto& [name, count] : counts)
        fields.push_back({"command " + name, Value::integer(count)});
    for (const auto& [name, held] : labels)
        fields.push_back({"label " + name, text(held ? "yes" : "no")});
    return Value::record(std::move(fields));
}

} // namespace

ObservationLog::ObservationLog(std::filesystem::path file)
    : file_(std::move(file)), stream_(file_), start_(std::chrono::system_clock::now().time_since_epoch())
{
    check();
}

void ObservationLog::check() const
{
    if (!stream_)
        throw Error(file_.string() + ": cannot write the observations: " + std::generic_category().message(errno));
}

void ObservationLog::addLine(const TestReport& test, Fields fields)
{
    fields.push_back({"property", text(test.test.name)});
    fields.push_back({"run_start", Value::real(start_.count())});
    // Flush whole lines, because a viewer rejects a file that a killed run left with half a line.
    stream_ << jsonText(Value::record(std::move(fields)), Layout::OneLine) + '\n' << std::flush;
}

void ObservationLog::addCase(const TestReport& test, std::uint64_t run, const Trace& trace, Seconds time,
                             const std::string& origin)
{
    const auto [status, reason] = statusAndReason(trace);
    addLine(test, {{"type", text("test_case")},
                   {"status", text(status)},
                   {"status_reason", text(reason)},
                   {"representation", text(representation(trace))},
                   {"arguments", Value::record(shownArguments(trace, 0))},
                   {"how_generated", text(origin)},
                   {"features", features(test.test, trace)},
                   {"coverage", Value()},
                   {"timing", Value::record({{"execute:test", Value::real(time.count())}})},
                   {"metadata", Value::record({{"seed", text(test.parameters.seed)}, {"run", Value::integer(run)}})}});
}

void ObservationLog::addAlert(const TestReport& test, const std::string& title, const std::string& content)
{
    addLine(test, {{"type", text("alert")}, {"title", text(title)}, {"content", text(content)}});
}

void ObservationLog::addRun(const TestReport& test, std::uint64_t run, const Trace& trace, Seconds time)
{
    addCase(test, run, trace, time, "during generate phase");
}

void ObservationLog::finish(const Report& report)
{
    for (const TestReport& test : report.tests) {
        for (const Failure& failure : test.failures) {
            Trace shrunk = failure.shrunk;
            shrunk.violation = failure.violation;
            addCase(test, failure.run, shrunk, Seconds(0), "minimal failing example");
        }
        for (const std::string& warning : test.warnings)
            addAlert(test, "Warning", warning);
        if (!test.error.empty())
            addAlert(test, "The test could not run", test.error);
    }
    check();
}

} // namespace whittle::engine
