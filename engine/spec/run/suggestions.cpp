#include "core/display/text.hpp"
#include "core/display/wording.hpp"
#include "spec/run/verify.hpp"

#include <algorithm>

namespace whittle::engine::spec {

namespace {

/// Each try starts a worker, so only the first parts of a large counterexample are tried.
constexpr std::size_t maxParts = 32;
constexpr Seconds timeLimit{5};

/// One number, string or list length in the inputs.
struct InputPart {
    /// A name such as "list.tracks[0].title".
    std::string name;
    /// The indices that lead to this part, starting from the record of all inputs.
    std::vector<std::size_t> path;
    /// Other values that its generator can make.
    std::vector<Value> alternatives{};
    /// Text such as "minimum, 1". It is empty if the value is not at a bound.
    std::string bound{};
};

std::string boundText(bool atMin, bool atMax, const std::string& rest)
{
    if (atMin == atMax)
        return {};
    return (atMin ? "minimum" : "maximum") + rest;
}

std::string lengthBound(const Generator& generator, std::int64_t length)
{
    return boundText(length == generator.min, length == generator.max, " length, " + std::to_string(length));
}

void findAlternatives(InputPart& part, const Generator& generator, const Value& value)
{
    const auto text = [](std::int64_t length, char c) {
        return Value::string(std::string(static_cast<std::size_t>(length), c));
    };
    switch (generator.kind) {
    case Generator::Kind::Bool:
        part.alternatives = {Value::boolean(!value.asBool())};
        break;
    case Generator::Kind::Int:
        part.alternatives = {Value::integer(generator.min), Value::integer((Wide{generator.min} + generator.max) / 2),
                             Value::integer(generator.max)};
        part.bound = boundText(value == part.alternatives[0], value == part.alternatives[2], ", " + valueText(value));
        break;
    case Generator::Kind::Float:
        part.alternatives = {Value::real(generator.low), Value::real(generator.low / 2 + generator.high / 2),
                             Value::real(generator.high)};
        part.bound = boundText(value == part.alternatives[0], value == part.alternatives[2], ", " + valueText(value));
        break;
    case Generator::Kind::String:
        part.alternatives = {text(generator.min, 'y'), text(std::min(generator.max, generator.min + 8), 'z')};
        part.bound = lengthBound(generator, std::ssize(value.text()));
        break;
    case Generator::Kind::Uuid:
        part.alternatives = {Value::string("fedcba98-7654-4321-b0fe-dcba98765432")};
        break;
    case Generator::Kind::Email:
        part.alternatives = {Value::string("someone@example.org")};
        break;
    case Generator::Kind::List: {
        std::vector<Value> items(value.items().begin(), value.items().end());
        part.bound = lengthBound(generator, std::ssize(items));
        if (std::ssize(items) > generator.min)
            part.alternatives.push_back(Value::list({items.begin(), items.end() - 1}));
        if (!items.empty() && std::ssize(items) < generator.max) {
            items.push_back(items.back());
            part.alternatives.push_back(Value::list(std::move(items)));
        }
        break;
    }
    default:
        break;
    }
    std::erase(part.alternatives, value);
}

void collectParts(const Spec& spec, const Generator& generator, const Value& value, InputPart part,
                  std::vector<InputPart>& parts)
{
    const auto child = [&](std::size_t index, const std::string& suffix) {
        InputPart inner{part.name + suffix, part.path};
        inner.path.push_back(index);
        return inner;
    };
    if (parts.size() >= maxParts || value.kind() == Value::Kind::Null)
        return;
    if (generator.kind == Generator::Kind::Reference)
        return collectParts(spec, spec.generators.at(generator.name), value, part, parts);
    if (generator.kind == Generator::Kind::Filtered || generator.kind == Generator::Kind::Optional)
        return collectParts(spec, generator.parts[0], value, part, parts);
    if (generator.kind == Generator::Kind::Record) {
        for (std::size_t i = 0; i < value.names().size(); ++i) {
            const auto field = std::ranges::find(generator.fields, value.names()[i], &Named::name);
            if (field != generator.fields.end())
                collectParts(spec, generator.parts[static_cast<std::size_t>(field - generator.fields.begin())],
                             value.items()[i], child(i, "." + field->name), parts);
        }
        return;
    }
    findAlternatives(parts.emplace_back(part), generator, value);
    for (std::size_t i = 0; generator.kind == Generator::Kind::List && i < value.items().size(); ++i)
        collectParts(spec, generator.parts[0], value.items()[i], child(i, "[" + std::to_string(i) + "]"), parts);
}

Value replaced(const Value& whole, std::span<const std::size_t> path, const Value& part)
{
    if (path.empty())
        return part;
    std::vector<Value> items(whole.items().begin(), whole.items().end());
    items[path[0]] = replaced(items[path[0]], path.subspan(1), part);
    return whole.withItems(std::move(items));
}

enum class Matters : std::uint8_t { Untried, No, Yes };

Matters tryAlternatives(const InputPart& part, const std::string& test, const Case& input, const Campaign& campaign,
                        const std::stop_token& stop)
{
    Matters matters = Matters::Untried;
    for (const Value& other : part.alternatives) {
        Case changed = input;
        Value& given = changed.start[part.path[0]].value;
        given = replaced(given, std::span(part.path).subspan(1), other);
        const Trace trace = campaign.replay(test, changed, stop);
        if (stop.stop_requested())
            return Matters::Untried;
        if (trace.passed())
            return Matters::Yes;
        if (trace.violation)
            matters = Matters::No;
    }
    return matters;
}

void addSentence(Names& sentences, const std::string& start, Names parts, const std::string& end)
{
    if (!parts.empty())
        sentences.push_back(start + listed(std::move(parts)) + end);
}

} // namespace

std::string suggest(const Spec& spec, const Property& property, const Failure& failure, const Campaign& campaign,
                    const std::stop_token& stop)
{
    if (failure.recurrence.flaky())
        return "The same inputs do not fail every time, so look for state that outlives an example, or for a race.";
    const Case& input = failure.shrunk.input;
    std::vector<InputPart> parts;
    for (std::size_t i = 0; i < std::min(input.start.size(), property.variables.size()); ++i)
        collectParts(spec, property.variables[i].generator, input.start[i].value, {input.start[i].name, {i}}, parts);

    const auto deadline = std::chrono::steady_clock::now() + timeLimit;
    std::array<Names, 3> names;
    Names bounds;
    for (const InputPart& part : parts) {
        const bool inTime =
            failure.violation.kind != ViolationKind::Timeout && std::chrono::steady_clock::now() < deadline;
        const Matters matters = inTime ? tryAlternatives(part, property.id, input, campaign, stop) : Matters::Untried;
        names.at(static_cast<std::size_t>(matters)).push_back(part.name);
        // Shrinking moves every irrelevant value to a bound, so the bound of such a value is not worth a mention.
        if (matters != Matters::No && !part.bound.empty())
            bounds.push_back(part.name + " (" + part.bound + ")");
    }
    Names sentences;
    addSentence(sentences, "Look at ", names[static_cast<std::size_t>(Matters::Yes)],
                ": the property holds with another value there.");
    addSentence(sentences, "Every other value tried also fails for ", names[static_cast<std::size_t>(Matters::No)],
                ".");
    addSentence(sentences, "At a bound: ", bounds, ".");
    if (sentences.empty())
        return input.start.empty() ? "It fails with no inputs at all." : "No other inputs were tried.";
    return joined(sentences, " ");
}

} // namespace whittle::engine::spec
