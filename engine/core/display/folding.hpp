#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace whittle::engine {

/// What folding needs to know of one entry of a container.
struct FoldEntry {
    /// The step changed it, or model and SUT differ in it.
    bool marked = false;
    /// It has the same value as the entry before it.
    bool repeats = false;
};

/// Consecutive entries that take one row.
struct Stretch {
    enum class Kind : std::uint8_t {
        Single,   ///< one entry, which is not folded
        Equal,    ///< entries with one value
        Unmarked, ///< entries of which none is marked
        Mixed     ///< any entries
    };
    Kind kind = Kind::Single;
    std::size_t first = 0;
    std::size_t count = 1;
};

/// Divides a container's entries into about a hundred rows at most. The first entries, the marked ones and their
/// neighbours get a row each, and long stretches between them are folded.
std::vector<Stretch> foldEntries(std::span<const FoldEntry> entries);

/// Returns the rows that a fold opens into: its entries, or smaller folds if it has more than a hundred.
std::vector<Stretch> unfold(const Stretch& fold);

} // namespace whittle::engine
