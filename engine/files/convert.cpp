#include "files/documents.hpp"

namespace whittle::engine {

namespace {

Value renumbered(const Value& value, std::map<StepId, StepId>& ids)
{
    // A reference to a deleted step gets an id past the last step, so that it cannot refer to another step.
    if (value.kind() == Value::Kind::Ref)
        return Value::ref(ids.emplace(value.asRef(), StepId(ids.size() + 1)).first->second);
    if (!value.isContainer())
        return value;
    std::vector<Value> items;
    for (const Value& item : value.items())
        items.push_back(renumbered(item, ids));
    return value.withItems(std::move(items));
}

Case numberedByPosition(Case input)
{
    std::map<StepId, StepId> ids;
    std::uint32_t position = 0;
    for (Step& step : input.steps) {
        ids.emplace(step.id, StepId{++position});
        step.id = StepId{position};
    }
    for (Step& step : input.steps)
        for (Field& argument : step.args)
            argument.value = renumbered(argument.value, ids);
    std::erase_if(input.schedule,
                  [&](const Switch& change) { return change.step != StepId{} && !ids.contains(change.step); });
    for (Switch& change : input.schedule)
        if (change.step != StepId{})
            change.step = ids.at(change.step);
    return input;
}

} // namespace

Replay replayOf(const Subject& subject, const TestReport& test, const Failure& failure)
{
    Violation violation = failure.violation;
    violation.stack.clear();
    // A replay file outlives the build that its addresses belong to.
    violation.origin = {};
    return {.test = test.test.name,
            .input = numberedByPosition(failure.shrunk.input),
            .subject = subject,
            .seed = test.parameters.seed,
            .violation = isRecorded(violation) ? std::optional(violation) : std::nullopt,
            .unfinished = !failure.shrinking.finished,
            .flaky = failure.recurrence.flaky()};
}

Report reportOf(const Replay& replay)
{
    Report report;
    report.subject = replay.subject;
    TestReport& test = report.tests.emplace_back();
    test.test.name = replay.test;
    test.status = Status::Failed;
    test.parameters.seed = replay.seed;
    Failure& failure = test.failures.emplace_back();
    failure.violation = replay.violation.value_or(Violation());
    failure.shrunk.input = replay.input;
    failure.shrunk.violation = replay.violation;
    failure.original = failure.shrunk;
    failure.shrinking.finished = !replay.unfinished;
    failure.recurrence.markedFlaky = replay.flaky;
    return report;
}

} // namespace whittle::engine
