#pragma once

#include "spec/catalog.hpp"
#include "spec/run/datum.hpp"

#include <whittle/spec_abi.h>

#include <deque>

namespace whittle::engine::spec {

using BindingsByName = std::map<std::string, const WhittleBinding*, std::less<>>;

/// A type that the plugin registers, with its members.
struct BoundType {
    std::string name;
    /// A copy of the plugin's struct.
    WhittleBoundType table{};
    /// Indexed by Role, then by name.
    std::array<BindingsByName, static_cast<std::size_t>(Role::Function)> members{};
    /// The getters, in the order of their registration.
    std::vector<const WhittleBinding*> fields{};

    const WhittleBinding* find(Role role, std::string_view member = {}) const;
};

/// Calls a loaded plugin's types and functions through spec_abi.h, converting between `Datum` and its cells.
/// The plugin must stay loaded while this exists, and this must outlive every `Object` that it makes.
/// Whatever goes wrong in a call, in the plugin or before it, throws EvaluationFailure.
class Bindings {
public:
    /// Throws Error if the plugin's registrations are wrong, or one of its structs is too short.
    explicit Bindings(const WhittleSuite& suite);
    Bindings(const Bindings&) = delete;
    Bindings& operator=(const Bindings&) = delete;

    const Catalog& catalog() const { return catalog_; }

    // These two require a name that the checker has found in the catalog.
    const WhittleBinding& function(std::string_view name) const { return *functions_.find(name)->second; }
    Datum create(std::string_view type) const;

    /// Returns the getter, setter or method of an object.
    static const WhittleBinding& member(const Datum& owner, Role role, std::string_view name);
    Datum call(const WhittleBinding& binding, std::span<const Datum> arguments) const;
    void set(const Datum& owner, std::string_view field, Datum value) const;

    /// Returns a copy that shares nothing mutable with the original.
    Datum copy(const Datum& datum) const;
    bool equal(const Datum& left, const Datum& right) const;
    /// Converts a datum for display. It never throws: a field that cannot be read holds the reason instead.
    Value toValue(const Datum& datum, std::size_t maxNodes) const;

private:
    class ResultReader;

    void add(const WhittleBinding& binding);
    Type typeOf(const WhittleShape& shape, const WhittleBinding& usedBy) const;
    void encode(const Datum& datum, const WhittleShape& shape, const WhittleBinding& usedBy,
                std::vector<WhittleCell>& cells) const;
    bool equal(const Datum& left, const Datum& right, std::size_t depth) const;
    Value toValue(const Datum& datum, std::size_t depth, std::size_t& budget) const;

    /// Copies of the plugin's structs. The other members point into this, and a deque keeps their addresses stable.
    std::deque<WhittleBinding> bindings_;
    std::map<const WhittleShape*, BoundType> types_;
    std::map<std::string, const BoundType*, std::less<>> typesByName_;
    BindingsByName functions_;
    Catalog catalog_;
};

} // namespace whittle::engine::spec
