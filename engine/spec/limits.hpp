#pragma once

#include <cstddef>
#include <cstdint>

/// The limits and defaults that docs/spec.md states.
namespace whittle::engine::limits {

constexpr std::size_t specBytes = std::size_t{4} << 20U;
constexpr std::size_t specNesting = 64;
/// What aliases add to a file: one for each node and one for each byte of its text.
constexpr std::size_t aliasExpansion = std::size_t{4} << 20U;
/// Of one property, filter or generator expression.
constexpr std::size_t snippetBytes = std::size_t{64} << 10U;
constexpr std::size_t expressionHeight = 64;
constexpr std::size_t generatorNesting = 32;
/// The elements and characters in one value, drawn or computed.
constexpr std::size_t valueSize = 4'000'000;

} // namespace whittle::engine::limits

namespace whittle::engine::spec::defaults {

constexpr std::int64_t examples = 1'000;
/// How far an open end of a range lies from zero, or from the other end.
constexpr std::int64_t intReach = INT32_MAX;
constexpr double floatReach = 1e9;
constexpr std::int64_t stringReach = 32;
constexpr std::int64_t listReach = 20;

} // namespace whittle::engine::spec::defaults
