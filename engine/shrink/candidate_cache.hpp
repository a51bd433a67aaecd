#pragma once

#include "core/tape.hpp"

#include <memory>
#include <unordered_map>

namespace whittle::engine {

/// Remembers the outcomes of the candidates for one failure, so that none runs twice.
/// CandidateTester calls `find` before it runs a candidate, and `note` afterwards.
class CandidateCache {
public:
    struct Entry {
        /// The tape that ran, if it failed as the target does and is short enough to keep. Otherwise null.
        std::shared_ptr<const Tape> failing;
    };

    /// `target` is the failure being shrunk.
    explicit CandidateCache(const Violation& target);

    /// Returns the known outcome of the tape, or null if it has to be run.
    const Entry* find(const Tape& tape) const;
    void note(const Tape& candidate, const Execution& execution, bool failsAsTarget);
    /// Records that `candidate` would have the outcome `same`, without running it.
    void noteAlias(const Tape& candidate, const Entry& same);

    /// Returns a hash that is equal for tapes that differ only in their step ids.
    static std::uint64_t identityOf(const Tape& tape);

private:
    /// Set if the target fails during a step, so that later steps cannot affect whether it does.
    bool withinStep_;
    /// Outcomes by the hash of a whole tape.
    std::unordered_map<std::uint64_t, Entry> whole_;
    /// Outcomes by the hash of a tape whose last step fails. Any tape that begins with it has the same outcome.
    std::unordered_map<std::uint64_t, Entry> failingBeginnings_;
};

} // namespace whittle::engine
