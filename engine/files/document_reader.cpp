#include "core/display/text.hpp"
#include "core/error.hpp"
#include "core/limits.hpp"
#include "files/documents.hpp"
#include "files/json.hpp"
#include "files/json_node.hpp"
#include "files/schema.hpp"

#include <algorithm>
#include <limits>
#include <set>

namespace whittle::engine {

namespace {

template <class T>
T read(const Node& node);

/// Reads `key` into `thing`. Leaves `thing` unchanged if the key is absent.
template <class T>
void readOptional(const Node& object, std::string_view key, T& thing)
{
    auto found = std::is_same_v<T, std::optional<Value>> ? object.findAny(key) : object.find(key);
    if constexpr (std::is_same_v<T, std::string>) {
        if (const auto exact = object.find(std::string(key) + "Bytes"); exact && exact->value().isTextual())
            found = exact;
        if (found && key == "seed" && found->value().kind() == Value::Kind::Integer) {
            thing = integerText(found->value().asInteger());
            return;
        }
    }
    if (found)
        thing = read<T>(*found);
}

template <class T>
void readRequired(const Node& object, std::string_view key, T& thing)
{
    object.at(key);
    readOptional(object, key, thing);
}

template <class T>
void readMembers(const Node& object, T& thing)
{
    std::apply([&](const auto&... member) { (readOptional(object, member.key, thing.*member.pointer), ...); },
               schema::members<T>);
}

template <class Enum>
Enum readWord(const Node& node)
{
    std::optional<Enum> found;
    if constexpr (std::is_same_v<Enum, ViolationKind>) {
        found = violationKindNamed(node.text());
    } else if constexpr (std::is_same_v<Enum, Phase>) {
        found = phaseNamed(node.text());
    } else {
        // The last match wins, so that "stopped" never reads as running.
        for (std::size_t i = 0; i < schema::words<Enum>.size(); ++i)
            if (node.text() == schema::words<Enum>[i])
                found = static_cast<Enum>(i);
    }
    if (!found)
        node.fail(inQuotes(node.text().substr(0, 80)) + " is not one of the words that may stand here");
    return *found;
}

template <class T>
T read(const Node& node)
{
    T thing{};
    if constexpr (std::is_same_v<T, Value>) {
        thing = node.value();
    } else if constexpr (std::is_same_v<T, bool>) {
        thing = node.boolean();
    } else if constexpr (std::is_integral_v<T>) {
        thing = static_cast<T>(node.integer(0, std::numeric_limits<T>::max()));
    } else if constexpr (std::is_same_v<T, StepId>) {
        thing = StepId{read<std::uint32_t>(node)};
    } else if constexpr (std::is_same_v<T, double> || std::is_same_v<T, Seconds>) {
        thing = T{node.real()};
    } else if constexpr (std::is_same_v<T, std::string> || std::is_same_v<T, std::filesystem::path>) {
        thing = node.text();
    } else if constexpr (std::is_same_v<T, HeapLayout>) {
        thing = static_cast<HeapLayout>(read<std::uint32_t>(node));
    } else if constexpr (std::is_enum_v<T>) {
        thing = readWord<T>(node);
    } else if constexpr (requires { thing.has_value(); }) {
        thing = read<typename T::value_type>(node);
    } else if constexpr (std::is_same_v<T, Fields>) {
        for (std::size_t i = 0; i < node.keys().size(); ++i)
            thing.push_back({node.keys()[i], node.valueAt(i).value()});
    } else if constexpr (requires { thing.begin()->first.c_str(); }) {
        for (std::size_t i = 0; i < node.keys().size(); ++i)
            thing.emplace(node.keys()[i], read<typename T::mapped_type>(node.valueAt(i)));
    } else if constexpr (requires { thing.second; }) {
        return {read<std::remove_const_t<typename T::first_type>>(node.item(0)),
                read<typename T::second_type>(node.item(1))};
    } else if constexpr (requires { thing.begin(); }) {
        for (std::size_t i = 0; i < node.length(); ++i)
            thing.insert(thing.end(), read<typename T::value_type>(node.item(i)));
    } else {
        readMembers(node, thing);
    }
    return thing;
}

std::size_t lengthWithin(const Node& node, std::size_t length, std::size_t limit, std::string_view noun)
{
    if (length > limit)
        node.fail(counted(length, noun) + " are past the limit of " + counted(limit, noun));
    return length;
}

Fault readFault(const Node& node)
{
    Fault fault;
    readRequired(node, "kind", fault.kind);
    readOptional(node, "persistent", fault.persistent);
    if (const auto call = node.find("call"))
        fault.call = static_cast<std::uint32_t>(call->integer(1, UINT32_MAX));
    if (fault.persistent && !canPersist(fault.kind))
        node.fail("a fault of this kind cannot be persistent");
    return fault ? fault : Fault();
}

std::vector<Step> readSteps(const Node& list)
{
    std::vector<Step> steps(lengthWithin(list, list.length(), limits::steps, "step"));
    std::set<StepId> ids;
    std::size_t faults = 0;
    for (std::size_t i = 0; i < steps.size(); ++i) {
        const Node node = list.item(i);
        readRequired(node, "command", steps[i].command);
        readOptional(node, "args", steps[i].args);
        if (const auto thread = node.find("thread"))
            steps[i].thread = static_cast<std::uint8_t>(thread->integer(0, limits::threads));
        if (const auto fault = node.find("fault")) {
            steps[i].fault = readFault(*fault);
            lengthWithin(*fault, ++faults, limits::faults, "fault");
        }
        if (const auto id = node.find("id")) {
            steps[i].id = static_cast<StepId>(id->integer(1, UINT32_MAX));
            if (!ids.insert(steps[i].id).second)
                id->fail("an earlier step has the same id");
        }
    }
    auto spare = static_cast<std::uint32_t>(steps.size());
    for (std::uint32_t i = 0; i < steps.size(); ++i) {
        if (steps[i].id != StepId{})
            continue;
        steps[i].id = StepId{i + 1};
        while (!ids.insert(steps[i].id).second)
            steps[i].id = StepId{++spare};
    }
    return steps;
}

/// Restores the declared order of arguments, which tools that sort JSON keys lose.
void orderAs(Fields& fields, const std::vector<std::string>& names)
{
    std::ranges::stable_sort(fields, {}, [&](const Field& field) { return std::ranges::find(names, field.name); });
}

/// Rejects step numbers that are out of range, because code that shows a trace uses them as indices.
void checkStepNumbers(const Node& node, const Trace& trace)
{
    const std::size_t length = trace.input.steps.size();
    std::vector<std::size_t> numbers{trace.frames.empty() ? 0 : trace.frames.size() - 1,
                                     trace.violation ? trace.violation->step : 0,
                                     trace.refusal ? trace.refusal->step : 0};
    if (trace.linearization) {
        const auto& order = trace.linearization->order;
        if (std::ranges::count(order, 0U) > 0)
            node.fail("the steps of a linearization count from 1");
        numbers.insert(numbers.end(), order.begin(), order.end());
        numbers.push_back(trace.linearization->stuck);
    }
    if (const std::size_t last = std::ranges::max(numbers); last > length)
        node.fail("it speaks of step " + std::to_string(last) + ", but the case has " + counted(length, "step"));
}

Trace readTrace(const Node& failure, const std::string& key, const TestInfo& test)
{
    Trace trace;
    std::vector<Step>& steps = trace.input.steps;
    if (const auto list = failure.find(key)) {
        steps = readSteps(*list);
        if (!std::ranges::is_sorted(steps, {}, &Step::thread))
            list->fail("the prefix must come first, and then each thread in turn");
    }
    for (Step& step : steps)
        if (const CommandInfo* command = findCommand(test, step.command))
            orderAs(step.args, command->arguments);
    if (const auto node = failure.find(key + "Trace")) {
        readMembers(*node, trace.input);
        readMembers(*node, trace);
        checkStepNumbers(*node, trace);
        const Node list = node->at("stepIds");
        const auto ids = read<std::vector<StepId>>(list);
        if (ids.size() != steps.size())
            list.fail(counted(ids.size(), "id") + " for " + counted(steps.size(), "step") +
                      ". To edit steps, export the failure as a replay file");
        for (std::size_t i = 0; i < ids.size(); ++i)
            steps[i].id = ids[i];
    }
    return trace;
}

Failure readFailure(const Node& node, const TestInfo& test)
{
    Failure failure;
    node.at("shrunk");
    failure.shrunk = readTrace(node, "shrunk", test);
    failure.original = readTrace(node, "original", test);
    readOptional(node, "start", failure.shrunk.input.start);
    orderAs(failure.shrunk.input.start, test.givens);
    orderAs(failure.original.input.start, test.givens);
    readMembers(node, failure);

    // The rest supplies defaults for a report that holds only the keys of the contract.
    const auto length = static_cast<std::uint32_t>(failure.shrunk.input.steps.size());
    readRequired(node, "kind", failure.violation.kind);
    failure.violation.phase = failure.violation.kind == ViolationKind::Invariant ? Phase::Invariant : Phase::Idle;
    failure.violation.step = length;
    readMembers(node, failure.violation);
    failure.violation.step = std::min(failure.violation.step, length);
    if (!node.find("shrunkTrace"))
        failure.shrunk.violation = failure.violation;
    if (const auto flaky = node.find("flaky"); flaky && !failure.recurrence.flaky())
        failure.recurrence.markedFlaky = flaky->boolean();
    std::erase_if(failure.roles, [length](const ArgumentRole& role) { return role.step > length; });
    return failure;
}

void readCommandStatistics(const Node& commands, TestReport& report)
{
    TestInfo& test = report.test;
    if (lengthWithin(commands, commands.keys().size(), limits::commands, "command") == 0)
        return;
    if (test.commands.empty())
        for (const std::string& name : commands.keys())
            test.commands.emplace_back().name = name;
    for (const CommandInfo& info : test.commands) {
        CommandStatistics& command = report.statistics.commands.emplace_back();
        readOptional(commands, info.name, command);
        command.next.resize(test.commands.size());
        command.inState.resize(test.labels.size());
        command.arguments.resize(info.arguments.size());
    }
}

KeptCase readKeptCase(const Node& node, const TestInfo& test)
{
    KeptCase kept;
    readMembers(node, kept);
    const std::optional<std::string> tape = bytesOfHex(node.at("tape").text());
    const std::optional<std::string> features = bytesOfHex(node.at("features").text());
    if (!tape || !features)
        node.fail("its tape and its features must be hexadecimal");
    try {
        kept.tape = *tape;
        kept.features = unpackFeatures(*features);
        if (!kept.tape.empty())
            unpackTape(kept.tape, test.commands.size());
    } catch (const Error& error) {
        node.fail(error.what());
    }
    return kept;
}

CodeCoverage readCode(const Node& node, const TestInfo& test)
{
    auto code = read<CodeCoverage>(node);
    std::ranges::sort(code, {}, &FileCoverage::file);
    for (FileCoverage& file : code) {
        std::erase_if(file.functions, [](const FunctionCoverage& function) { return function.lines.empty(); });
        for (FunctionCoverage& function : file.functions)
            for (LineCoverage& line : function.lines)
                std::erase_if(line.commands, [&](std::uint32_t command) { return command >= test.commands.size(); });
    }
    return code;
}

TestReport readTest(const Node& node)
{
    TestReport test;
    readOptional(node, "declared", test.test);
    lengthWithin(node, test.test.commands.size(), limits::commands, "command");
    readRequired(node, "name", test.test.name);
    readRequired(node, "status", test.status);
    // The first release did not record its search.
    test.parameters.search = firstSearch;
    readMembers(node, test.parameters);
    readMembers(node, test);
    readOptional(node, "runs", test.statistics.runs);
    readOptional(node, "commands", test.statistics.steps);
    if (const auto statistics = node.find("coverage")) {
        readMembers(*statistics, test.statistics);
        if (const auto commands = statistics->find("commands"))
            readCommandStatistics(*commands, test);
    }
    if (const auto code = node.find("code"))
        test.code = readCode(*code, test.test);
    if (const auto corpus = node.find("corpus"))
        for (std::size_t i = 0; i < corpus->length(); ++i)
            test.parameters.corpus.add(readKeptCase(corpus->item(i), test.test));
    if (const auto failures = node.find("failures"))
        for (std::size_t i = 0; i < failures->length(); ++i)
            test.failures.push_back(readFailure(failures->item(i), test.test));
    return test;
}

Report readReport(const Node& root)
{
    Report report;
    readMembers(root, report.subject);
    readMembers(root, report);
    if (report.shard.index == 0 || report.shard.index > report.shard.count)
        root.at("shard").fail("the index must be from 1 to the count");
    const Node tests = root.at("tests");
    for (std::size_t i = 0; i < tests.length(); ++i)
        report.tests.push_back(readTest(tests.item(i)));
    return report;
}

Replay readReplay(const Node& root)
{
    Replay replay;
    readRequired(root, "test", replay.test);
    readMembers(root, replay.subject);
    readMembers(root, replay);
    readMembers(root, replay.input);
    replay.input.steps = readSteps(root.at("steps"));
    std::ranges::stable_sort(replay.input.steps, {}, &Step::thread);
    replay.input.scheduled |= !replay.input.schedule.empty();
    // Steps may have been deleted by hand since it failed.
    if (replay.violation)
        replay.violation->step =
            std::min(replay.violation->step, static_cast<std::uint32_t>(replay.input.steps.size()));
    return replay;
}

} // namespace

Document parseDocument(std::string_view json)
{
    if (json.find_first_not_of(" \t\r\n") == std::string_view::npos)
        throw Error("the file is empty");
    const Value value = parseJson(json);
    const Value* format = value.field("format");
    if (!format || (format->text() != schema::reportFormat && format->text() != schema::replayFormat))
        throw Error(R"(not a report or a replay file: "format" must be "whittle-report" or "whittle-replay")");
    const Node root(value);
    if (const Wide version = root.at("version").integer(1, INT64_MAX); version > schema::version)
        throw Error("version " + integerText(version) + " of the format comes from a newer Whittle; this one reads " +
                    "up to version " + integerText(schema::version));
    if (format->text() == schema::reportFormat)
        return readReport(root);
    return readReplay(root);
}

Document readDocument(const std::filesystem::path& file)
{
    const std::string text = readTextFile(file, limits::fileBytes);
    try {
        return parseDocument(text);
    } catch (const Error& error) {
        throw Error(printable(file.string()) + ": " + error.what());
    }
}

} // namespace whittle::engine
