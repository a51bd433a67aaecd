#pragma once

#include "core/display/comparison.hpp"
#include "core/display/entry_path.hpp"

namespace whittle::engine {

/// Tells what one step changed in the state of the model, or in that of the SUT.
class Changes {
public:
    Changes() = default;
    /// Takes the whole states after and before the step, in which links are looked up.
    Changes(const Value& now, const Value& before) : now_(now), before_(before) {}

    /// Returns true if an entry is as it was. A link is, if what it points to has only moved.
    bool same(const Value& now, const Value& before) const;
    /// Returns the index in `before` of each entry of `now`, or -1 for a new one. Both must be of the same kind.
    /// Items of a list that have only shifted are matched, so that an insertion does not mark the rest as changed.
    std::vector<int> match(const Value& now, const Value& before) const;
    const LinkTargets& links() const { return now_; }

private:
    std::vector<int> matchItems(std::span<const Value> now, std::span<const Value> before) const;
    int shiftOf(std::span<const Value> now, std::span<const Value> before) const;

    LinkTargets now_;
    LinkTargets before_;
};

struct LastChange {
    /// The index of the first state that has the entry with the value that was looked for.
    std::size_t state = 0;
    /// Where the entry is in that state.
    EntryPath path;
};

/// Follows the entry at `path` in the last of `states` back to the step that changed or added it.
/// A change by the very last step is passed over, so that asking again from each answer lists all the changes.
LastChange lastChange(std::span<const Value> states, EntryPath path);

} // namespace whittle::engine
