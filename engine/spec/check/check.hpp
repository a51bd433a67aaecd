#pragma once

#include "spec/catalog.hpp"

#include <set>

namespace whittle::engine::spec {

/// Resolves names to slots, infers types and reports errors.
/// With a catalog, it also gives each record a generator for every field that the spec leaves unconstrained.
void check(Spec& spec, const Catalog* catalog, Problems& problems);

/// The state that the checks of generators and of expressions share.
struct CheckContext {
    /// This is null when the spec is checked without a plugin.
    const Catalog* catalog;
    Problems& problems;
    /// The types that the spec's records name, with their constrained fields.
    std::map<std::string, std::map<std::string, Type>> records{};
    /// The types of the plugin and of the spec, keyed by their `normalizedName`.
    std::map<std::string, std::string> types{};
    /// The names that `needsPlugin` has already warned about.
    std::set<std::string> unconfirmed{};

    /// Warns, once for each name, that only a plugin could confirm it.
    void needsPlugin(Location at, std::string_view what, std::string_view name);
};

Type listOf(Type element);

/// Resolves a filter, whose one free name is a value of type `value`.
void checkFilter(Generator& generator, const Type& value, CheckContext& context);
/// Resolves a property's statements. `types[i]` is the type of variable i.
void checkStatements(Property& property, const std::vector<Type>& types, CheckContext& context);

} // namespace whittle::engine::spec
