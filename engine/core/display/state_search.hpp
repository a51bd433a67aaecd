#pragma once

#include "core/display/entry_path.hpp"
#include "core/trace.hpp"

namespace whittle::engine {

/// Returns the entries of `state` whose name, key or value contains `text`, in order, and `most` of them at most.
/// The case of ASCII letters is ignored.
std::vector<EntryPath> findInState(const Value& state, std::string_view text, const RefNames& names, std::size_t most);

/// Counts the values in `state`, but stops at `most`. It tells cheaply whether a state is large.
std::size_t countValues(const Value& state, std::size_t most);

} // namespace whittle::engine
