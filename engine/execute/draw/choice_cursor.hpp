#pragma once

#include "core/choice.hpp"

namespace whittle::engine {

/// Reads stored choices node by node, and stays in step when the generator now asks for something else.
class ChoiceCursor {
public:
    ChoiceCursor() = default;
    explicit ChoiceCursor(std::span<const Choice> choices) : choices_(choices) {}

    /// Whether the current group has another node.
    bool hasNode() const { return at_ < choices_.size() && missing_ == 0 && choices_[at_].kind != Choice::Kind::Close; }
    /// These two pass a node, and give null if there is none or it is of another kind.
    const Choice* leaf(Choice::Kind kind)
    {
        if (missing_ == 0)
            lastNode_ = at_;
        return hasNode() ? take(kind) : nullptr;
    }
    const Choice* enter(const Choice& group);
    void leave();
    /// Goes back to the node last passed.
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
