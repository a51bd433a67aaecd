#include "core/text.hpp"
#include "spec/check/check.hpp"
#include "spec/identifiers.hpp"
#include "spec/limits.hpp"

#include <algorithm>
#include <unordered_map>

namespace whittle::engine::spec {

namespace {

/// What a generator can make.
struct Reach {
    Type type{};
    /// Of the largest value. A double, since nested lists multiply.
    double size = 1;
    std::size_t height = 1;
};

/// Whether every value of `made` can go into a field of type `field`. A filter may narrow a range further.
bool fits(const Type& made, const Type& field)
{
    if (made.kind == TypeKind::Unknown || (made.kind == TypeKind::Int && field.kind == TypeKind::Float))
        return true;
    if (field.kind == TypeKind::Optional && made.kind != TypeKind::Optional)
        return fits(made, *field.element);
    return made.kind == field.kind && made.name == field.name && (!made.element || fits(*made.element, *field.element));
}

class GeneratorChecker {
public:
    GeneratorChecker(Spec& spec, Knowledge& knowledge)
        : spec_(spec), knowledge_(knowledge), problems_(knowledge.problems)
    {
    }

    Reach visit(Generator& generator)
    {
        Reach reach;
        if (++depth_ <= limits::generatorNesting)
            reach = measure(generator);
        const bool tooDeep = depth_-- > limits::generatorNesting || reach.height > limits::generatorNesting;
        if (tooDeep)
            problems_.error(generator.at,
                            "generators are nested more than " + counted(limits::generatorNesting, "level") + " deep");
        else if (reach.size > static_cast<double>(limits::valueSize))
            problems_.error(generator.at, "this generator can make a value of more than " +
                                              counted(limits::valueSize, "element") + "; lower a maximum length");
        else
            return reach;
        return {};
    }

    Reach visitNamed(const std::string& name, Location usedAt)
    {
        if (const auto done = done_.find(name); done != done_.end())
            return done->second;
        if (const auto first = std::ranges::find(path_, name); first != path_.end()) {
            problems_.error(usedAt, "generators form a cycle: " +
                                        printable(joined({first, path_.end()}, " -> ") + " -> " + name));
            return {};
        }
        path_.push_back(name);
        const Reach reach = visit(spec_.generators.at(name));
        path_.pop_back();
        return done_[name] = reach;
    }

    /// Only once every record is known.
    void checkFilters()
    {
        for (const auto& [generator, type] : filters_)
            checkFilter(*generator, type, knowledge_);
    }

private:
    Reach measure(Generator& generator)
    {
        constexpr double longestAddress = 64;
        switch (generator.kind) {
        case Generator::Kind::Invalid:
            return {};
        case Generator::Kind::Bool:
            return {{TypeKind::Bool}};
        case Generator::Kind::Int:
            return {{.kind = TypeKind::Int, .min = generator.min, .max = generator.max}};
        case Generator::Kind::Float:
            return {{TypeKind::Float}};
        case Generator::Kind::String:
            return {{TypeKind::String}, static_cast<double>(generator.max)};
        case Generator::Kind::Uuid:
        case Generator::Kind::Email:
            return {{TypeKind::String}, longestAddress};
        case Generator::Kind::Reference:
            return above(visitNamed(generator.name, generator.at));
        case Generator::Kind::Record:
            return record(generator);
        default:
            break;
        }
        Reach reach = above(visit(generator.parts[0]));
        if (generator.kind == Generator::Kind::Filtered) {
            filters_.emplace_back(&generator, reach.type);
            reach.type.min = reach.type.max = 0;
        } else {
            reach.type = listOf(reach.type);
            reach.type.kind = generator.kind == Generator::Kind::List ? TypeKind::List : TypeKind::Optional;
            reach.size = std::max(reach.size, 1.0) * static_cast<double>(generator.max);
        }
        return reach;
    }

    static Reach above(Reach reach)
    {
        ++reach.height;
        return reach;
    }

    Reach record(Generator& generator)
    {
        const Catalog* catalog = knowledge_.catalog;
        const bool registered = catalog && catalog->hasType(generator.name);
        if (!catalog)
            knowledge_.needsPlugin(generator.at, "type", generator.name);
        else if (!registered)
            problems_.unknown(generator.at, "type", generator.name, catalog->types);
        else if (!catalog->find(Role::Create, generator.name))
            problems_.error(generator.at, "the plugin has no way to make a " + cited(generator.name));
        else
            complete(generator, {});

        Reach reach{{TypeKind::Object, generator.name}};
        auto& known = knowledge_.records[generator.name];
        for (std::size_t i = 0; i < generator.parts.size(); ++i) {
            const Reach part = visit(generator.parts[i]);
            reach.size += part.size;
            reach.height = std::max(reach.height, part.height + 1);
            const auto [field, isNew] = known.try_emplace(generator.fields[i].name, part.type);
            if (!isNew && typeText(field->second) != typeText(part.type))
                field->second = {};
            if (registered)
                checkField(generator.name, generator.fields[i], part.type);
        }
        return catalog && !registered ? Reach{} : reach;
    }

    void checkField(const std::string& type, const Named& field, const Type& made)
    {
        const Catalog& catalog = *knowledge_.catalog;
        const std::string what = "the field " + cited(field.name) + " of " + type;
        const Signature* setter = catalog.find(Role::Set, type, field.name);
        if (!setter && catalog.find(Role::Get, type, field.name))
            return problems_.error(field.at, what + " is read-only");
        if (!setter)
            return problems_.unknown(field.at, type + " field", field.name, catalog.namesOf(Role::Set, type));
        const Type& held = setter->parameters[1];
        if (!fits(made, held))
            problems_.error(field.at, what + " is " + typeText(held) + ", but its generator makes " + typeText(made));
        else if (made.kind == TypeKind::Int && held.kind == TypeKind::Int &&
                 (made.min < held.min || made.max > held.max))
            problems_.error(field.at, what + " holds only " + integerText(held.min) + " to " + integerText(held.max) +
                                          ", but its generator makes " + integerText(made.min) + " to " +
                                          integerText(made.max));
    }

    /// `within` holds the types being completed around this one, so that a tree's type ends in leaves.
    void complete(Generator& record, Names within) const
    {
        if (record.complete)
            return;
        record.complete = true;
        within.push_back(record.name);
        for (const Signature& setter : knowledge_.catalog->signatures) {
            if (setter.role != Role::Set || setter.owner != record.name ||
                std::ranges::find(record.fields, setter.name, &Named::name) != record.fields.end())
                continue;
            if (std::optional<Generator> part = fromType(setter.parameters[1], record.at, within)) {
                record.fields.push_back({setter.name, record.at});
                record.parts.push_back(std::move(*part));
            }
        }
    }

    std::optional<Generator> fromType(const Type& type, Location at, const Names& within) const
    {
        switch (type.kind) {
        case TypeKind::Bool:
            return Generator{.kind = Generator::Kind::Bool, .at = at};
        case TypeKind::Int:
            return Generator{.kind = Generator::Kind::Int,
                             .at = at,
                             .min = std::max(type.min, -defaults::intReach),
                             .max = std::min(type.max, defaults::intReach)};
        case TypeKind::Float:
            return Generator{
                .kind = Generator::Kind::Float, .at = at, .low = -defaults::floatReach, .high = defaults::floatReach};
        case TypeKind::String:
            return Generator{.kind = Generator::Kind::String, .at = at, .max = defaults::stringReach};
        case TypeKind::Object: {
            if (std::ranges::find(within, type.name) != within.end() ||
                !knowledge_.catalog->find(Role::Create, type.name))
                return std::nullopt;
            Generator record{.kind = Generator::Kind::Record, .at = at, .name = type.name};
            complete(record, within);
            return record;
        }
        default:
            break;
        }
        std::optional<Generator> element = fromType(*type.element, at, within);
        if (!element)
            return std::nullopt;
        const bool isList = type.kind == TypeKind::List;
        return Generator{.kind = isList ? Generator::Kind::List : Generator::Kind::Optional,
                         .at = at,
                         .max = isList ? defaults::listReach : 1,
                         .parts = {std::move(*element)}};
    }

    Spec& spec_;
    Knowledge& knowledge_;
    Problems& problems_;
    std::unordered_map<std::string, Reach> done_;
    Names path_;
    std::size_t depth_ = 0;
    std::vector<std::pair<Generator*, Type>> filters_;
};

} // namespace

void Knowledge::needsPlugin(Location at, std::string_view what, std::string_view name)
{
    const std::string thing = std::string(what) + " " + cited(name);
    if (unconfirmed.insert(thing).second)
        problems.warn(at, "only a plugin can confirm the " + thing);
}

Type listOf(Type element)
{
    std::size_t depth = 0;
    for (const Type* inner = &element; inner; inner = inner->element.get())
        ++depth;
    return {.kind = TypeKind::List,
            .element = std::make_shared<Type>(depth < limits::expressionHeight ? std::move(element) : Type{})};
}

void check(Spec& spec, const Catalog* catalog, Problems& problems)
{
    Knowledge knowledge{catalog, problems};
    GeneratorChecker generators(spec, knowledge);
    for (const auto& [name, generator] : spec.generators)
        generators.visitNamed(name, generator.at);
    std::vector<std::vector<Type>> types;
    for (Property& property : spec.properties) {
        types.emplace_back();
        for (Variable& variable : property.variables)
            types.back().push_back(generators.visit(variable.generator).type);
    }
    for (const std::string& type : catalog ? catalog->types : Names{})
        knowledge.types.try_emplace(spelling(type), type);
    for (const auto& record : knowledge.records)
        knowledge.types.try_emplace(spelling(record.first), record.first);
    generators.checkFilters();
    for (std::size_t i = 0; i < types.size(); ++i)
        checkStatements(spec.properties[i], types[i], knowledge);
}

} // namespace whittle::engine::spec
