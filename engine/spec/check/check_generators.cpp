#include "core/display/text.hpp"
#include "spec/check/check.hpp"
#include "spec/identifiers.hpp"
#include "spec/limits.hpp"

#include <algorithm>
#include <unordered_map>

namespace whittle::engine::spec {

namespace {

/// Summarises the values that a generator can make.
struct GeneratorSummary {
    Type type{};
    /// The size of the largest value. It is a double because the sizes of nested lists multiply.
    double size = 1;
    std::size_t height = 1;
};

/// Returns whether every value of type `generated` fits a field of type `field`.
/// Ranges are not compared here, since a filter may narrow them further.
bool fits(const Type& generated, const Type& field)
{
    if (generated.kind == TypeKind::Unknown || (generated.kind == TypeKind::Int && field.kind == TypeKind::Float))
        return true;
    if (field.kind == TypeKind::Optional && generated.kind != TypeKind::Optional)
        return fits(generated, *field.element);
    return generated.kind == field.kind && generated.name == field.name &&
           (!generated.element || fits(*generated.element, *field.element));
}

class GeneratorChecker {
public:
    GeneratorChecker(Spec& spec, CheckContext& context) : spec_(spec), context_(context), problems_(context.problems) {}

    GeneratorSummary visit(Generator& generator)
    {
        GeneratorSummary summary;
        ++depth_;
        const bool withinLimit = depth_ <= limits::generatorNesting;
        if (withinLimit)
            summary = measure(generator);
        --depth_;
        if (!withinLimit || summary.height > limits::generatorNesting) {
            problems_.error(generator.at,
                            "generators are nested more than " + counted(limits::generatorNesting, "level") + " deep");
            return {};
        }
        if (summary.size > static_cast<double>(limits::valueSize)) {
            problems_.error(generator.at, "this generator can make a value of more than " +
                                              counted(limits::valueSize, "element") + "; lower a maximum length");
            return {};
        }
        return summary;
    }

    GeneratorSummary visitNamed(const std::string& name, Location usedAt)
    {
        if (const auto done = summaries_.find(name); done != summaries_.end())
            return done->second;
        if (const auto first = std::ranges::find(path_, name); first != path_.end()) {
            problems_.error(usedAt, "generators form a cycle: " +
                                        printable(joined({first, path_.end()}, " -> ") + " -> " + name));
            return {};
        }
        path_.push_back(name);
        const GeneratorSummary summary = visit(spec_.generators.at(name));
        path_.pop_back();
        summaries_[name] = summary;
        return summary;
    }

    /// Call this only after every record has been visited.
    void checkFilters()
    {
        for (const auto& [generator, type] : filters_)
            checkFilter(*generator, type, context_);
    }

private:
    GeneratorSummary measure(Generator& generator)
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
            return oneLevelHigher(visitNamed(generator.name, generator.at));
        case Generator::Kind::Record:
            return record(generator);
        default:
            break;
        }
        GeneratorSummary summary = oneLevelHigher(visit(generator.parts[0]));
        if (generator.kind == Generator::Kind::Filtered) {
            filters_.emplace_back(&generator, summary.type);
            // A filter may narrow the range, so the range must not cause an error in `checkField`.
            summary.type.min = summary.type.max = 0;
        } else {
            summary.type = listOf(summary.type);
            summary.type.kind = generator.kind == Generator::Kind::List ? TypeKind::List : TypeKind::Optional;
            summary.size = std::max(summary.size, 1.0) * static_cast<double>(generator.max);
        }
        return summary;
    }

    static GeneratorSummary oneLevelHigher(GeneratorSummary summary)
    {
        ++summary.height;
        return summary;
    }

    GeneratorSummary record(Generator& generator)
    {
        const Catalog* catalog = context_.catalog;
        const bool registered = catalog && catalog->hasType(generator.name);
        if (!catalog)
            context_.needsPlugin(generator.at, "type", generator.name);
        else if (!registered)
            problems_.unknown(generator.at, "type", generator.name, catalog->types);
        else if (!catalog->find(Role::Create, generator.name))
            problems_.error(generator.at, "the plugin has no way to make a " + quotedForMessage(generator.name));
        else
            complete(generator, {});

        GeneratorSummary summary{{TypeKind::Object, generator.name}};
        auto& known = context_.records[generator.name];
        for (std::size_t i = 0; i < generator.parts.size(); ++i) {
            const GeneratorSummary part = visit(generator.parts[i]);
            summary.size += part.size;
            summary.height = std::max(summary.height, part.height + 1);
            const auto [field, isNew] = known.try_emplace(generator.fields[i].name, part.type);
            if (!isNew && typeText(field->second) != typeText(part.type))
                field->second = {};
            if (registered)
                checkField(generator.name, generator.fields[i], part.type);
        }
        return catalog && !registered ? GeneratorSummary{} : summary;
    }

    void checkField(const std::string& type, const Named& field, const Type& generated)
    {
        const Catalog& catalog = *context_.catalog;
        const std::string what = "the field " + quotedForMessage(field.name) + " of " + type;
        const Signature* setter = catalog.find(Role::Set, type, field.name);
        if (!setter && catalog.find(Role::Get, type, field.name))
            return problems_.error(field.at, what + " is read-only");
        if (!setter)
            return problems_.unknown(field.at, type + " field", field.name, catalog.namesOf(Role::Set, type));
        const Type& fieldType = setter->parameters[1];
        if (!fits(generated, fieldType))
            problems_.error(field.at,
                            what + " is " + typeText(fieldType) + ", but its generator makes " + typeText(generated));
        else if (generated.kind == TypeKind::Int && fieldType.kind == TypeKind::Int &&
                 (generated.min < fieldType.min || generated.max > fieldType.max))
            problems_.error(field.at, what + " holds only " + integerText(fieldType.min) + " to " +
                                          integerText(fieldType.max) + ", but its generator makes " +
                                          integerText(generated.min) + " to " + integerText(generated.max));
    }

    /// Adds a generator for each settable field that the spec leaves unconstrained.
    /// `enclosing` holds the types being completed around this one, so that a recursive type ends in leaves.
    void complete(Generator& record, Names enclosing) const
    {
        if (record.complete)
            return;
        record.complete = true;
        enclosing.push_back(record.name);
        for (const Signature& setter : context_.catalog->signatures) {
            if (setter.role != Role::Set || setter.owner != record.name ||
                std::ranges::find(record.fields, setter.name, &Named::name) != record.fields.end())
                continue;
            if (std::optional<Generator> part = fromType(setter.parameters[1], record.at, enclosing)) {
                record.fields.push_back({setter.name, record.at});
                record.parts.push_back(std::move(*part));
            }
        }
    }

    std::optional<Generator> fromType(const Type& type, Location at, const Names& enclosing) const
    {
        switch (type.kind) {
        case TypeKind::Bool:
            return Generator{.kind = Generator::Kind::Bool, .at = at};
        case TypeKind::Int:
            return Generator{.kind = Generator::Kind::Int,
                             .at = at,
                             .min = std::max(type.min, -defaults::intExtent),
                             .max = std::min(type.max, defaults::intExtent)};
        case TypeKind::Float:
            return Generator{
                .kind = Generator::Kind::Float, .at = at, .low = -defaults::floatExtent, .high = defaults::floatExtent};
        case TypeKind::String:
            return Generator{.kind = Generator::Kind::String, .at = at, .max = defaults::stringExtent};
        case TypeKind::Object: {
            if (std::ranges::find(enclosing, type.name) != enclosing.end() ||
                !context_.catalog->find(Role::Create, type.name))
                return std::nullopt;
            Generator record{.kind = Generator::Kind::Record, .at = at, .name = type.name};
            complete(record, enclosing);
            return record;
        }
        default:
            break;
        }
        std::optional<Generator> element = fromType(*type.element, at, enclosing);
        if (!element)
            return std::nullopt;
        const bool isList = type.kind == TypeKind::List;
        return Generator{.kind = isList ? Generator::Kind::List : Generator::Kind::Optional,
                         .at = at,
                         .max = isList ? defaults::listExtent : 1,
                         .parts = {std::move(*element)}};
    }

    Spec& spec_;
    CheckContext& context_;
    Problems& problems_;
    std::unordered_map<std::string, GeneratorSummary> summaries_;
    /// The named generators that are being visited, which reveals a cycle.
    Names path_;
    std::size_t depth_ = 0;
    std::vector<std::pair<Generator*, Type>> filters_;
};

} // namespace

void CheckContext::needsPlugin(Location at, std::string_view what, std::string_view name)
{
    const std::string thing = std::string(what) + " " + quotedForMessage(name);
    if (unconfirmed.insert(thing).second)
        problems.warnWithoutPlugin(at, "only a plugin can confirm the " + thing);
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
    CheckContext context{catalog, problems};
    GeneratorChecker generators(spec, context);
    for (const auto& [name, generator] : spec.generators)
        generators.visitNamed(name, generator.at);
    std::vector<std::vector<Type>> types;
    for (Property& property : spec.properties) {
        types.emplace_back();
        for (Variable& variable : property.variables)
            types.back().push_back(generators.visit(variable.generator).type);
    }
    for (const std::string& type : catalog ? catalog->types : Names{})
        context.types.try_emplace(normalizedName(type), type);
    for (const auto& record : context.records)
        context.types.try_emplace(normalizedName(record.first), record.first);
    generators.checkFilters();
    for (std::size_t i = 0; i < types.size(); ++i)
        checkStatements(spec.properties[i], types[i], context);
}

} // namespace whittle::engine::spec
