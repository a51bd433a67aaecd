#include "spec/run/draw.hpp"

#include "spec/run/interpreter.hpp"

#include <whittle/gen/numbers.hpp>
#include <whittle/gen/text.hpp>

namespace whittle::engine::spec {

std::optional<Datum> ValueGenerator::draw(const Generator& generator, const WhittleDraws& draws) const
{
    static const auto uuid = gen::uuid();
    static const auto email = gen::email();
    switch (generator.kind) {
    case Generator::Kind::Bool:
        return gen::boolean().draw(draws);
    case Generator::Kind::Int:
        return gen::integer(generator.min, generator.max).draw(draws);
    case Generator::Kind::Float:
        return gen::real(generator.low, generator.high).draw(draws);
    case Generator::Kind::String:
        return gen::string()
            .length(static_cast<std::size_t>(generator.min), static_cast<std::size_t>(generator.max))
            .draw(draws);
    case Generator::Kind::Uuid:
        return uuid.draw(draws);
    case Generator::Kind::Email:
        return email.draw(draws);
    case Generator::Kind::Reference:
        return draw(spec_.generators.at(generator.name), draws);
    case Generator::Kind::Filtered:
        return drawFiltered(generator, draws);
    default:
        return drawParts(generator, draws);
    }
}

std::optional<Datum> ValueGenerator::drawParts(const Generator& generator, const WhittleDraws& draws) const
{
    const bool isRecord = generator.kind == Generator::Kind::Record;
    auto groupKind = WHITTLE_GROUP_OPTIONAL;
    if (isRecord)
        groupKind = WHITTLE_GROUP_RECORD;
    else if (generator.kind == Generator::Kind::List)
        groupKind = WHITTLE_GROUP_LIST;
    const detail::Group group(draws, groupKind, static_cast<std::size_t>(generator.min),
                              static_cast<std::size_t>(generator.max));
    std::vector<Datum> parts;
    parts.reserve(generator.parts.size());
    while (isRecord ? parts.size() < generator.fields.size() : group.more()) {
        if (isRecord)
            draws.name(draws.self, detail::abiText(generator.fields[parts.size()].name));
        std::optional<Datum> part = draw(generator.parts[isRecord ? parts.size() : 0], draws);
        if (!part)
            return std::nullopt;
        parts.push_back(std::move(*part));
    }
    return makeList(std::move(parts));
}

std::optional<Datum> ValueGenerator::drawFiltered(const Generator& generator, const WhittleDraws& draws) const
{
    Interpreter filter(bindings_, generator.locals.size(), at_);
    for (std::uint32_t attempt = 1;; ++attempt) {
        std::optional<Datum> drawn = draw(generator.parts[0], draws);
        if (!drawn)
            return drawn;
        filter.slot(0) = build(generator.parts[0], *drawn);
        const Datum verdict = filter.evaluate(generator.filter);
        at_ = generator.filter.at;
        if (truthOf(verdict, "a filter")) {
            draws.accept(draws.self);
            return drawn;
        }
        if (draws.reject(draws.self, attempt, 1) == 0)
            return std::nullopt;
    }
}

Datum ValueGenerator::build(const Generator& generator, const Datum& drawn) const
{
    const auto* list = std::get_if<ListPtr>(&drawn);
    if (!list)
        return drawn;
    const std::vector<Datum>& parts = (*list)->items;
    switch (generator.kind) {
    case Generator::Kind::Reference:
        return build(spec_.generators.at(generator.name), drawn);
    case Generator::Kind::Filtered:
        return build(generator.parts[0], drawn);
    case Generator::Kind::Optional:
        return parts.empty() ? Datum() : build(generator.parts[0], parts[0]);
    case Generator::Kind::Record: {
        at_ = generator.at;
        Datum object = bindings_.create(generator.name);
        for (std::size_t i = 0; i < parts.size(); ++i) {
            Datum value = build(generator.parts[i], parts[i]);
            at_ = generator.fields[i].at;
            bindings_.set(object, generator.fields[i].name, std::move(value));
        }
        return object;
    }
    default: {
        std::vector<Datum> items;
        items.reserve(parts.size());
        for (const Datum& part : parts)
            items.push_back(build(generator.parts[0], part));
        return makeList(std::move(items));
    }
    }
}

} // namespace whittle::engine::spec
