#include "core/display/text.hpp"
#include "core/limits.hpp"
#include "files/documents.hpp"
#include "files/json.hpp"
#include "files/schema.hpp"

#include <set>

namespace whittle::engine {

namespace {

template <class T>
Value toValue(const T& thing);

template <class T>
void put(Fields& out, std::string_view key, const T& thing)
{
    // Other programs expect a string under keys such as "message".
    // So text that is not UTF-8 is written in printable form, with its exact bytes under a second key.
    if constexpr (std::is_same_v<T, std::string>) {
        if (!isValidUtf8(thing)) {
            out.push_back({std::string(key), Value::string(printable(thing))});
            out.push_back({std::string(key) + "Bytes", Value::string(thing)});
            return;
        }
    }
    out.push_back({std::string(key), toValue(thing)});
}

template <class T>
void putMembers(Fields& out, const T& thing)
{
    static const T defaults{};
    const auto putOne = [&](const auto& member) {
        if (member.written == schema::Written::Always || thing.*member.pointer != defaults.*member.pointer)
            put(out, member.key, thing.*member.pointer);
    };
    std::apply([&](const auto&... member) { (putOne(member), ...); }, schema::members<T>);
}

template <class T>
Value toValue(const T& thing)
{
    if constexpr (std::is_same_v<T, Value>) {
        return thing;
    } else if constexpr (std::is_same_v<T, bool>) {
        return Value::boolean(thing);
    } else if constexpr (std::is_integral_v<T> || std::is_same_v<T, StepId>) {
        return Value::integer(static_cast<Wide>(thing));
    } else if constexpr (std::is_same_v<T, double>) {
        return Value::real(thing);
    } else if constexpr (std::is_same_v<T, Seconds>) {
        return Value::real(thing.count());
    } else if constexpr (std::is_constructible_v<std::string, T>) {
        return Value::string(std::string(thing));
    } else if constexpr (std::is_same_v<T, ViolationKind> || std::is_same_v<T, Phase>) {
        return toValue(nameOf(thing));
    } else if constexpr (std::is_same_v<T, HeapLayout>) {
        return toValue(static_cast<std::uint32_t>(thing));
    } else if constexpr (std::is_enum_v<T>) {
        return toValue(schema::words<T>.at(static_cast<std::size_t>(thing)));
    } else if constexpr (std::is_same_v<T, Fields>) {
        return Value::record(thing);
    } else if constexpr (requires { thing.has_value(); }) {
        return thing ? toValue(*thing) : Value();
    } else if constexpr (requires { thing.begin()->first.c_str(); }) {
        Fields fields;
        for (const auto& [name, item] : thing)
            fields.push_back({name, toValue(item)});
        return Value::record(std::move(fields));
    } else if constexpr (requires { thing.second; }) {
        return Value::list({toValue(thing.first), toValue(thing.second)});
    } else if constexpr (requires { thing.begin(); }) {
        std::vector<Value> items;
        items.reserve(thing.size());
        for (const auto& item : thing)
            items.push_back(toValue(item));
        return Value::list(std::move(items));
    } else {
        Fields fields;
        putMembers(fields, thing);
        return Value::record(std::move(fields));
    }
}

/// Says which steps are written with an id. A step whose result another step uses always is.
/// A report needs no others, because it lists all ids elsewhere.
/// In a replay file an id defaults to the step's position, so any other id is written too.
enum class Ids : std::uint8_t { OfMakers, UnlessPosition };

Value stepsValue(const Case& input, Ids ids)
{
    const std::set<StepId> makers = usedResults(input);
    std::vector<Value> steps;
    for (const Step& step : input.steps) {
        Fields out;
        put(out, "command", step.command);
        put(out, "args", step.args);
        if (makers.contains(step.id) || (ids == Ids::UnlessPosition && step.id != StepId(steps.size() + 1)))
            put(out, "id", step.id);
        if (step.thread != 0)
            put(out, "thread", step.thread);
        if (step.fault)
            put(out, "fault", step.fault);
        steps.push_back(Value::record(std::move(out)));
    }
    return Value::list(std::move(steps));
}

Value traceValue(const Trace& trace)
{
    std::vector<StepId> ids;
    ids.reserve(trace.input.steps.size());
    for (const Step& step : trace.input.steps)
        ids.push_back(step.id);
    Fields out;
    put(out, "stepIds", ids);
    putMembers(out, trace.input);
    putMembers(out, trace);
    return Value::record(std::move(out));
}

Value failureValue(const Failure& failure)
{
    Fields out;
    putMembers(out, failure.violation);
    put(out, "flaky", failure.recurrence.flaky());
    put(out, "start", failure.shrunk.input.start);
    put(out, "shrunk", stepsValue(failure.shrunk.input, Ids::OfMakers));
    put(out, "original", stepsValue(failure.original.input, Ids::OfMakers));
    putMembers(out, failure);
    put(out, "shrunkTrace", traceValue(failure.shrunk));
    put(out, "originalTrace", traceValue(failure.original));
    return Value::record(std::move(out));
}

Value statisticsValue(const TestInfo& test, const RunStatistics& statistics)
{
    Fields commands;
    for (std::size_t i = 0; i < std::min(test.commands.size(), statistics.commands.size()); ++i)
        put(commands, test.commands[i].name, statistics.commands[i]);
    Fields out;
    put(out, "commands", commands);
    putMembers(out, statistics);
    return Value::record(std::move(out));
}

Value keptCaseValue(const KeptCase& kept)
{
    Fields out;
    putMembers(out, kept);
    put(out, "tape", hexOf(kept.tape));
    put(out, "features", hexOf(packFeatures(kept.features)));
    return Value::record(std::move(out));
}

Value testValue(const TestReport& test)
{
    std::vector<Value> failures;
    failures.reserve(test.failures.size());
    for (const Failure& failure : test.failures)
        failures.push_back(failureValue(failure));
    Fields out;
    put(out, "name", test.test.name);
    put(out, "status", test.status);
    putMembers(out, test.parameters);
    put(out, "runs", test.statistics.runs);
    put(out, "commands", test.statistics.steps);
    putMembers(out, test);
    put(out, "failures", failures);
    put(out, "coverage", statisticsValue(test.test, test.statistics));
    put(out, "declared", test.test);
    if (!test.code.empty())
        put(out, "code", test.code);
    std::vector<Value> corpus;
    corpus.reserve(test.parameters.corpus.cases.size());
    for (const auto& kept : test.parameters.corpus.cases)
        corpus.push_back(keptCaseValue(*kept));
    if (!corpus.empty())
        put(out, "corpus", corpus);
    return Value::record(std::move(out));
}

int versionFor(const Case& input)
{
    const bool isOld = std::ranges::all_of(input.schedule, &Switch::isAtMark) && !hasFaults(input);
    return isOld ? schema::firstVersion : schema::version;
}

int versionFor(const Report& report)
{
    int version = schema::firstVersion;
    for (const TestReport& test : report.tests)
        for (const Failure& failure : test.failures)
            version = std::max({version, versionFor(failure.shrunk.input), versionFor(failure.original.input)});
    return version;
}

Fields heading(std::string_view format, int version)
{
    return {{"format", toValue(format)}, {"version", toValue(version)}};
}

Value reportValue(const Report& report)
{
    std::vector<Value> tests;
    tests.reserve(report.tests.size());
    for (const TestReport& test : report.tests)
        tests.push_back(testValue(test));
    Fields out = heading(schema::reportFormat, versionFor(report));
    putMembers(out, report.subject);
    putMembers(out, report);
    put(out, "tests", tests);
    return Value::record(std::move(out));
}

/// Returns an upper bound on the number of values that a reader will count, including those in tags.
std::size_t mostValuesIn(const Value& value)
{
    const bool plain = value.kind() <= Value::Kind::Integer || value.kind() == Value::Kind::List;
    std::size_t count = plain && value.extent() == Value::Extent::Whole ? 1 : 4;
    for (const Value& item : value.items())
        count += mostValuesIn(item) + (plain ? 0 : 2);
    return count;
}

std::optional<std::string> textWithinLimits(const Report& report)
{
    const Value value = reportValue(report);
    if (mostValuesIn(value) > limits::fileValues)
        return std::nullopt;
    std::string text = jsonText(value, Layout::Indented);
    return text.size() <= limits::fileBytes ? std::optional(std::move(text)) : std::nullopt;
}

} // namespace

std::string reportJson(const Report& report)
{
    if (auto text = textWithinLimits(report))
        return std::move(*text);
    // A report that is too large to read back would lose its failures, so drop the frames instead.
    Report smaller = report;
    for (TestReport& test : smaller.tests) {
        for (Failure& failure : test.failures)
            failure.original.frames.clear();
        if (!test.failures.empty())
            test.warnings.emplace_back("States were left out to keep the report within the limits of a file. "
                                       "Replay a failure to see them.");
    }
    if (auto text = textWithinLimits(smaller))
        return std::move(*text);
    for (TestReport& test : smaller.tests)
        for (Failure& failure : test.failures)
            failure.shrunk.frames.clear();
    return jsonText(reportValue(smaller), Layout::Indented);
}

std::string replayJson(const Replay& replay)
{
    Fields out = heading(schema::replayFormat, versionFor(replay.input));
    put(out, "test", replay.test);
    putMembers(out, replay.subject);
    putMembers(out, replay);
    putMembers(out, replay.input);
    put(out, "steps", stepsValue(replay.input, Ids::UnlessPosition));
    return jsonText(Value::record(std::move(out)), Layout::Indented);
}

} // namespace whittle::engine
