#pragma once

#include "core/random.hpp"
#include "execute/play.hpp"

#include <functional>

namespace whittle::engine {

/// Runs each case of a search again with faults. While it lives, the instance surveys the points of every other case.
class FaultSearch {
public:
    FaultSearch(Instance& instance, FaultGroups asked);
    FaultSearch(const FaultSearch&) = delete;
    ~FaultSearch();

    /// Call this before each case that has no faults.
    void beginSurvey() { instance_.injector().points.clear(); }

    /// Takes the case that has just passed, and runs it with a few different faults, until one fails.
    /// `afterCase` is called after each.
    void tryFaults(Random& random, const std::function<void()>& afterCase);

    /// The case that `tryFaults` last took.
    const Tape& cleanTape() const { return clean_; }

private:
    Instance& instance_;
    FaultGroups asked_;
    Tape clean_;
};

} // namespace whittle::engine
