#pragma once

#include "worker/messages.hpp"

namespace whittle::engine {

/// Assembles a Trace from the events that a worker sends. Call `add` for each event, and then `finish`.
class TraceBuilder {
public:
    /// `written` is the case that was asked for, or null for a tape.
    TraceBuilder(const TestInfo& test, const Case* written);

    void add(const TraceEvent& event, const std::string& output);
    /// Appends `output` to the last step that began.
    void addOutput(const std::string& output);
    Trace finish(const TraceReply& ending);

private:
    void keepOutput(Frame& frame, const std::string& output);
    void addChecks();

    const TestInfo& test_;
    const Case* written_;
    Trace trace_;
    std::size_t outputBytes_ = 0;
};

} // namespace whittle::engine
