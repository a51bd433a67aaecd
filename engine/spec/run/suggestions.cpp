#include "core/text.hpp"
#include "core/wording.hpp"
#include "spec/run/verify.hpp"

#include <algorithm>

namespace whittle::engine::spec {

namespace {

/// Each try starts a worker, so only the first parts of a large counterexample are tried.
constexpr std::size_t mostParts = 32;
constexpr Seconds mostTime{5};

/// One number, string or list length in the inputs.
struct Part {
    /// "list.tracks[0].title".
    std::string name;
    /// From the record of all inputs down.
    std::vector<std::size_t> path;
    /// Other values that its generator can make.
    std::vector<Value> others{};
    /// "minimum, 1", or empty when it is not at a bound.
    std::string bound{};
};

std::string boundText(bool atMin, bool atMax, const std::string& rest)
{
    return atMin == atMax ? "" : (atMin ? "minimum" : "maximum") + rest;
}

std::string lengthBound(const Generator& generator, std::int64_t length)
{
    return boundText(length == generator.min, length == generator.max, " length, " + std::to_string(length));
}

void describe(Part& part, const Generator& g, const Value& value)
{
    const auto text = [](std::int64_t length, char c) {
        return Value::string(std::string(static_cast<std::size_t>(length), c));
    };
    switch (g.kind) {
    case Generator::Kind::Bool:
        part.others = {Value::boolean(!value.asBool())};
        break;
    case Generator::Kind::Int:
        part.others = {Value::integer(g.min), Value::integer((Wide{g.min} + g.max) / 2), Value::integer(g.max)};
        part.bound = boundText(value == part.others[0], value == part.others[2], ", " + valueText(value));
        break;
    case Generator::Kind::Float:
        part.others = {Value::real(g.low), Value::real(g.low / 2 + g.high / 2), Value::real(g.high)};
        part.bound = boundText(value == part.others[0], value == part.others[2], ", " + valueText(value));
        break;
    case Generator::Kind::String:
        part.others = {text(g.min, 'y'), text(std::min(g.max, g.min + 8), 'z')};
        part.bound = lengthBound(g, std::ssize(value.text()));
        break;
    case Generator::Kind::Uuid:
        part.others = {Value::string("fedcba98-7654-4321-b0fe-dcba98765432")};
        break;
    case Generator::Kind::Email:
        part.others = {Value::string("someone@example.org")};
        break;
    case Generator::Kind::List: {
        std::vector<Value> items(value.items().begin(), value.items().end());
        part.bound = lengthBound(g, std::ssize(items));
        if (std::ssize(items) > g.min)
            part.others.push_back(Value::list({items.begin(), items.end() - 1}));
        if (!items.empty() && std::ssize(items) < g.max) {
            items.push_back(items.back());
            part.others.push_back(Value::list(std::move(items)));
        }
        break;
    }
    default:
        break;
    }
    std::erase(part.others, value);
}

void collect(const Spec& spec, const Generator& generator, const Value& value, Part part, std::vector<Part>& parts)
{
    const auto child = [&](std::size_t index, const std::string& suffix) {
        Part inner{part.name + suffix, part.path};
        inner.path.push_back(index);
        return inner;
    };
    if (parts.size() >= mostParts || value.kind() == Value::Kind::Null)
        return;
    if (generator.kind == Generator::Kind::Reference)
        return collect(spec, spec.generators.at(generator.name), value, part, parts);
    if (generator.kind == Generator::Kind::Filtered || generator.kind == Generator::Kind::Optional)
        return collect(spec, generator.parts[0], value, part, parts);
    if (generator.kind == Generator::Kind::Record) {
        for (std::size_t i = 0; i < value.names().size(); ++i) {
            const auto field = std::ranges::find(generator.fields, value.names()[i], &Named::name);
            if (field != generator.fields.end())
                collect(spec, generator.parts[static_cast<std::size_t>(field - generator.fields.begin())],
                        value.items()[i], child(i, "." + field->name), parts);
        }
        return;
    }
    describe(parts.emplace_back(part), generator, value);
    for (std::size_t i = 0; generator.kind == Generator::Kind::List && i < value.items().size(); ++i)
        collect(spec, generator.parts[0], value.items()[i], child(i, "[" + std::to_string(i) + "]"), parts);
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

Matters tryOthers(const Part& part, const std::string& test, const Case& input, const Campaign& campaign,
                  const std::stop_token& stop)
{
    Matters matters = Matters::Untried;
    for (const Value& other : part.others) {
        Case changed = input;
        Value& given = changed.start[part.path[0]].value;
        given = replaced(given, std::span(part.path).subspan(1), other);
        const Trace trace = campaign.replay(test, changed, stop);
        if (stop.stop_requested())
            return Matters::Untried;
        if (trace.passed())
            return Matters::Yes;
        matters = trace.violation ? Matters::No : matters;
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
    std::vector<Part> parts;
    for (std::size_t i = 0; i < std::min(input.start.size(), property.variables.size()); ++i)
        collect(spec, property.variables[i].generator, input.start[i].value, {input.start[i].name, {i}}, parts);

    const auto deadline = std::chrono::steady_clock::now() + mostTime;
    std::array<Names, 3> names;
    Names bounds;
    for (const Part& part : parts) {
        const bool inTime =
            failure.violation.kind != ViolationKind::Timeout && std::chrono::steady_clock::now() < deadline;
        const Matters matters = inTime ? tryOthers(part, property.id, input, campaign, stop) : Matters::Untried;
        names.at(static_cast<std::size_t>(matters)).push_back(part.name);
        // Shrinking drives whatever does not matter to a bound, which then says nothing.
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
