#include "spec/run/bindings.hpp"

#include "core/error.hpp"
#include "core/text.hpp"
#include "spec/read/parser.hpp"

#include <algorithm>

namespace whittle::engine::spec {

namespace {

static_assert(static_cast<int>(TypeKind::Object) == WHITTLE_SHAPE_OBJECT &&
              static_cast<int>(Role::Function) == WHITTLE_BINDING_FUNCTION);

std::string textOf(WhittleText text)
{
    return text.size == 0 ? std::string() : std::string(text.data, text.size);
}

void checkName(const std::string& name)
{
    if (!isName(name))
        throw Error("the plugin registers " + cited(name) +
                    ", which a spec cannot name: use letters, digits and \"_\"");
}

/// What one call hands back. It only collects, since nothing may be thrown through the plugin.
struct Returned {
    struct Cell {
        WhittleCell plain;
        std::string text;
    };
    std::vector<Cell> cells;
    Halt halt;
};

} // namespace

/// Reads a result's cells back into a value.
class Bindings::Results {
public:
    Results(const Bindings& bindings, std::vector<Returned::Cell>& cells) : bindings_(bindings), cells_(cells) {}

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
    std::vector<Returned::Cell>& cells_;
    std::size_t next_ = 0;
};

Object::~Object()
{
    type_.table->destroy(pointer_);
}

const WhittleBinding* BoundType::find(Role role, std::string_view member) const
{
    const BindingsByName& named = members.at(static_cast<std::size_t>(role));
    const auto found = named.find(member);
    return found == named.end() ? nullptr : found->second;
}

Bindings::Bindings(const WhittleSuite& suite)
{
    constexpr std::string_view key = WHITTLE_BINDINGS_NAME;
    const auto* table = static_cast<const WhittleBindings*>(
        suite.extension ? suite.extension(suite.self, {key.data(), key.size()}) : nullptr);
    if (!table)
        throw Error("the plugin registers nothing for a spec; it needs suite.extension<whittle::Bindings>()");
    for (const WhittleBoundType* type : std::span(table->types, table->typeCount)) {
        const std::string name = textOf(type->name);
        checkName(name);
        const auto [bound, isNew] = types_.try_emplace(type->shape, BoundType{name, type});
        if (!isNew || !typesByName_.try_emplace(name, &bound->second).second)
            throw Error("the plugin registers the type " + cited(name) + " twice");
        catalog_.types.push_back(name);
    }
    for (const WhittleBinding* binding : std::span(table->bindings, table->bindingCount))
        add(*binding);
}

void Bindings::add(const WhittleBinding& binding)
{
    const auto role = static_cast<Role>(binding.role);
    BoundType* owner = role == Role::Function ? nullptr : &types_.at(binding.owner);
    Signature signature{role, owner ? owner->name : "", textOf(binding.name), {}, typeOf(*binding.result, binding)};
    const std::string what = "the plugin registers " + cited((owner ? owner->name + "." : "") + signature.name);
    if (role >= Role::Get)
        checkName(signature.name);
    if (!owner && std::ranges::count(builtins, signature.name, &BuiltinInfo::name) > 0)
        throw Error(what + ", which is the name of a built-in function");
    if (owner && role != Role::Create && (binding.parameterCount == 0 || binding.parameters[0] != binding.owner))
        throw Error(what + ", which must take a " + owner->name + " as its first parameter");
    if ((role == Role::Get && (binding.parameterCount != 1 || signature.result.kind == TypeKind::Null)) ||
        (role == Role::Set && binding.parameterCount != 2))
        throw Error(what + " as a field, whose getter must return its value and whose setter must take it");
    if (!(owner ? owner->members.at(binding.role) : functions_).try_emplace(signature.name, &binding).second)
        throw Error(what + " twice");
    if (role == Role::Get)
        owner->fields.push_back(&binding);
    for (const WhittleShape* parameter : std::span(binding.parameters, binding.parameterCount))
        signature.parameters.push_back(typeOf(*parameter, binding));
    catalog_.signatures.push_back(std::move(signature));
}

Type Bindings::typeOf(const WhittleShape& shape, const WhittleBinding& user) const
{
    Type type{.kind = static_cast<TypeKind>(shape.kind), .min = shape.min, .max = shape.max};
    if (shape.element)
        type.element = std::make_shared<Type>(typeOf(*shape.element, user));
    if (type.kind != TypeKind::Object)
        return type;
    const auto found = types_.find(&shape);
    if (found == types_.end())
        throw Error("the plugin's " + cited(textOf(user.name)) + " takes or returns a class that it does not register");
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
    const char* what = role == Role::Method ? " has no method " : role == Role::Get ? " has no field " : " cannot set ";
    throw Halt{"TypeMismatch", kindText(owner) + what + cited(name)};
}

void Bindings::encode(const Datum& datum, const WhittleShape& shape, const WhittleBinding& user,
                      std::vector<WhittleCell>& cells) const
{
    WhittleCell& cell = cells.emplace_back();
    const auto* integer = std::get_if<std::int64_t>(&datum);
    const auto* object = std::get_if<ObjectPtr>(&datum);
    if (shape.kind == WHITTLE_SHAPE_OPTIONAL) {
        cell.integer = std::holds_alternative<std::monostate>(datum) ? 0 : 1;
        if (cell.integer != 0)
            encode(datum, *shape.element, user, cells);
    } else if (shape.kind == WHITTLE_SHAPE_BOOL && std::holds_alternative<bool>(datum)) {
        cell.integer = std::get<bool>(datum) ? 1 : 0;
    } else if (shape.kind == WHITTLE_SHAPE_INT && integer) {
        if (*integer < shape.min || *integer > shape.max)
            throw Halt{"Overflow", cited(textOf(user.name)) + " takes " + integerText(shape.min) + " to " +
                                       integerText(shape.max) + ", not " + integerText(*integer)};
        cell.integer = *integer;
    } else if (shape.kind == WHITTLE_SHAPE_FLOAT && isNumber(datum)) {
        cell.real = integer ? static_cast<double>(*integer) : std::get<double>(datum);
    } else if (shape.kind == WHITTLE_SHAPE_STRING && std::holds_alternative<std::string>(datum)) {
        cell.text = {std::get<std::string>(datum).data(), std::get<std::string>(datum).size()};
    } else if (shape.kind == WHITTLE_SHAPE_LIST && std::holds_alternative<ListPtr>(datum)) {
        cell.integer = std::ssize(std::get<ListPtr>(datum)->items);
        for (const Datum& item : std::get<ListPtr>(datum)->items)
            encode(item, *shape.element, user, cells);
    } else if (object && (*object)->type().table->shape == &shape) {
        cell.object = (*object)->pointer();
    } else {
        wrongType(cited(textOf(user.name)), typeText(typeOf(shape, user)), datum);
    }
}

Datum Bindings::call(const WhittleBinding& binding, std::span<const Datum> arguments) const
{
    if (arguments.size() != binding.parameterCount)
        throw Halt{"TypeMismatch", cited(textOf(binding.name)) + " is given the wrong number of arguments"};
    std::vector<WhittleCell> cells;
    cells.reserve(arguments.size());
    for (std::size_t i = 0; i < arguments.size(); ++i)
        encode(arguments[i], *binding.parameters[i], binding, cells);

    Returned returned;
    WhittleHost host{};
    host.size = sizeof host;
    host.self = &returned;
    host.fail = [](void* self, const WhittleFault* violation) {
        static_cast<Returned*>(self)->halt = {textOf(violation->exception), textOf(violation->message),
                                              textOf(violation->expected), textOf(violation->actual)};
    };
    const WhittleCall frame{sizeof frame, &host, cells.data(), &returned, [](void* self, const WhittleCell* cell) {
                                static_cast<Returned*>(self)->cells.push_back({*cell, textOf(cell->text)});
                            }};
    const int status = binding.call(binding.self, &frame);
    Datum result = Results(*this, returned.cells).read(*binding.result);
    if (status != WHITTLE_OK)
        throw Halt(std::move(returned.halt));
    return result;
}

void Bindings::set(const Datum& owner, std::string_view field, Datum value) const
{
    const std::array arguments{owner, std::move(value)};
    call(member(owner, Role::Set, field), arguments);
}

} // namespace whittle::engine::spec
