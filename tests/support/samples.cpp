#include "support/samples.hpp"

#include "core/error.hpp"

#include <array>
#include <bit>
#include <cmath>

namespace whittle::testing {

using namespace engine;
using Kind = Value::Kind;

namespace {

std::string randomBytes(std::mt19937& random)
{
    using namespace std::string_literals;
    const std::array parts{"a"s,  "$ref"s, "$"s,   "\0"s, "\xFF"s, "\xC3\xA9"s, "\xF0\x9F\x98\x80"s, "\xED\xA0\x80"s,
                           "\""s, "\\"s,   "\r\n"s};
    std::string bytes;
    for (auto count = random() % 3; count > 0; --count)
        bytes += parts[random() % parts.size()];
    return bytes;
}

Trace sampleTrace(const std::string& name, const Violation& violation)
{
    Trace trace;
    trace.input = {{{"level", Value::integer(90)}},
                   {{StepId{7}, "open", {}, 0},
                    {StepId{9}, name, {{"to", Value::ref(StepId{7})}, {name, Value::string(name)}}, 1},
                    {StepId{2}, "open", {}, 2}},
                   true,
                   {{3, 2}}};
    const Value model = Value::container(Kind::Map, {Value::ref(StepId{7}), Value::string(name)});
    const Value sut = Value::record({{name, Value::textual(Kind::Symbol, name)}, {"ratio", Value::real(NAN)}});
    trace.frames.push_back({{{"level", Value::real(0.5)}}, "", {}, Value::list({}), sut, {}, {}, "", 0, 0});
    trace.frames.push_back(
        {{}, "", Value::integer(UINT64_MAX), model, sut, {{name, Verdict::Passed}}, {name}, name + '\n', 0, 0});
    trace.frames.push_back({{}, "", Value(), model, {}, {{"postcondition", Verdict::Failed}}, {}, "", 1, 3});
    trace.frames.push_back({{}, name, Value::string(name), {}, {}, {{name, Verdict::NotRun}}, {}, "", 2, 4});
    trace.violation = violation;
    trace.linearization = {Linearization::Outcome::NotLinearizable, {3}, 2, {name}};
    trace.finalSut = Value::container(Kind::Set, {Value::integer(INT64_MIN)}, Value::Extent::Truncated);
    return trace;
}

TestInfo sampleTest(const std::string& name)
{
    return {name,
            {"level"},
            {{name, {"to", name}, 2.5, true, true, true, false, true, false, {name, 12}, name},
             {"open", {}, 1, false, true, false, true, false, false, {}, ""}},
            {{name, name}},
            {{name, true, 0.25}},
            true,
            true,
            true,
            true,
            true,
            true,
            true,
            name,
            500,
            1,
            40,
            name,
            name,
            name};
}

} // namespace

Value randomValue(std::mt19937& random, unsigned depth)
{
    const auto kind =
        static_cast<Kind>(random() % (static_cast<unsigned>(depth == 0 ? Kind::Opaque : Kind::Record) + 1));
    const auto extent = random() % 6 == 0 ? Value::Extent::Truncated : Value::Extent::Whole;
    const std::uint64_t bits = random() << 32U | random();
    if (kind == Kind::Null || kind == Kind::Bool)
        return kind == Kind::Null ? Value() : Value::boolean(bits % 2 == 0);
    if (kind == Kind::Integer)
        return Value::integer(
            std::array<Wide, 5>{0, INT64_MIN, UINT64_MAX, bits, static_cast<std::int64_t>(bits)}[random() % 5]);
    if (kind == Kind::Real)
        return Value::real(std::array<double, 8>{1, -0.0, NAN, INFINITY, -INFINITY, 1e21, 5e-324,
                                                 std::bit_cast<double>(bits)}[random() % 8]);
    if (kind == Kind::Ref)
        return Value::ref(static_cast<StepId>(bits));
    if (kind < Kind::List)
        return Value::textual(kind, randomBytes(random), extent);
    std::vector<Value> items;
    Fields fields;
    for (auto count = random() % 5; count > 0; --count)
        fields.push_back({randomBytes(random), items.emplace_back(randomValue(random, depth - 1))});
    return kind == Kind::Record ? Value::record(fields, extent) : Value::container(kind, items, extent);
}

Report fullReport(const std::string& name)
{
    const Violation violation{
        ViolationKind::NotLinearizable, Phase::Postcondition, name, name, name, name, name, {name, 58}, 2,
        {{name, {name, 3}, name, 4096}}};
    Failure failure{violation,
                    sampleTrace(name, violation),
                    sampleTrace(name, violation),
                    3,
                    {true, 66, 200066, 90, {{0, 4}, {8, 3}}},
                    {10, 4, 2, true},
                    {{2, name, true}},
                    {name},
                    ".whittle/" + name,
                    {}};
    failure.original.input.start = {{"level", Value::integer(17)}};
    failure.original.input.steps.push_back({StepId{11}, "open", {}, 2});
    failure.original.refusal = {Refusal::Kind::Stale, 4, name};

    TestReport test;
    test.test = sampleTest(name);
    test.status = Status::Failed;
    test.error = name;
    test.parameters = {name, 1, 40, 2, {{name, 0.5}}, firstSearch};
    test.runsAsked = 500;
    test.statistics = {3, 140, {}, {{0, 1}, {40, 2}}, {{name, 2}}, 1, 2, 3, {5, 4000000000}};
    test.statistics.commands = {{80, 5, {30, 50}, {7}, 9, 8, {{}, {{{1.5, name}, 4}}}, 20, 3000},
                                {60, 0, {0, 60}, {0}, 0, 0, {}, 0, 0}};
    test.seconds = Seconds(0.0004);
    test.warnings = {name};
    test.failures = {failure};
    test.saved = {{name, SavedOutcome::State::Stale, name}};
    return {{"plugin " + name, "spec " + name}, {2, 3}, true, {test}};
}

std::string errorOf(const std::function<void()>& action)
{
    try {
        action();
    } catch (const Error& error) {
        return error.what();
    }
    return {};
}

} // namespace whittle::testing
