#pragma once

#include "core/tape.hpp"

#include <memory>
#include <unordered_map>

namespace whittle::engine {

/// What is known about the candidates for one failure, so that none runs twice.
class CandidateCache {
public:
    struct Entry {
        /// What ran, if it failed in the right way and is short enough to keep.
        std::shared_ptr<const Tape> failing;
    };

    /// `target` is the failure being shrunk.
    explicit CandidateCache(const Violation& target);

    /// Null if the tape has to be run.
    const Entry* find(const Tape& tape) const;
    void note(const Tape& candidate, const Execution& execution, bool failsAsTarget);
    /// A tape that would run just as `same` does.
    void noteAlias(const Tape& candidate, const Entry& same);

    /// Alike for tapes that differ only in their ids.
    static std::uint64_t identityOf(const Tape& tape);

private:
    /// The failure shows during a step, so it shows, or does not, whatever steps follow.
    bool withinStep_;
    std::unordered_map<std::uint64_t, Entry> whole_;
    /// Beginnings whose last step fails.
    std::unordered_map<std::uint64_t, Entry> failingBeginnings_;
};

} // namespace whittle::engine
