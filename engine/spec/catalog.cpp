#include "spec/catalog.hpp"

#include "files/json.hpp"

#include <algorithm>

namespace whittle::engine::spec {

namespace {

// Only a worker and the program that started it exchange this form, so it is neither versioned nor readable.

Value encodeType(const Type& type)
{
    return Value::list({Value::integer(static_cast<int>(type.kind)), Value::string(type.name),
                        type.element ? encodeType(*type.element) : Value(), Value::integer(type.min),
                        Value::integer(type.max)});
}

Type decodeType(const Value& value)
{
    const auto parts = value.items();
    return {.kind = static_cast<TypeKind>(parts[0].asInteger()),
            .name = parts[1].text(),
            .element = parts[2].isContainer() ? std::make_shared<Type>(decodeType(parts[2])) : nullptr,
            .min = static_cast<std::int64_t>(parts[3].asInteger()),
            .max = static_cast<std::int64_t>(parts[4].asInteger())};
}

} // namespace

std::string typeText(const Type& type)
{
    constexpr std::array<const char*, 9> names{"unknown", "null",     "bool",      "int", "float",
                                               "string",  "list of ", "optional ", ""};
    return names.at(static_cast<std::size_t>(type.kind)) + (type.element ? typeText(*type.element) : type.name);
}

bool Catalog::hasType(std::string_view name) const
{
    return std::ranges::find(types, name) != types.end();
}

const Signature* Catalog::find(Role role, std::string_view owner, std::string_view name) const
{
    const auto found = std::ranges::find_if(
        signatures, [&](const Signature& s) { return s.role == role && s.name == name && s.owner == owner; });
    return found == signatures.end() ? nullptr : &*found;
}

Names Catalog::namesOf(Role role, std::string_view owner) const
{
    Names names;
    for (const Signature& signature : signatures) {
        if (signature.role == role && signature.owner == owner)
            names.push_back(signature.name);
    }
    return names;
}

std::string catalogJson(const Catalog& catalog)
{
    std::vector<Value> entries;
    for (const std::string& type : catalog.types)
        entries.push_back(Value::string(type));
    for (const Signature& signature : catalog.signatures) {
        std::vector<Value> parts{Value::integer(static_cast<int>(signature.role)), Value::string(signature.owner),
                                 Value::string(signature.name), encodeType(signature.result)};
        for (const Type& parameter : signature.parameters)
            parts.push_back(encodeType(parameter));
        entries.push_back(Value::list(std::move(parts)));
    }
    return jsonText(Value::list(std::move(entries)), Layout::OneLine);
}

Catalog parseCatalogJson(std::string_view json)
{
    Catalog catalog;
    const Value entries = parseJson(json);
    for (const Value& entry : entries.items()) {
        if (!entry.isContainer()) {
            catalog.types.push_back(entry.text());
            continue;
        }
        const auto parts = entry.items();
        catalog.signatures.push_back({.role = static_cast<Role>(parts[0].asInteger()),
                                      .owner = parts[1].text(),
                                      .name = parts[2].text(),
                                      .parameters = {},
                                      .result = decodeType(parts[3])});
        for (const Value& parameter : parts.subspan(4))
            catalog.signatures.back().parameters.push_back(decodeType(parameter));
    }
    return catalog;
}

} // namespace whittle::engine::spec
