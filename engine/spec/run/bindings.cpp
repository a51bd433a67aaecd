#include "spec/run/bindings.hpp"

#include "core/display/text.hpp"
#include "core/error.hpp"
#include "execute/abi_struct.hpp"
#include "spec/read/parser.hpp"

#include <algorithm>
#include <atomic>
#include <cstddef>

namespace whittle::engine::spec {

namespace {

static_assert(static_cast<int>(TypeKind::Object) == WHITTLE_SHAPE_OBJECT &&
              static_cast<int>(Role::Function) == WHITTLE_BINDING_FUNCTION);

std::string textOf(WhittleText text)
{
    return text.size == 0 ? std::string() : std::string(text.data, text.size);
}

/// Copies one of the plugin's structs. `needed` is the offset at which the last member that we use ends.
/// Throws Error if the struct is shorter than that.
template <class T>
T copyAtLeast(const T* foreign, std::size_t needed, const std::string& name)
{
    if (foreign->size < needed)
        throw Error("the plugin's " + name + " has a size of " + counted(foreign->size, "byte") +
                    ", but a spec needs " + std::to_string(needed) +
                    "; rebuild the plugin with this release's headers");
    return sizedCopy(foreign);
}

// These sizes name the last member that is needed, so they stay the same when a struct grows.
constexpr std::size_t neededSuiteSize = offsetof(WhittleSuite, extension) + sizeof(WhittleSuite::extension);
constexpr std::size_t neededTableSize = offsetof(WhittleBindings, bindingCount) + sizeof(WhittleBindings::bindingCount);
constexpr std::size_t neededTypeSize = offsetof(WhittleBoundType, destroy) + sizeof(WhittleBoundType::destroy);
constexpr std::size_t neededBindingSize = offsetof(WhittleBinding, call) + sizeof(WhittleBinding::call);

WhittleBindings bindingsTableOf(const WhittleSuite& pluginSuite)
{
    constexpr std::string_view key = WHITTLE_BINDINGS_NAME;
    const WhittleSuite suite = copyAtLeast(&pluginSuite, neededSuiteSize, "WhittleSuite");
    const void* table = suite.extension ? suite.extension(suite.self, {key.data(), key.size()}) : nullptr;
    if (!table)
        throw Error("the plugin registers nothing for a spec; it needs suite.extension<whittle::Bindings>()");
    return copyAtLeast(static_cast<const WhittleBindings*>(table), neededTableSize, "WhittleBindings");
}

void checkName(const std::string& name)
{
    if (!isName(name))
        throw Error("the plugin registers " + quotedForMessage(name) +
                    ", which a spec cannot name: use letters, digits and \"_\"");
}

/// Collects what one call hands back. It is decoded afterwards, since nothing may be thrown through the plugin.
struct CallOutput {
    struct Cell {
        WhittleCell plain;
        std::string text;
    };
    std::vector<Cell> cells;
    /// The first failure, which may be a check that the function caught, or one on another thread.
    EvaluationFailure failure;
    std::atomic<bool> failed = false;
};

} // namespace

/// Reads a result's cells back into a value.
class Bindings::ResultReader {
public:
    ResultReader(const Bindings& bindings, std::vector<CallOutput::Cell>& cells) : bindings_(bindings), cells_(cells) {}

    /// A call that threw half-way leaves too few cells; the objects among them are still freed.
    Datum read(const WhittleShape& shape)
    {
        if (next_ == cells_.size())
            return {};
        auto& [cell, text] = cells_[next_++];
        switch (shape.kind) {
        case WHITTLE_SHAPE_BOOL:
            return cell.integer != 0;
        case WHITTLE_SHAPE_INT:
            return cell.integer;
        case WHITTLE_SHAPE_FLOAT:
            return cell.real;
        case WHITTLE_SHAPE_STRING:
            return std::move(text);
        case WHITTLE_SHAPE_OPTIONAL:
            return cell.integer == 0 ? Datum() : read(*shape.element);
        case WHITTLE_SHAPE_OBJECT:
            return std::make_shared<Object>(bindings_.types_.at(&shape), cell.object);
        default: {
            std::vector<Datum> items(static_cast<std::size_t>(cell.integer));
            for (Datum& item : items)
                item = read(*shape.element);
            return makeList(std::move(items));
        }
        }
    }

private:
    const Bindings& bindings_;
    std::vector<CallOutput::Cell>& cells_;
    std::size_t next_ = 0;
};

Object::~Object()
{
    type_.table.destroy(pointer_);
}

const WhittleBinding* BoundType::find(Role role, std::string_view member) const
{
    const BindingsByName& named = members.at(static_cast<std::size_t>(role));
    const auto found = named.find(member);
    return found == named.end() ? nullptr : found->second;
}

Bindings::Bindings(const WhittleSuite& suite)
{
    const WhittleBindings table = bindingsTableOf(suite);
    for (const WhittleBoundType* foreign : std::span(table.types, table.typeCount)) {
        const WhittleBoundType type = copyAtLeast(foreign, neededTypeSize, "WhittleBoundType");
        const std::string name = textOf(type.name);
        checkName(name);
        const auto [bound, isNew] = types_.try_emplace(type.shape, BoundType{.name = name, .table = type});
        if (!isNew || !typesByName_.try_emplace(name, &bound->second).second)
            throw Error("the plugin registers the type " + quotedForMessage(name) + " twice");
        catalog_.types.push_back(name);
    }
    for (const WhittleBinding* foreign : std::span(table.bindings, table.bindingCount)) {
        bindings_.push_back(copyAtLeast(foreign, neededBindingSize, "WhittleBinding"));
        add(bindings_.back());
    }
}

void Bindings::add(const WhittleBinding& binding)
{
    const auto role = static_cast<Role>(binding.role);
    BoundType* owner = role == Role::Function ? nullptr : &types_.at(binding.owner);
    Signature signature{.role = role,
                        .owner = owner ? owner->name : "",
                        .name = textOf(binding.name),
                        .parameters = {},
                        .result = typeOf(*binding.result, binding)};
    const std::string what =
        "the plugin registers " + quotedForMessage((owner ? owner->name + "." : "") + signature.name);
    if (role >= Role::Get)
        checkName(signature.name);
    if (!owner && std::ranges::count(builtins, signature.name, &BuiltinInfo::name) > 0)
        throw Error(what + ", which is the name of a built-in function");
    if (owner && role != Role::Create && (binding.parameterCount == 0 || binding.parameters[0] != binding.owner))
        throw Error(what + ", which must take a " + owner->name + " as its first parameter");
    if ((role == Role::Get && (binding.parameterCount != 1 || signature.result.kind == TypeKind::Null)) ||
        (role == Role::Set && binding.parameterCount != 2))
        throw Error(what + " as a field, whose getter must return its value and whose setter must take it");
    BindingsByName& siblings = owner ? owner->members.at(binding.role) : functions_;
    if (!siblings.try_emplace(signature.name, &binding).second)
        throw Error(what + " twice");
    if (role == Role::Get)
        owner->fields.push_back(&binding);
    for (const WhittleShape* parameter : std::span(binding.parameters, binding.parameterCount))
        signature.parameters.push_back(typeOf(*parameter, binding));
    catalog_.signatures.push_back(std::move(signature));
}

Type Bindings::typeOf(const WhittleShape& shape, const WhittleBinding& usedBy) const
{
    Type type{.kind = static_cast<TypeKind>(shape.kind), .min = shape.min, .max = shape.max};
    if (shape.element)
        type.element = std::make_shared<Type>(typeOf(*shape.element, usedBy));
    if (type.kind != TypeKind::Object)
        return type;
    const auto found = types_.find(&shape);
    if (found == types_.end())
        throw Error("the plugin's " + quotedForMessage(textOf(usedBy.name)) +
                    " takes or returns a class that it does not register");
    type.name = found->second.name;
    return type;
}

Datum Bindings::create(std::string_view type) const
{
    return call(*typesByName_.find(type)->second->find(Role::Create), {});
}

const WhittleBinding& Bindings::member(const Datum& owner, Role role, std::string_view name)
{
    const auto* object = std::get_if<ObjectPtr>(&owner);
    if (const WhittleBinding* binding = object ? (*object)->type().find(role, name) : nullptr)
        return *binding;
    const char* what = " cannot set ";
    if (role == Role::Method)
        what = " has no method ";
    else if (role == Role::Get)
        what = " has no field ";
    throw EvaluationFailure{"TypeMismatch", kindText(owner) + what + quotedForMessage(name)};
}

void Bindings::encode(const Datum& datum, const WhittleShape& shape, const WhittleBinding& usedBy,
                      std::vector<WhittleCell>& cells) const
{
    WhittleCell& cell = cells.emplace_back();
    const auto* integer = std::get_if<std::int64_t>(&datum);
    const auto* object = std::get_if<ObjectPtr>(&datum);
    if (shape.kind == WHITTLE_SHAPE_OPTIONAL) {
        cell.integer = std::holds_alternative<std::monostate>(datum) ? 0 : 1;
        if (cell.integer != 0)
            encode(datum, *shape.element, usedBy, cells);
    } else if (shape.kind == WHITTLE_SHAPE_BOOL && std::holds_alternative<bool>(datum)) {
        cell.integer = std::get<bool>(datum) ? 1 : 0;
    } else if (shape.kind == WHITTLE_SHAPE_INT && integer) {
        if (*integer < shape.min || *integer > shape.max)
            throw EvaluationFailure{"Overflow", quotedForMessage(textOf(usedBy.name)) + " takes " +
                                                    integerText(shape.min) + " to " + integerText(shape.max) +
                                                    ", not " + integerText(*integer)};
        cell.integer = *integer;
    } else if (shape.kind == WHITTLE_SHAPE_FLOAT && isNumber(datum)) {
        cell.real = integer ? static_cast<double>(*integer) : std::get<double>(datum);
    } else if (shape.kind == WHITTLE_SHAPE_STRING && std::holds_alternative<std::string>(datum)) {
        cell.text = {std::get<std::string>(datum).data(), std::get<std::string>(datum).size()};
    } else if (shape.kind == WHITTLE_SHAPE_LIST && std::holds_alternative<ListPtr>(datum)) {
        cell.integer = std::ssize(std::get<ListPtr>(datum)->items);
        for (const Datum& item : std::get<ListPtr>(datum)->items)
            encode(item, *shape.element, usedBy, cells);
    } else if (object && (*object)->type().table.shape == &shape) {
        cell.object = (*object)->pointer();
    } else {
        wrongType(quotedForMessage(textOf(usedBy.name)), typeText(typeOf(shape, usedBy)), datum);
    }
}

Datum Bindings::call(const WhittleBinding& binding, std::span<const Datum> arguments) const
{
    if (arguments.size() != binding.parameterCount)
        throw EvaluationFailure{"TypeMismatch",
                                quotedForMessage(textOf(binding.name)) + " is given the wrong number of arguments"};
    std::vector<WhittleCell> cells;
    cells.reserve(arguments.size());
    for (std::size_t i = 0; i < arguments.size(); ++i)
        encode(arguments[i], *binding.parameters[i], binding, cells);

    CallOutput output;
    WhittleHost host{};
    host.size = sizeof host;
    host.self = &output;
    host.fail = host.failCheck = [](void* self, const WhittleFault* foreign) {
        if (static_cast<CallOutput*>(self)->failed.exchange(true))
            return;
        const WhittleFault fault = sizedCopy(foreign);
        static_cast<CallOutput*>(self)->failure = {.type = textOf(fault.exception),
                                                   .message = textOf(fault.message),
                                                   .expected = textOf(fault.expected),
                                                   .actual = textOf(fault.actual)};
    };
    const auto put = [](void* self, const WhittleCell* cell) {
        static_cast<CallOutput*>(self)->cells.push_back({*cell, textOf(cell->text)});
    };
    const WhittleCall frame{
        .size = sizeof(WhittleCall), .host = &host, .arguments = cells.data(), .self = &output, .put = put};
    const int status = binding.call(binding.self, &frame);
    Datum result = ResultReader(*this, output.cells).read(*binding.result);
    if (status != WHITTLE_OK || output.failed)
        throw EvaluationFailure(std::move(output.failure));
    return result;
}

void Bindings::set(const Datum& owner, std::string_view field, Datum value) const
{
    const std::array arguments{owner, std::move(value)};
    call(member(owner, Role::Set, field), arguments);
}

} // namespace whittle::engine::spec
