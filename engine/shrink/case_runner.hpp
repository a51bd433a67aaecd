#pragma once

#include "core/tape.hpp"

namespace whittle::engine {

/// What shrinking needs from whoever can run the test.
class CaseRunner {
public:
    struct Found {
        std::uint64_t runs = 0;
        /// The last run if it failed; `steps` is of them all.
        Execution last;
    };

    CaseRunner() = default;
    CaseRunner(const CaseRunner&) = delete;
    virtual ~CaseRunner() = default;

    virtual Execution run(const Tape& tape) = 0;
    /// The tape as it would run, worked out on the model alone. Empty where the test does not allow that.
    virtual std::optional<Tape> runOnModel(const Tape& tape) = 0;
    /// Runs short random cases like `tape`, numbered from `first`, until one fails.
    virtual Found searchNear(const Tape& tape, std::uint64_t first, std::uint64_t count) = 0;
};

} // namespace whittle::engine
