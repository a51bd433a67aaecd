#pragma once

#include "spec/tree.hpp"

namespace whittle::engine::spec {

struct Type {
    TypeKind kind = TypeKind::Unknown;
    /// Of an Object.
    std::string name{};
    /// Of a List or Optional.
    std::shared_ptr<const Type> element{};
    /// What the C++ type of an Int can hold.
    std::int64_t min = INT64_MIN;
    std::int64_t max = INT64_MAX;
};

/// "int", "list of Track".
std::string typeText(const Type& type);

/// The values are those of WHITTLE_BINDING_* in spec_abi.h.
enum class Role : std::uint8_t { Create, Copy, Equal, Get, Set, Method, Function };

struct Signature {
    Role role = Role::Function;
    /// The type that it belongs to; empty for a Function.
    std::string owner;
    std::string name;
    /// The object itself comes first.
    std::vector<Type> parameters;
    Type result;
};

/// What a plugin offers a spec. It holds no code, so it can leave the worker.
struct Catalog {
    Names types;
    std::vector<Signature> signatures;

    bool hasType(std::string_view name) const;
    const Signature* find(Role role, std::string_view owner, std::string_view name = {}) const;
    Names namesOf(Role role, std::string_view owner) const;
};

std::string catalogJson(const Catalog& catalog);
Catalog parseCatalogJson(std::string_view json);

} // namespace whittle::engine::spec
