#pragma once

#include "core/trace.hpp"
#include "execute/instance.hpp"

#include <functional>

namespace whittle::engine {

/// A piece of a trace. They leave the worker one by one, so that a crash loses only the step that it is in.
struct TraceEvent {
    enum class Kind : std::uint8_t { Begun, Done };
    Kind kind = Kind::Begun;
    /// The step, from 1; 0 is the start.
    std::uint32_t number = 0;
    /// With Begun. For the start, only its arguments count.
    Step step;
    Frame frame;
};

/// Showing runs the test's own code on a SUT that may be corrupt, so a trace can leave it out from some frame on.
struct CaptureLimits {
    std::uint32_t statesBefore = UINT32_MAX;
    /// For results, descriptions, and arguments as the command received them.
    std::uint32_t wordsBefore = UINT32_MAX;
};

using TraceSink = std::function<void(const TraceEvent&)>;

/// Captures arguments, results and states around each step. Only tracing pays for that.
class Tracer {
public:
    /// `length`, the number of steps, shares out the limit on the size of the states.
    Tracer(Instance& instance, TraceSink sink, std::size_t length, CaptureLimits capturing);
    Tracer(const Tracer&) = delete;
    ~Tracer() { instance_.trace(nullptr, nullptr); }

    /// Of the start or the step that has just been prepared.
    TraceEvent describe(Prepared prepared);
    void begun(Prepared prepared);
    void done();

    std::optional<Value> state(std::uint32_t what, std::uint32_t number);
    void send(const TraceEvent& event) const { sink_(event); }

private:
    Instance& instance_;
    TraceSink sink_;
    std::size_t length_;
    CaptureLimits capturing_;
    std::size_t nodesLeft_ = limits::traceNodes;
    ValueRecorder recorder_;
    ValueCapture results_;
    TraceEvent current_;
    std::size_t labelsSeen_ = 0;
};

} // namespace whittle::engine
