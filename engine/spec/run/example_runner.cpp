#include "spec/run/example_runner.hpp"

#include "core/limits.hpp"

#include <whittle/sdk/storage.hpp>

#include <algorithm>
#include <bit>

namespace whittle::engine::spec {

namespace {

using detail::abiText;

void write(const Value& value, const WhittleWriter& out)
{
    using Kind = Value::Kind;
    switch (value.kind()) {
    case Kind::Null:
        return out.scalar(out.self, WHITTLE_VALUE_NULL, 0);
    case Kind::Bool:
        return out.scalar(out.self, WHITTLE_VALUE_BOOL, value.asBool() ? 1 : 0);
    case Kind::Integer:
        return out.scalar(out.self, WHITTLE_VALUE_SIGNED, static_cast<std::uint64_t>(value.asInteger()));
    case Kind::Real:
        return out.scalar(out.self, WHITTLE_VALUE_REAL, std::bit_cast<std::uint64_t>(value.asReal()));
    case Kind::String:
        return out.text(out.self, WHITTLE_VALUE_STRING, abiText(value.text()));
    case Kind::Opaque:
        return out.text(out.self, WHITTLE_VALUE_OPAQUE, abiText(value.text()));
    default:
        out.open(out.self, value.kind() == Kind::Record ? WHITTLE_VALUE_RECORD : WHITTLE_VALUE_LIST);
        for (std::size_t i = 0; i < value.items().size() && out.more(out.self) != 0; ++i) {
            if (value.kind() == Kind::Record)
                out.text(out.self, WHITTLE_VALUE_NAME, abiText(value.names()[i]));
            write(value.items()[i], out);
        }
        out.close(out.self);
    }
}

/// This is more than a writer accepts, so that the writer is the one to truncate a value and mark it as truncated.
constexpr std::size_t shownNodes = 2 * limits::stateNodes;

} // namespace

ExampleRunner::ExampleRunner(const Spec& spec, const Property& property, const Bindings& bindings,
                             const WhittleHost& host)
    : spec_(spec), property_(property), bindings_(bindings), host_(host), generator_(spec, bindings, at_),
      interpreter_(bindings, property.locals.size(), at_)
{
}

template <class Body>
int ExampleRunner::guarded(std::uint32_t phase, const Body& body)
{
    *host_.phase = phase;
    EvaluationFailure failure;
    try {
        return body();
    } catch (const EvaluationFailure& thrown) {
        failure = thrown;
    } catch (const std::bad_alloc&) {
        failure = {"std::bad_alloc", "out of memory"};
    }
    // A WhittlePlace has no column, so the position goes into the message.
    if (!failure.type.empty())
        failure.message += " (line " + std::to_string(at_.line) + ", column " + std::to_string(at_.column) + ")";
    const WhittleFault fault{.size = sizeof(WhittleFault),
                             .exception = abiText(failure.type),
                             .message = abiText(failure.message),
                             .expected = abiText(failure.expected),
                             .actual = abiText(failure.actual),
                             .place = {abiText(spec_.file.native()), at_.line}};
    host_.fail(host_.self, &fault);
    return WHITTLE_FAILED;
}

int ExampleRunner::draw()
{
    return guarded(WHITTLE_PHASE_GENERATOR, [&]() -> int {
        drawn_.clear();
        for (const Variable& variable : property_.variables) {
            std::optional<Datum> value = generator_.draw(variable.generator, *host_.draws);
            if (!value)
                return WHITTLE_BLOCKED;
            drawn_.push_back(std::move(*value));
        }
        return WHITTLE_OK;
    });
}

int ExampleRunner::start(std::uint32_t mode)
{
    running_ = mode == WHITTLE_START_WHOLE;
    return guarded(WHITTLE_PHASE_MAKE_SUT, [&]() -> int {
        for (std::size_t i = 0; running_ && i < property_.locals.size(); ++i) {
            const Slot& slot = property_.locals[i];
            at_ = property_.at;
            if (slot.origin == Slot::Origin::Drawn)
                interpreter_.slot(i) = generator_.build(property_.variables[i].generator, drawn_[i]);
            else if (slot.origin == Slot::Origin::Fresh)
                interpreter_.slot(i) = bindings_.create(slot.type);
            else
                continue;
            bound_.push_back(i);
        }
        return WHITTLE_OK;
    });
}

int ExampleRunner::execute(const WhittleStep& step)
{
    if (!running_)
        return WHITTLE_OK;
    return guarded(WHITTLE_PHASE_SUT, [&]() -> int {
        const Statement& statement = property_.statements[step.command];
        const Datum result = interpreter_.run(statement);
        if (statement.kind == Statement::Kind::Let)
            bound_.push_back(statement.slot);
        if (host_.result && !std::holds_alternative<std::monostate>(result))
            write(bindings_.toValue(result, shownNodes), *host_.result);
        return WHITTLE_OK;
    });
}

int ExampleRunner::stop()
{
    *host_.phase = WHITTLE_PHASE_DESTROY;
    bound_.clear();
    interpreter_.clear();
    return WHITTLE_OK;
}

Value ExampleRunner::variables()
{
    Fields fields;
    for (const std::size_t slot : bound_) {
        const std::string& name = property_.locals[slot].name;
        auto field = std::ranges::find(fields, name, &Field::name);
        if (field == fields.end())
            field = fields.insert(field, {name, {}});
        field->value = bindings_.toValue(interpreter_.slot(slot), shownNodes);
    }
    return Value::record(std::move(fields));
}

void ExampleRunner::show(std::uint32_t what, std::uint32_t command, const WhittleWriter& out)
{
    const std::uint32_t before = *host_.phase;
    *host_.phase = WHITTLE_PHASE_SHOW;
    if (what == WHITTLE_SHOW_SUT && running_)
        write(variables(), out);
    else if (what == WHITTLE_SHOW_DESCRIPTION)
        write(Value::string(property_.statements[command].text), out);
    *host_.phase = before;
}

} // namespace whittle::engine::spec
