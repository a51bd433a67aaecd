#pragma once

#include "core/limits.hpp"
#include "core/trace.hpp"

#include <array>
#include <memory>

namespace whittle::engine {

/// The model as `linearize` sees it: one that can be put back to an earlier state.
/// Calls are identified by their position in the history.
class RewindableModel {
public:
    using Saved = std::shared_ptr<void>;

    RewindableModel() = default;
    RewindableModel(const RewindableModel&) = delete;
    virtual ~RewindableModel() = default;

    virtual Saved save() = 0;
    virtual void load(const Saved& saved) = 0;
    /// Returns whether the current state equals `saved`. It is always false for a model with no `==`.
    virtual bool isAt(const Saved& saved) = 0;
    /// Returns whether the model has `==`.
    virtual bool compares() const = 0;
    /// Advances the model and returns true if it agrees with what the call returned.
    virtual bool apply(std::size_t call) = 0;
    /// Returns whether the model agrees with the SUT's final state.
    virtual bool acceptsEnd() = 0;
    /// Returns what the call should have returned in this state, or an empty string.
    virtual std::string expected(std::size_t call) = 0;
};

struct TimedCall {
    /// Threads count from 1.
    std::uint8_t thread = 1;
    std::uint32_t began = 0;
    std::uint32_t ended = 0;
};

/// Searches for an order of the calls that the model accepts, and that keeps each thread's order and real time.
/// The calls of one thread are adjacent and in order. It tries at most `budget` calls on the model.
/// In the result, calls count from 1.
Linearization linearize(const std::vector<TimedCall>& calls, RewindableModel& model, std::uint64_t budget);

} // namespace whittle::engine
