#pragma once

#include "spec/tree.hpp"

/// From requirement to property to task. Each number is a position in the spec's own list.
namespace whittle::engine::spec {

using Indices = std::vector<std::size_t>;

/// Whatever is absent or empty is a gap.
struct Link {
    std::optional<std::size_t> requirement;
    std::optional<std::size_t> property;
    Indices tasks;
};

/// Every requirement, property and task appears at least once, in that order.
std::vector<Link> linksOf(const Spec& spec);

/// Null when it has none, or the spec lacks it.
const Requirement* requirementOf(const Spec& spec, const Property& property);

} // namespace whittle::engine::spec
