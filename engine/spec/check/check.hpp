#pragma once

#include "spec/catalog.hpp"

#include <set>

namespace whittle::engine::spec {

/// Resolves names to slots, infers types and reports what cannot be right. With a catalog, it also gives each record
/// a generator for every field that the spec leaves unconstrained.
void check(Spec& spec, const Catalog* catalog, Problems& problems);

/// What the checks of generators and of expressions share.
struct Knowledge {
    /// May be null.
    const Catalog* catalog;
    Problems& problems;
    /// The types that the spec's records name, with their constrained fields.
    std::map<std::string, std::map<std::string, Type>> records{};
    /// The types of the plugin and of the spec, by their `spelling`.
    std::map<std::string, std::string> types{};
    std::set<std::string> unconfirmed{};

    /// Warns, once for each name, that only a plugin could confirm it.
    void needsPlugin(Location at, std::string_view what, std::string_view name);
};

Type listOf(Type element);

/// Resolves a filter, whose one free name is a value of type `value`.
void checkFilter(Generator& generator, const Type& value, Knowledge& knowledge);
/// `types[i]` is the type of variable i.
void checkStatements(Property& property, const std::vector<Type>& types, Knowledge& knowledge);

} // namespace whittle::engine::spec
