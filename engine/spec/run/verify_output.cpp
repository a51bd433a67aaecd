#include "spec/run/verify_output.hpp"

#include "core/display/text.hpp"
#include "core/display/wording.hpp"
#include "export/result_text.hpp"
#include "files/json.hpp"
#include "files/schema.hpp"
#include "spec/check/requirement_links.hpp"

#include <algorithm>
#include <set>

namespace whittle::engine::spec {

namespace {

constexpr std::size_t maxInputLength = 2000;

std::string statusMark(std::optional<Status> status, Colour colour)
{
    const bool bad = status == Status::Failed || status == Status::Error;
    if (!bad && status != Status::Passed)
        return "-";
    std::string sign = bad ? "✗" : "✓";
    if (colour == Colour::Off)
        return sign;
    return (bad ? "\x1B[31m" : "\x1B[32m") + sign + "\x1B[0m";
}

std::string errorType(const Violation& violation)
{
    if (violation.kind == ViolationKind::Postcondition)
        return "assertion";
    return violation.cause.empty() ? std::string(nameOf(violation.kind)) : violation.cause;
}

std::string failureText(const Failure& failure)
{
    std::string text = failure.shrinking.finished ? "    Inputs, shrunk:\n" : "    Inputs, not fully shrunk:\n";
    for (const Field& input : failure.shrunk.input.start)
        text += "      " + printable(input.name) + " = " + valueText(input.value, {}, maxInputLength) + '\n';
    if (failure.shrunk.input.start.empty())
        text.clear();
    // The message of an exception already ends in its line and column.
    const bool hasPosition = failure.violation.kind == ViolationKind::Exception;
    return text + "    Error: " + (hasPosition ? violationText(failure.violation) : verdictText(failure.violation)) +
           '\n';
}

std::string propertyText(const Spec& spec, const Property& property, const Verification& verification,
                         const TestReport& test, Colour colour, const Invocation& invocation)
{
    std::string text = statusMark(test.status, colour) + ' ' + printable(property.id) + ' ' + printable(property.name) +
                       " (" + counted(examplesRun(test), "example") +
                       (test.status == Status::Stopped ? ", stopped)\n" : ")\n");
    for (const std::string& line : printableLines(test.error))
        text += "    " + line + '\n';
    for (const std::string& warning : test.warnings)
        text += "    Warning: " + printable(warning) + '\n';
    for (const SavedOutcome& saved : test.saved) {
        if (saved.state != SavedOutcome::State::StillFailing)
            text += "    Saved failure " + printable(saved.file.string()) +
                    (saved.state == SavedOutcome::State::Fixed ? ": fixed" : ": stale: " + printable(saved.message)) +
                    '\n';
    }
    for (const Failure& failure : test.failures) {
        text += failureText(failure);
        if (&failure == test.failures.data()) {
            if (const Requirement* requirement = requirementOf(spec, property))
                text += "    Requirement " + printable(requirement->id) + ": " + printable(requirement->text) + '\n';
            text += "    Suggestion: " + printable(verification.suggestions.at(property.id)) + '\n';
        }
        text += "    Replay: " + replayCommand(verification.report.subject, test, failure, invocation) + '\n';
    }
    return text;
}

std::string tasksText(const Spec& spec, const std::vector<Link>& links, const Verification& verification, Colour colour)
{
    if (!spec.tasks || spec.tasks->empty())
        return {};
    std::vector<std::set<std::size_t>> properties(spec.tasks->size());
    for (const Link& link : links) {
        for (const std::size_t task : link.property ? link.tasks : Indices{})
            properties[task].insert(*link.property);
    }
    std::string text = "\nTasks:\n";
    for (std::size_t i = 0; i < properties.size(); ++i) {
        Names parts;
        std::set<std::optional<Status>> statuses;
        for (const std::size_t index : properties[i]) {
            const TestReport* test = verification.resultOf(spec.properties[index]);
            const std::optional<Status> status = test ? std::optional(test->status) : std::nullopt;
            statuses.insert(status);
            parts.push_back(printable(spec.properties[index].id) + ' ' + statusMark(status, colour));
        }
        const bool failed = statuses.contains(Status::Failed) || statuses.contains(Status::Error);
        std::optional<Status> overall;
        if (failed)
            overall = Status::Failed;
        else if (statuses.size() == 1)
            overall = *statuses.begin();
        const Task& task = (*spec.tasks)[i];
        text += "  " + statusMark(overall, colour) + ' ' +
                printable(task.title.empty() ? task.id : task.id + ' ' + task.title) + ": " +
                (parts.empty() ? "no property" : joined(parts, ", ")) + '\n';
    }
    return text;
}

Value propertyJson(const Property& property, const TestReport& test, const Verification& verification)
{
    Value counterexample;
    Value error;
    Value suggestion;
    if (!test.failures.empty()) {
        const Failure& failure = test.failures.front();
        counterexample = Value::record({{"shrunk", Value::boolean(failure.shrinking.finished)},
                                        {"inputs", Value::record(failure.shrunk.input.start)}});
        error = Value::record({{"type", Value::string(errorType(failure.violation))},
                               {"message", Value::string(failure.violation.message)}});
        suggestion = Value::string(verification.suggestions.at(property.id));
    } else if (test.status == Status::Error) {
        error = Value::record({{"type", Value::string("error")}, {"message", Value::string(test.error)}});
    }
    return Value::record({{"property_id", Value::string(property.id)},
                          {"status", Value::string(schema::words<Status>.at(static_cast<std::size_t>(test.status)))},
                          {"examples_run", Value::integer(examplesRun(test))},
                          {"counterexample", counterexample},
                          {"error", error},
                          {"ears_ref", property.requirement ? Value::string(property.requirement->name) : Value()},
                          {"suggestion", suggestion},
                          {"seed", Value::string(test.parameters.seed)}});
}

} // namespace

std::string resultsText(const Spec& spec, const Verification& verification, Colour colour, const Invocation& invocation)
{
    std::string text;
    for (const Property& property : spec.properties) {
        if (const TestReport* test = verification.resultOf(property))
            text += propertyText(spec, property, verification, *test, colour, invocation);
    }
    const std::vector<Link> links = linksOf(spec);
    text += tasksText(spec, links, verification, colour);
    std::string uncovered;
    for (const Link& link : links) {
        if (link.requirement && !link.property) {
            const Requirement& requirement = spec.requirements[*link.requirement];
            uncovered += "  " + printable(requirement.id + ' ' + requirement.text) + '\n';
        }
    }
    if (!uncovered.empty())
        text += "\nRequirements with no property:\n" + uncovered;
    if (!verification.report.tests.empty())
        text += "\nSeed: " + printable(verification.report.tests.front().parameters.seed) + '\n';
    return text + tallyText(verification) + '\n';
}

std::string resultsJson(const Spec& spec, const Verification& verification)
{
    std::vector<Value> results;
    for (const Property& property : spec.properties) {
        if (const TestReport* test = verification.resultOf(property))
            results.push_back(propertyJson(property, *test, verification));
    }
    return jsonText(Value::list(std::move(results)), Layout::Indented);
}

std::string tallyText(const Verification& verification)
{
    const std::vector<TestReport>& tests = verification.report.tests;
    return "Properties: " + std::to_string(std::ranges::count(tests, Status::Passed, &TestReport::status)) + "/" +
           std::to_string(tests.size()) + " passed";
}

} // namespace whittle::engine::spec
