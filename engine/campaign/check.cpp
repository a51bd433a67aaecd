// What check.hpp, result.hpp and script.hpp promise to a program that links the engine.
#include "campaign/campaign.hpp"
#include "core/error.hpp"
#include "core/limits.hpp"
#include "core/text.hpp"
#include "core/wording.hpp"
#include "execute/crash_note.hpp"
#include "report/terminal.hpp"

#include <algorithm>
#include <iostream>
#include <whittle/abi.h>
#include <whittle/result.hpp>
#include <whittle/script.hpp>
#include <whittle/sdk/options.hpp>

namespace whittle {
namespace engine {
namespace {

constexpr std::size_t longestResultText = 100'000;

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
    Case input{fieldsOf(script.givens), {}, script.scheduled, {}};
    for (const Script::Step& step : script.steps)
        input.steps.push_back({static_cast<StepId>(input.steps.size() + 1), step.command, fieldsOf(step.arguments),
                               static_cast<std::uint8_t>(step.thread)});
    for (const auto& [point, branch] : script.switches)
        input.schedule.push_back({point, static_cast<std::uint8_t>(branch)});
    return input;
}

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

void addFailure(Result& result, const Fault& fault, const Trace& shrunk, const Trace& original)
{
    result.kind = nameOf(fault.kind);
    result.where = fault.where;
    result.message = fault.message;
    result.file = fault.place.file;
    result.line = fault.place.line;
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

Result runScript(const Script& script, const Campaign& campaign, const std::optional<std::string>& test)
{
    return resultOrError([&](Result& result) {
        const Trace trace = campaign.replay(test ? *test : campaign.list().at(0).name, caseOfScript(script));
        const bool undecided =
            trace.linearization && trace.linearization->outcome == Linearization::Outcome::OutOfBudget;
        result.runs = 1;
        result.commands = std::max<std::size_t>(trace.frames.size(), 1) - 1;
        if (trace.fault)
            addFailure(result, *trace.fault, trace, trace);
        else if (trace.refusal || undecided)
            result.error = undecided ? "the check of the concurrent calls ran out of budget" : trace.refusal->message;
        addFinalStates(result, trace);
        const Status status = trace.fault ? Status::Failed : result.passed() ? Status::Passed : Status::Error;
        result.text = statusText(status, Colour::Off) + '\n' + traceText(trace, Colour::Off);
    });
}

} // namespace
} // namespace engine

namespace detail {

Result checkSuite(const WhittleSuite& suite, const Script& script)
{
    return engine::runScript(script, engine::Campaign(suite, {}), std::nullopt);
}

Result checkSuite(const WhittleSuite& suite, const Options& options)
{
    using namespace engine;
    Settings settings;
    if (!options.seed.text.empty())
        settings.seed = options.seed.text;
    settings.runs = options.numRuns;
    settings.minCommands = options.minCommands;
    settings.maxCommands = options.maxCommands;
    settings.defaultTime = {};
    settings.threads = options.threads;
    settings.shrinkTime = Seconds{options.shrinkSeconds};
    settings.keepGoing = options.keepGoing;
    settings.verbose = options.verbose;
    Observer observer;
    std::optional<CrashNote> note;
    observer.onSnapshot = [&](const std::shared_ptr<const Snapshot>& snapshot) {
        const TestReport& test = snapshot->report.tests.front();
        if (!note)
            note.emplace("Whittle: the program died in .check() of test " + inQuotes(test.test.name) + ", with seed " +
                         inQuotes(test.recipe.seed) + ". In a plugin, the crash would be caught and shrunk.\n");
    };
    observer.onRun = [](const TestReport&, std::uint64_t run, const Trace& trace, Seconds) {
        std::cout << "Run " << run << '\n' << traceText(trace, Colour::Off);
    };
    return resultOrError([&](Result& result) {
        const Campaign campaign(suite, settings);
        const TestReport test = campaign.run({}, observer).tests.at(0);
        result.error = test.error;
        result.seed = test.recipe.seed;
        result.runs = test.coverage.runs;
        result.commands = test.coverage.steps;
        for (std::size_t i = 0; i < test.test.commands.size(); ++i)
            result.coverage[test.test.commands[i].name] = {test.coverage.commands[i].run,
                                                           test.coverage.commands[i].blocked};
        result.labels = test.coverage.labels;
        result.warnings = test.warnings;
        result.text = testText({}, test, Colour::Off);
        if (!test.failures.empty()) {
            const Failure& failure = test.failures.front();
            addFailure(result, failure.fault, failure.shrunk, failure.original);
            addFinalStates(result, failure.shrunk);
        } else if (test.status == Status::Passed && result.runs > 0) {
            addFinalStates(result, campaign.traceRun(test.test.name, test.recipe, result.runs));
        }
    });
}

} // namespace detail

std::ostream& operator<<(std::ostream& stream, const Result& result)
{
    return stream << result.text;
}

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

void Script::branch()
{
    ++branches;
}

void Script::schedule(std::vector<std::pair<unsigned, unsigned>> pointsAndBranches)
{
    scheduled = true;
    switches = std::move(pointsAndBranches);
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
