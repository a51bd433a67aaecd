#pragma once

#include "spec/tree.hpp"

namespace whittle::engine::spec {

/// The type of a value, as a plugin declares it or as the checker infers it.
struct Type {
    TypeKind kind = TypeKind::Unknown;
    /// The name of an Object type.
    std::string name{};
    /// The element type of a List or Optional.
    std::shared_ptr<const Type> element{};
    /// The range that the C++ type behind an Int can hold.
    std::int64_t min = INT64_MIN;
    std::int64_t max = INT64_MAX;
};

/// Returns text such as "int" or "list of Track".
std::string typeText(const Type& type);

/// The values are those of WHITTLE_BINDING_* in spec_abi.h.
enum class Role : std::uint8_t { Create, Copy, Equal, Get, Set, Method, Function };

/// Describes one constructor, accessor, method or function that a plugin registers.
struct Signature {
    Role role = Role::Function;
    /// The type that this member belongs to. It is empty for a Function.
    std::string owner;
    std::string name;
    /// For a member, the first parameter is the object itself.
    std::vector<Type> parameters;
    Type result;
};

/// Lists the types and functions that a plugin offers to a spec. The checker looks names up in it.
/// It holds no code, so a worker can send it to a process that never loads the plugin.
struct Catalog {
    Names types;
    std::vector<Signature> signatures;

    bool hasType(std::string_view name) const;
    /// Returns null if there is no such signature.
    const Signature* find(Role role, std::string_view owner, std::string_view name = {}) const;
    Names namesOf(Role role, std::string_view owner) const;
};

/// These convert a catalog to and from the form in which a worker sends it.
std::string catalogJson(const Catalog& catalog);
Catalog parseCatalogJson(std::string_view json);

} // namespace whittle::engine::spec
