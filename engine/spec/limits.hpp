#pragma once

#include <cstddef>
#include <cstdint>

/// The limits and defaults that docs/spec.md states.
namespace whittle::engine::limits {

constexpr std::size_t specBytes = std::size_t{4} << 20U;
constexpr std::size_t specNesting = 64;
/// The most that YAML aliases may add to a file. Each node counts as one, and so does each byte of its text.
constexpr std::size_t aliasExpansion = std::size_t{4} << 20U;
/// The longest text of one property, filter or generator expression.
constexpr std::size_t snippetBytes = std::size_t{64} << 10U;
constexpr std::size_t expressionHeight = 64;
constexpr std::size_t generatorNesting = 32;
/// The most elements and characters in one value, whether it is drawn or computed.
constexpr std::size_t valueSize = 4'000'000;

} // namespace whittle::engine::limits

namespace whittle::engine::spec::defaults {

constexpr std::int64_t examples = 1'000;
/// When a spec leaves one end of a range open, that end lies this far from zero, or from the other end.
constexpr std::int64_t intExtent = INT32_MAX;
constexpr double floatExtent = 1e9;
constexpr std::int64_t stringExtent = 32;
constexpr std::int64_t listExtent = 20;

} // namespace whittle::engine::spec::defaults
