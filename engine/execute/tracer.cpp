#include "execute/tracer.hpp"

#include <algorithm>

namespace whittle::engine {

Tracer::Tracer(Instance& instance, TraceSink sink, const ObjectReader& reader, std::size_t length,
               CaptureLimits capturing)
    : instance_(instance), sink_(std::move(sink)), reader_(reader), length_(length), capturing_(capturing),
      results_(std::clamp(limits::traceNodes / (length + 1), std::size_t{16}, limits::stateNodes))
{
    instance_.trace(&recorder_, &results_);
}

TraceEvent Tracer::describe(Prepared prepared)
{
    const Journal& journal = instance_.journal();
    TraceEvent event;
    event.number = journal.stepCount;
    const std::vector<std::string>* names = &instance_.info().givens;
    if (event.number > 0) {
        const Journal::Step& step = journal.steps[event.number - 1];
        const CommandInfo& command = instance_.info().commands[step.command];
        event.step = {.id = step.id, .command = command.name, .args = {}, .thread = step.thread};
        names = &command.arguments;
    }
    const std::vector<Value>& drawn = recorder_.values();
    for (std::size_t i = 0; i < std::min(names->size(), drawn.size()) && journal.phase != WHITTLE_PHASE_WEIGHT; ++i)
        event.step.args.push_back({(*names)[i], drawn[i]});
    if (prepared != Prepared::Ready || event.number >= capturing_.detailsBefore)
        return event;

    ValueCapture capture;
    const Value received =
        instance_.show(event.number > 0 ? WHITTLE_SHOW_ARGUMENTS : WHITTLE_SHOW_GIVEN, capture).value_or(Value());
    for (std::size_t i = 0; i < std::min(event.step.args.size(), received.items().size()); ++i) {
        const Value& value = received.items()[i];
        if (value != drawn[i] && !containsKind(value, Value::Kind::Opaque))
            event.frame.shown.push_back({(*names)[i], value});
    }
    if (event.number > 0)
        event.frame.description = instance_.show(WHITTLE_SHOW_DESCRIPTION, capture).value_or(Value()).text();
    return event;
}

void Tracer::begun(Prepared prepared)
{
    current_ = describe(prepared);
    sawUnread_ = false;
    // A concurrent case starts over for each attempt.
    if (current_.number == 0) {
        nodesLeft_ = limits::traceNodes;
        labelsSeen_ = 0;
    }
    instance_.trace(&recorder_, current_.number < capturing_.detailsBefore ? &results_ : nullptr);
    sink_(current_);
}

void Tracer::done()
{
    Frame& frame = current_.frame;
    current_.kind = TraceEvent::Kind::Done;
    frame.result = results_.take();
    frame.model = state(WHITTLE_SHOW_MODEL, current_.number);
    frame.sut = state(WHITTLE_SHOW_SUT, current_.number);
    if (capturing_.reading == Reading::Members) {
        frame.modelMembers = state(WHITTLE_SHOW_MODEL_MEMBERS, current_.number);
        frame.sutMembers = state(WHITTLE_SHOW_SUT_MEMBERS, current_.number);
    }
    const std::vector<LabelInfo>& labels = instance_.info().labels;
    for (std::uint32_t label = 0; label < labels.size() && !instance_.violation; ++label)
        if (labels[label].ofStates && instance_.inState(label) == Prepared::Ready)
            frame.labels.push_back(labels[label].name);
    for (; labelsSeen_ < instance_.labels.size(); ++labelsSeen_)
        frame.labels.push_back(instance_.labels[labelsSeen_]);
    send(current_);
}

void Tracer::send(TraceEvent event) const
{
    event.frame.unread = sawUnread_;
    sink_(event);
}

std::optional<Value> Tracer::state(std::uint32_t what, std::uint32_t number)
{
    if (number < capturing_.statesFrom)
        return std::nullopt;
    const bool reads = capturing_.reading != Reading::None;
    if (number >= capturing_.statesBefore) {
        sawUnread_ = !reads;
        if (!reads)
            return std::nullopt;
        // Reading runs none of the test's code, so it is safe where showing crashed.
        const bool isModel = what == WHITTLE_SHOW_MODEL || what == WHITTLE_SHOW_MODEL_MEMBERS;
        what = isModel ? WHITTLE_SHOW_MODEL_MEMBERS : WHITTLE_SHOW_SUT_MEMBERS;
    }
    // People look mostly at the last few steps, so those always get the full size limit.
    constexpr std::size_t fullSteps = 3;
    const std::size_t stepsLeft = length_ - std::min<std::size_t>(number, length_) + 1;
    const std::size_t share =
        stepsLeft <= fullSteps || instance_.violation ? limits::stateNodes : nodesLeft_ / (2 * stepsLeft);
    StateCapture capture(std::clamp(share, std::size_t{8}, limits::stateNodes), reads ? &reader_ : nullptr);
    std::optional<Value> value = instance_.showState(what, capture);
    nodesLeft_ -= std::min(nodesLeft_, capture.values.nodes());
    sawUnread_ |= capture.hasUnread();
    return value;
}

} // namespace whittle::engine
