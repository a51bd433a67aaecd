#include "execute/step_source.hpp"

#include "core/display/text.hpp"

#include <algorithm>

namespace whittle::engine {

namespace {

std::string obstacleToFault(const TestInfo& test, const CommandInfo& command, const Step& step)
{
    if (!step.fault)
        return {};
    if (!test.faultObstacle.empty())
        return test.faultObstacle;
    if (step.thread != 0)
        return "it is in a branch";
    if (!includes(faultsOf(command, FaultGroups::All), step.fault.kind))
        return "the command gets no faults of this kind. It can ask for them with .faults()";
    return {};
}

} // namespace

bool StoredStepSource::advance(std::uint8_t thread)
{
    if (waiting_[thread].empty() || refusal)
        return false;
    current_ = waiting_[thread].back();
    waiting_[thread].pop_back();
    return true;
}

bool StoredStepSource::probeTestCode()
{
    const TestInfo& test = instance_.info();
    if (instance_.modelOnly())
        return true;
    for (std::uint32_t label = 0; label < test.labels.size(); ++label)
        if (test.labels[label].ofStates && instance_.inState(label) == Prepared::Failed)
            return false;
    for (std::uint32_t command = 0; command < test.commands.size() && !waiting_[0].empty(); ++command)
        if (test.commands[command].varyingWeight && !instance_.weigh(command))
            return false;
    return true;
}

Prepared TapeStepSource::next(std::uint8_t thread)
{
    if (thread == 0 && !probeTestCode())
        return Prepared::Failed;
    while (advance(thread)) {
        const TapeStep& step = tape_.steps[current_];
        const Prepared prepared = instance_.prepare(step.id, step.command, thread, choices_.reading(step.choices));
        if (prepared != Prepared::Blocked) {
            instance_.planFault(step.fault);
            return prepared;
        }
        blocked.push_back(step.command);
    }
    return Prepared::Blocked;
}

Prepared CaseStepSource::drawStart()
{
    return read(0, input_.start, instance_.info().givens,
                [&](const WhittleDraws& draws) { return instance_.drawStart(draws); });
}

Prepared CaseStepSource::next(std::uint8_t thread)
{
    if (thread == 0 && !probeTestCode())
        return Prepared::Failed;
    if (!advance(thread))
        return Prepared::Blocked;
    const Step& step = input_.steps[current_];
    const std::vector<CommandInfo>& commands = instance_.info().commands;
    const auto command = std::ranges::find(commands, step.command, &CommandInfo::name);
    if (command == commands.end())
        return refuse(Refusal::Kind::Stale, current_ + 1, "the test has no command of this name");
    if (const std::string obstacle = obstacleToFault(instance_.info(), *command, step); !obstacle.empty())
        return refuse(Refusal::Kind::Stale, current_ + 1, "its fault cannot be injected: " + obstacle);
    instance_.planFault(step.fault);
    return read(current_ + 1, step.args, command->arguments, [&](const WhittleDraws& draws) {
        return instance_.prepare(step.id, static_cast<std::uint32_t>(command - commands.begin()), thread, draws);
    });
}

void CaseStepSource::rejectStep(std::uint8_t, std::string_view reason)
{
    refuse(Refusal::Kind::Blocked, current_ + 1, std::string(reason));
}

template <class Draw>
Prepared CaseStepSource::read(std::size_t number, const Fields& values, const std::vector<std::string>& names,
                              Draw draw)
{
    for (const Field& value : values)
        if (std::ranges::find(names, value.name) == names.end())
            return refuse(Refusal::Kind::Stale, number,
                          "it has no argument " + inQuotes(value.name) +
                              (names.empty() ? "" : "; it takes " + printable(joined(names, ", "))));
    std::vector<const Value*> arguments;
    arguments.reserve(names.size());
    for (const std::string& name : names)
        arguments.push_back(findField(values, name));

    const WhittleDraws& draws = choices_.reading(std::move(arguments));
    std::optional<ValueChoiceSource::Mismatch> firstMismatch;
    do {
        const Prepared prepared = draw(draws);
        if (!choices_.mismatch() && prepared != Prepared::Blocked)
            return prepared;
        // A value that did not fit was replaced by a placeholder, so any violation that followed is not the case's.
        instance_.withdrawViolation();
        if (prepared != Prepared::Blocked && number > 0)
            instance_.journal().dropStep();
        if (!firstMismatch)
            firstMismatch = choices_.mismatch();
    } while (choices_.guessAgain());

    if (firstMismatch && firstMismatch->argument < names.size())
        return refuse(firstMismatch->kind, number,
                      "argument " + inQuotes(names[firstMismatch->argument]) + ": " + firstMismatch->reason);
    return refuse(Refusal::Kind::Blocked, number,
                  names.empty() ? "its precondition is false"
                                : "its precondition is false, or there is nothing to pick");
}

Prepared CaseStepSource::refuse(Refusal::Kind kind, std::size_t number, const std::string& reason)
{
    const std::string subject =
        number == 0 ? "the start"
                    : "step " + std::to_string(number) + ", " + inQuotes(input_.steps[number - 1].command);
    refusal = {kind, static_cast<std::uint32_t>(number), subject + ": " + reason};
    return Prepared::Blocked;
}

} // namespace whittle::engine
