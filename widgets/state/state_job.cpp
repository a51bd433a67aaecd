#include "widgets/state/state_job.hpp"

#include "core/display/state_search.hpp"

namespace whittle::widgets {

std::size_t valueCountOf(const std::optional<engine::Value>& state)
{
    return state ? engine::countValues(*state, quickValueCount) : 0;
}

std::size_t valueCountOf(const engine::Trace& trace)
{
    std::size_t count = 0;
    for (const engine::Frame& frame : trace.frames) {
        if (count >= quickValueCount)
            break;
        for (const auto* state : {&frame.model, &frame.sut, &frame.modelMembers, &frame.sutMembers})
            count += valueCountOf(*state);
    }
    return count;
}

void releaseInBackground(std::shared_ptr<const void> owner)
{
    QThreadPool::globalInstance()->start([owner = std::move(owner)]() mutable { owner.reset(); });
}

} // namespace whittle::widgets
