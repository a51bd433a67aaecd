#pragma once

#include "spec/catalog.hpp"
#include "spec/run/datum.hpp"

#include <whittle/spec_abi.h>

namespace whittle::engine::spec {

using BindingsByName = std::map<std::string, const WhittleBinding*, std::less<>>;

struct BoundType {
    std::string name;
    const WhittleBoundType* table = nullptr;
    /// By Role, then by name.
    std::array<BindingsByName, static_cast<std::size_t>(Role::Function)> members{};
    /// The getters, in the order of their registration.
    std::vector<const WhittleBinding*> fields{};

    const WhittleBinding* find(Role role, std::string_view member = {}) const;
};

/// A loaded plugin's types and functions. Whatever goes wrong in a call, in the plugin or before it, throws Halt.
class Bindings {
public:
    /// Throws Error when the plugin's registrations are wrong.
    explicit Bindings(const WhittleSuite& suite);

    const Catalog& catalog() const { return catalog_; }

    // The checker has made sure that these two exist.
    const WhittleBinding& function(std::string_view name) const { return *functions_.find(name)->second; }
    Datum create(std::string_view type) const;

    /// The getter, setter or method of an object.
    static const WhittleBinding& member(const Datum& owner, Role role, std::string_view name);
    Datum call(const WhittleBinding& binding, std::span<const Datum> arguments) const;
    void set(const Datum& owner, std::string_view field, Datum value) const;

    /// Shares nothing that can change with the original.
    Datum copy(const Datum& datum) const;
    bool equal(const Datum& left, const Datum& right) const;
    /// For showing. Never throws: a field that cannot be read holds the reason.
    Value toValue(const Datum& datum, std::size_t mostNodes) const;

private:
    class Results;

    void add(const WhittleBinding& binding);
    Type typeOf(const WhittleShape& shape, const WhittleBinding& user) const;
    void encode(const Datum& datum, const WhittleShape& shape, const WhittleBinding& user,
                std::vector<WhittleCell>& cells) const;
    bool equal(const Datum& left, const Datum& right, std::size_t depth) const;
    Value toValue(const Datum& datum, std::size_t depth, std::size_t& budget) const;

    std::map<const WhittleShape*, BoundType> types_;
    std::map<std::string, const BoundType*, std::less<>> typesByName_;
    BindingsByName functions_;
    Catalog catalog_;
};

} // namespace whittle::engine::spec
