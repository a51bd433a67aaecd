// Implements whittle/script.hpp, for a program that links the engine.
#include "campaign/campaign.hpp"
#include "core/display/text.hpp"
#include "core/error.hpp"
#include "core/limits.hpp"
#include "embed/results.hpp"
#include "export/terminal.hpp"
#include "inspect/inspector.hpp"
#include "process/crash_note.hpp"

#include <algorithm>
#include <whittle/abi.h>
#include <whittle/script.hpp>

namespace whittle {

namespace engine {
namespace {

Value valueOfLiteral(const Literal& literal)
{
    std::vector<Value> items;
    Fields fields;
    for (std::size_t i = 0; i < literal.items.size(); ++i) {
        if (i < literal.names.size())
            fields.push_back({literal.names[i], valueOfLiteral(literal.items[i])});
        else
            items.push_back(valueOfLiteral(literal.items[i]));
    }
    switch (literal.kind) {
    case Literal::Kind::Bool:
        return Value::boolean(literal.bits != 0);
    case Literal::Kind::Signed:
        return Value::integer(static_cast<std::int64_t>(literal.bits));
    case Literal::Kind::Unsigned:
        return Value::integer(literal.bits);
    case Literal::Kind::Real:
        return Value::real(literal.real);
    case Literal::Kind::Ref:
        return Value::ref(static_cast<StepId>(literal.bits));
    case Literal::Kind::String:
        return Value::string(literal.text);
    case Literal::Kind::List:
        return Value::list(std::move(items));
    case Literal::Kind::Record:
        return Value::record(std::move(fields));
    default:
        return {};
    }
}

Case caseOfScript(const Script& script)
{
    const auto fieldsOf = [](const std::vector<Literal::Named>& named) {
        Fields fields;
        for (const auto& [name, literal] : named)
            fields.push_back({name, valueOfLiteral(literal)});
        return fields;
    };
    if (script.branches > limits::threads)
        throw Error("a script has at most " + std::to_string(limits::threads) + " branches");
    Case input{.start = fieldsOf(script.givens), .steps = {}, .scheduled = script.scheduled, .schedule = {}};
    for (const Script::Step& step : script.steps)
        input.steps.push_back({static_cast<StepId>(input.steps.size() + 1), step.command, fieldsOf(step.arguments),
                               static_cast<std::uint8_t>(step.thread)});
    for (const auto& [point, branch] : script.switches)
        input.schedule.push_back({point, static_cast<std::uint8_t>(branch)});
    for (const Script::StepSwitch& change : script.stepSwitches)
        input.schedule.push_back({.point = change.point,
                                  .thread = static_cast<std::uint8_t>(change.thread),
                                  .step = StepId{change.step},
                                  .ownThread = static_cast<std::uint8_t>(change.ownThread)});
    for (const Script::StepFault& fault : script.faults) {
        const auto* name = std::ranges::find(faultKindNames, fault.kind);
        if (name == faultKindNames.end() || fault.step == 0 || fault.step > input.steps.size() || fault.call == 0)
            throw Error("the fault " + inQuotes(fault.kind) +
                        " needs a known kind, a step before it and a call from 1");
        const auto kind = static_cast<FaultKind>(name - faultKindNames.begin());
        input.steps[fault.step - 1].fault = {kind, fault.persistent && canPersist(kind), fault.call};
    }
    input.heap = static_cast<HeapLayout>(script.heap);
    return input;
}

Result runScript(const Script& script, const Campaign& campaign, const std::optional<std::string>& test)
{
    return resultOrError([&](Result& result) {
        const std::string name = test ? *test : campaign.list().at(0).name;
        Trace trace = campaign.replay(name, caseOfScript(script));
        if (trace.violation) {
            Inspector inspector;
            campaign.readStates(name, trace, inspector);
        }

        result.runs = 1;
        result.commands = std::max<std::size_t>(trace.frames.size(), 1) - 1;
        if (trace.violation)
            addFailure(result, *trace.violation, trace, trace);
        else if (trace.undecided())
            result.error = "the check of the concurrent calls ran out of budget";
        else if (trace.refusal)
            result.error = trace.refusal->message;
        addFinalStates(result, trace);
        Status status = Status::Failed;
        if (!trace.violation)
            status = result.passed() ? Status::Passed : Status::Error;
        result.text = statusText(status, Colour::Off) + '\n' + traceText(trace, Colour::Off);
    });
}

} // namespace
} // namespace engine

namespace detail {

Result checkSuite(const WhittleSuite& suite, const Script& script)
{
    const engine::CrashNote note("Whittle: the program died in .check() of a script.\n");
    return engine::runScript(script, engine::Campaign(suite, {}), std::nullopt);
}

} // namespace detail

Literal Literal::list(std::vector<Literal> elements)
{
    Literal literal;
    literal.kind = Kind::List;
    literal.items = std::move(elements);
    return literal;
}

Literal Literal::record(const std::vector<Named>& fields)
{
    Literal literal;
    literal.kind = Kind::Record;
    for (const auto& [name, value] : fields) {
        literal.names.push_back(name);
        literal.items.push_back(value);
    }
    return literal;
}

void Script::given(std::string name, Literal value)
{
    givens.emplace_back(std::move(name), std::move(value));
}

Literal Script::step(std::string command, std::vector<Literal::Named> arguments)
{
    steps.push_back({std::move(command), std::move(arguments), branches});
    Literal reference;
    reference.kind = Literal::Kind::Ref;
    reference.bits = steps.size();
    return reference;
}

void Script::fault(std::string kind, unsigned call, bool persistent)
{
    faults.push_back({.step = steps.size(), .kind = std::move(kind), .call = call, .persistent = persistent});
}

void Script::branch()
{
    ++branches;
}

void Script::schedule(std::vector<std::pair<unsigned, unsigned>> pointsAndBranches)
{
    scheduled = true;
    switches = std::move(pointsAndBranches);
}

void Script::switchAt(unsigned stepNumber, unsigned point, unsigned thread, unsigned ownThread)
{
    scheduled = true;
    stepSwitches.push_back({.step = stepNumber, .point = point, .thread = thread, .ownThread = ownThread});
}

Result Script::run(const std::string& plugin, const std::string& test) const
{
    return run(plugin, "", test);
}

Result Script::run(const std::string& plugin, const std::string& spec, const std::string& property) const
{
    engine::Settings settings;
    settings.stepTimeout = engine::Seconds{stepTimeoutSeconds};
    return engine::runScript(*this, engine::Campaign({plugin, spec}, settings), property);
}

} // namespace whittle
