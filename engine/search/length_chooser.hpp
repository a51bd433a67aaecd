#pragma once

#include "core/choice.hpp"
#include "core/random.hpp"

namespace whittle::engine {

/// Chooses the lengths of texts and collections, at any depth.
///
/// Most lengths are short. The others come from the whole declared range, and favour its top and the sizes around
/// powers of two. They are paid for from a budget of elements for the whole case, which is small in most runs.
class LengthChooser {
public:
    /// What surrounds the group whose length is wanted.
    struct Context {
        /// The number of groups that enclose it.
        std::size_t depth = 0;
        /// The number of steps that the case has so far.
        std::size_t steps = 0;
        /// Whether the value that it belongs to is already large.
        bool crowded = false;
        /// Whether it replaces a value that a filter or a set has rejected.
        bool retrying = false;
    };

    explicit LengthChooser(Random& random) : random_(random) {}

    /// Sets the budget and the odds for run number `run`, which counts from 1.
    void beginRun(std::uint64_t run);
    /// Favours very short lengths for the rest of this run.
    void keepShort();

    std::uint64_t choose(const Choice& group, const Context& context);
    /// Returns how many elements above its minimum the budget still allows `group`, in a case of `steps` steps.
    std::uint64_t roomFor(const Choice& group, std::size_t steps) const;
    void spend(std::uint64_t elements);
    /// Returns the number of choices at which a list ends early in this run, because its elements are large.
    std::uint64_t largestList() const;

private:
    /// Returns a length from `low` to `high`.
    std::uint64_t chooseLong(std::uint64_t low, std::uint64_t high);
    std::uint64_t chooseRound(std::uint64_t high);

    Random& random_;
    std::uint64_t typical_ = 0;
    /// One length in this many comes from the whole range.
    std::uint64_t longOdds_ = 1;
    bool favoursTop_ = false;
    std::uint64_t budget_ = 0;
    std::uint64_t spent_ = 0;
    /// The most that one group of this case has spent.
    std::uint64_t largestSpent_ = 0;
};

} // namespace whittle::engine
