#pragma once

#include "core/settings.hpp"
#include "core/trace.hpp"
#include "execute/instance.hpp"

#include <functional>

namespace whittle::engine {

/// A piece of a trace. Events leave the worker one by one, so that a crash loses only the step that crashed.
struct TraceEvent {
    enum class Kind : std::uint8_t { Begun, Done };
    Kind kind = Kind::Begun;
    /// The step's number, counted from 1. Number 0 is the start.
    std::uint32_t number = 0;
    /// Arrives with the Begun event. For the start, only its arguments are meaningful.
    Step step;
    Frame frame;
};

/// Says what a trace captures, and for which frames.
/// Showing a value runs the test's own code on a SUT that may be corrupt, which can itself crash.
struct CaptureLimits {
    /// The test's code shows states only for frames before this one. Later ones can still be read.
    std::uint32_t statesBefore = UINT32_MAX;
    /// The same limit for results, descriptions, and arguments as the command received them.
    std::uint32_t detailsBefore = UINT32_MAX;
    /// Frames before this one get no states.
    std::uint32_t statesFrom = 0;
    Reading reading = Reading::None;
    /// A race may need thousands of attempts. With this set, only one that fails gets the states after its branches.
    bool onlyFailingAttempt = false;
};

using TraceSink = std::function<void(const TraceEvent&)>;

/// Captures the arguments, result and states of each step, and sends them to a sink as TraceEvents.
/// Pass one to play() in PlayOptions. A case that is played without one pays nothing for capturing.
class Tracer {
public:
    /// `length` is the number of steps. The limit on the total size of the states is divided among them.
    Tracer(Instance& instance, TraceSink sink, const ObjectReader& reader, std::size_t length, CaptureLimits capturing);
    Tracer(const Tracer&) = delete;
    ~Tracer() { instance_.trace(nullptr, nullptr); }

    /// Returns the Begun event for the start or the step that has just been prepared.
    TraceEvent describe(Prepared prepared);
    void begun(Prepared prepared);
    void done();

    /// Captures the model or the SUT for frame `number`. `what` is one of WHITTLE_SHOW_*.
    std::optional<Value> state(std::uint32_t what, std::uint32_t number);
    /// Returns true if the states after the branches of a concurrent attempt are wanted.
    bool wantsAttempt(bool failed) const { return failed || !capturing_.onlyFailingAttempt; }
    /// Marks the frame as unread if a state since the last `begun` was.
    void send(TraceEvent event) const;

private:
    Instance& instance_;
    TraceSink sink_;
    const ObjectReader& reader_;
    std::size_t length_;
    CaptureLimits capturing_;
    std::size_t nodesLeft_ = limits::traceNodes;
    ValueRecorder recorder_;
    ValueCapture results_;
    TraceEvent current_;
    std::size_t labelsSeen_ = 0;
    bool sawUnread_ = false;
};

} // namespace whittle::engine
