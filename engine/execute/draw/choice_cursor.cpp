#include "execute/draw/choice_cursor.hpp"

namespace whittle::engine {

const Choice* ChoiceCursor::take(Choice::Kind kind)
{
    const Choice& node = choices_[at_];
    at_ = nodeEnd(choices_, at_);
    return node.kind == kind ? &node : nullptr;
}

const Choice* ChoiceCursor::enter(const Choice& group)
{
    if (hasNode() && choices_[at_].kind == group.kind && choices_[at_].flags == group.flags) {
        entered_.push_back(at_);
        return &choices_[at_++];
    }
    leaf(group.kind);
    ++missing_;
    return nullptr;
}

void ChoiceCursor::leave()
{
    if (missing_ > 0) {
        --missing_;
    } else if (!entered_.empty()) {
        while (hasNode())
            at_ = nodeEnd(choices_, at_);
        ++at_;
        lastNode_ = entered_.back();
        entered_.pop_back();
    }
}

} // namespace whittle::engine
