#include "embed/results.hpp"

#include "core/display/wording.hpp"
#include "core/error.hpp"
#include "export/terminal.hpp"

#include <ostream>

namespace whittle {

namespace engine {
namespace {

constexpr std::size_t longestResultText = 100'000;

std::vector<std::pair<std::string, std::string>> argumentTexts(const Trace& trace, std::size_t number,
                                                               const RefNames& names)
{
    std::vector<std::pair<std::string, std::string>> texts;
    for (const Field& field : shownArguments(trace, number))
        texts.emplace_back(field.name, valueText(field.value, names, longestResultText));
    return texts;
}

std::vector<Result::Step> resultSteps(const Trace& trace)
{
    const RefNames names = nameReferences(trace);
    std::vector<Result::Step> steps;
    for (std::size_t number = 1; number <= trace.input.steps.size(); ++number)
        steps.push_back({trace.input.steps[number - 1].command, argumentTexts(trace, number, names),
                         stepText(trace, number, names)});
    return steps;
}

} // namespace

void addFinalStates(Result& result, const Trace& trace)
{
    const RefNames names = nameReferences(trace);
    for (const Frame& frame : trace.frames) {
        result.finalModel = frame.model ? valueText(*frame.model, names, longestResultText) : result.finalModel;
        result.finalSut = frame.sut ? valueText(*frame.sut, names, longestResultText) : result.finalSut;
    }
    if (trace.finalSut)
        result.finalSut = valueText(*trace.finalSut, names, longestResultText);
}

void addFailure(Result& result, const Violation& violation, const Trace& shrunk, const Trace& original)
{
    result.kind = nameOf(violation.kind);
    result.where = violation.where;
    result.message = violation.message;
    result.file = violation.place.file;
    result.line = violation.place.line;
    result.start = argumentTexts(shrunk, 0, nameReferences(shrunk));
    result.shrunk = resultSteps(shrunk);
    result.original = resultSteps(original);
}

Result resultOrError(const std::function<void(Result&)>& fill)
{
    Result result;
    try {
        fill(result);
    } catch (const Error& error) {
        result.error = error.what();
        result.text = statusText(Status::Error, Colour::Off) + ' ' + result.error + '\n';
    }
    return result;
}

} // namespace engine

std::ostream& operator<<(std::ostream& stream, const Result& result)
{
    return stream << result.text;
}

} // namespace whittle
