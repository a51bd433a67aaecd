#pragma once

#include "core/choice.hpp"

namespace whittle::engine {

/// Reads stored choices node by node.
/// It stays aligned with the generator even if that now asks for a different structure than was stored.
class ChoiceCursor {
public:
    ChoiceCursor() = default;
    explicit ChoiceCursor(std::span<const Choice> choices) : choices_(choices) {}

    /// Returns true if the current group has another node.
    bool hasNode() const { return at_ < choices_.size() && missing_ == 0 && choices_[at_].kind != Choice::Kind::Close; }
    /// leaf() and enter() each consume a node. They return null if there is none, or if it is of another kind.
    const Choice* leaf(Choice::Kind kind)
    {
        if (missing_ == 0)
            lastNode_ = at_;
        return hasNode() ? take(kind) : nullptr;
    }
    const Choice* enter(const Choice& group);
    /// Skips the rest of the group that was last entered.
    void leave();
    /// Goes back to the node that was last consumed, so that it is read again.
    void repeat() { at_ = missing_ == 0 ? lastNode_ : at_; }

private:
    const Choice* take(Choice::Kind kind);

    std::span<const Choice> choices_;
    std::size_t at_ = 0;
    std::size_t lastNode_ = 0;
    std::vector<std::size_t> entered_;
    /// The depth of groups that the generator opened and the stored choices lack.
    std::size_t missing_ = 0;
};

} // namespace whittle::engine
