#pragma once

#include "spec/tree.hpp"

/// Traces each requirement to its properties and tasks. Each number is an index into the spec's own list.
namespace whittle::engine::spec {

using Indices = std::vector<std::size_t>;

/// One row of the trace. A member that is absent or empty marks a gap, such as a requirement with no property.
struct Link {
    std::optional<std::size_t> requirement;
    std::optional<std::size_t> property;
    Indices tasks;
};

/// Every requirement, property and task appears at least once, in that order.
std::vector<Link> linksOf(const Spec& spec);

/// Returns null if the property names no requirement, or names one that the spec lacks.
const Requirement* requirementOf(const Spec& spec, const Property& property);

} // namespace whittle::engine::spec
