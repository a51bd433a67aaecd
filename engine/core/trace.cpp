#include "core/trace.hpp"

#include <algorithm>
#include <cctype>

namespace whittle::engine {

namespace {

/// Reduces `name` to the start of a C++ identifier.
/// The stem never ends in a digit, so appending a number cannot make it clash with another stem.
std::string identifierStem(const std::string& name)
{
    std::string stem;
    for (const char letter : name) {
        const auto byte = static_cast<unsigned char>(letter);
        if (byte < 0x80 && (std::isalpha(byte) != 0 || (letter == '_' && !stem.empty())))
            stem += letter;
    }
    return stem.empty() ? "result" : stem;
}

} // namespace

bool needsReading(const Frame& frame, Reading reading)
{
    const bool lacksMembers = (frame.model || frame.sut) && !frame.modelMembers && !frame.sutMembers;
    return reading != Reading::None && (frame.unread || (reading == Reading::Members && lacksMembers));
}

bool needsReading(const Trace& trace, Reading reading)
{
    return std::ranges::any_of(trace.frames, [&](const Frame& frame) { return needsReading(frame, reading); });
}

unsigned branchCount(const Case& input)
{
    unsigned count = 0;
    for (const Step& step : input.steps)
        count = std::max<unsigned>(count, step.thread);
    return count;
}

RefNames nameReferences(const Trace& trace)
{
    std::map<StepId, std::string> stems;
    std::map<StepId, const std::string*> commands;
    for (const Step& step : trace.input.steps) {
        commands.emplace(step.id, &step.command);
        for (const Field& argument : step.args)
            for (const StepId maker : referencesIn(argument.value))
                stems.emplace(maker, argument.name);
    }
    // Results of one command share a stem, so one that only the model holds is named like its siblings.
    std::map<std::string, std::string> stemOfCommand;
    for (const auto& [maker, stem] : stems)
        if (const auto command = commands.find(maker); command != commands.end())
            stemOfCommand.emplace(*command->second, identifierStem(stem));
    for (const Frame& frame : trace.frames)
        if (frame.model)
            for (const StepId maker : referencesIn(*frame.model))
                stems.emplace(maker, std::string());

    RefNames names;
    std::map<std::string, int> counts;
    for (const Step& step : trace.input.steps) {
        if (!stems.contains(step.id))
            continue;
        const std::string& stem = stemOfCommand.emplace(step.command, identifierStem(step.command)).first->second;
        names.emplace(step.id, stem + std::to_string(++counts[stem]));
    }
    return names;
}

Fields shownArguments(const Trace& trace, std::size_t number)
{
    Fields arguments = number == 0 ? trace.input.start : trace.input.steps.at(number - 1).args;
    if (number < trace.frames.size())
        for (Field& argument : arguments)
            if (const Value* shown = findField(trace.frames[number].shown, argument.name))
                argument.value = *shown;
    return arguments;
}

std::set<StepId> usedResults(const Case& input)
{
    std::set<StepId> makers;
    for (const Step& step : input.steps)
        for (const Field& argument : step.args)
            for (const StepId maker : referencesIn(argument.value))
                makers.insert(maker);
    return makers;
}

} // namespace whittle::engine
