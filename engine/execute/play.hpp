#pragma once

#include "execute/step_source.hpp"
#include "execute/tracer.hpp"

namespace whittle::engine {

struct PlayOptions {
    Instance::Mode mode = Instance::Mode::Whole;
    Tracer* tracer = nullptr;
    /// Called with each step's number, from 1, just before it touches the SUT.
    std::function<void(std::uint32_t)> beforeStep{};
    /// Takes the place of the final check, once the prefix has passed. A concurrent case runs its branches here.
    std::function<void()> afterPrefix{};
};

enum class PlayResult : std::uint8_t {
    Ran,
    /// The starting values could not be drawn.
    NeverStarted,
    Stopped
};

/// Runs one case. Searching, shrinking and tracing all use this loop.
/// Afterwards the instance holds the violation, if any, and the journal holds the steps as they ran.
PlayResult play(StepSource& source, const PlayOptions& options = {});

} // namespace whittle::engine
