#pragma once

#include "worker/test_runner.hpp"

namespace whittle::engine {

/// A failing execution that has yet to be confirmed and shrunk, and where it came from.
struct FoundFailure {
    Execution execution;
    /// The run that found it, or 0 for a case that came from a file or an edit.
    std::uint64_t run = 0;
    /// A case from a file or an edit has been traced already. This is that trace.
    std::optional<TraceResult> traced{};
    /// The saved failure that it came from, or empty.
    std::filesystem::path savedAs{};
    /// Set for a saved failure, which is shown as it is.
    bool alreadyShrunk = false;
    /// Set if a candidate failed this way while another failure was being shrunk.
    bool metWhileShrinking = false;
    /// Set if the worker that met it had failed before, and so may have been spoiled.
    bool afterAnotherFailure = false;
    /// Set if it was found by searching on for a case that needs no earlier runs.
    bool fromStandaloneSearch = false;

    const Violation& violation() const { return *execution.violation; }
};

/// Wraps the trace of a case that came from a file or an edit, and failed.
inline FoundFailure foundInTrace(TraceResult traced)
{
    FoundFailure found{.execution = traced.execution};
    found.traced = std::move(traced);
    return found;
}

} // namespace whittle::engine
