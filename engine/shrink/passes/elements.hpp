#pragma once

#include "core/choice.hpp"

namespace whittle::engine {

/// Locates consecutive sibling nodes, such as the elements of a list, in the choices of one step.
class Elements {
public:
    /// Finds the nodes directly inside the group that opens at `index`.
    Elements(std::span<const Choice> choices, std::size_t index);

    std::size_t size() const { return starts_.size() - 1; }
    /// Returns the index of the first choice of an element. For `size()` it gives the index after the last element.
    std::size_t startOf(std::size_t element) const { return starts_[element]; }
    /// Returns the choices of `count` elements, starting with element `first`.
    std::span<const Choice> of(std::span<const Choice> choices, std::size_t first, std::size_t count = 1) const
    {
        return choices.subspan(starts_[first], starts_[first + count] - starts_[first]);
    }
    /// Returns `count` of the elements, starting with element `first`.
    Elements part(std::size_t first, std::size_t count) const;
    /// Removes `count` elements from `choices`, starting with element `first`, and puts `others` in their place.
    void replace(Choices& choices, std::size_t first, std::size_t count, std::span<const Choice> others = {}) const;

private:
    Elements() = default;

    std::vector<std::size_t> starts_;
};

/// Returns whether the group may hold the draws of a loop. `gen::custom` and `flatMap` make such groups.
inline bool isTuple(const Choice& choice)
{
    return choice.kind == Choice::Kind::Open && choice.flags == Choice::Tuple;
}

} // namespace whittle::engine
