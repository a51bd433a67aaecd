#include "shrink/candidate_cache.hpp"

#include "core/random.hpp"

namespace whittle::engine {
namespace {

/// Longer beginnings seldom come up twice, and would fill the memory.
constexpr std::size_t longestKept = 64;

bool isSmallEnoughToKeep(const Tape& tape)
{
    constexpr std::size_t mostChoices = 10'000;
    std::size_t choices = tape.start.size();
    for (const TapeStep& step : tape.steps)
        choices += step.choices.size();
    return tape.steps.size() <= longestKept && choices <= mostChoices;
}

bool showsWithinStep(const Violation& violation)
{
    // A failure on another thread, or a crash from a corrupt heap, may surface later than the step that caused it.
    if (violation.kind == ViolationKind::Crash || violation.origin.otherThread || violation.standsForAny)
        return false;
    return violation.phase != Phase::FinalCheck && violation.phase != Phase::Destroy &&
           violation.phase != Phase::Cleanup && violation.phase != Phase::Idle && violation.phase != Phase::Model;
}

/// Returns a hash of the start, then one of the start and the first step, and so on.
std::vector<std::uint64_t> hashBeginnings(const Tape& tape)
{
    std::unordered_map<std::uint64_t, std::size_t> positions;
    const auto positionOf = [&](std::uint64_t id) {
        // The table is built on first use, because many tapes have no references.
        if (positions.empty())
            for (std::size_t i = 0; i < tape.steps.size(); ++i)
                positions[static_cast<std::uint64_t>(tape.steps[i].id)] = i + 1;
        return positions[id];
    };
    std::vector<std::uint64_t> hashes;
    hashes.reserve(tape.steps.size() + 1);
    std::uint64_t hash = 0;
    for (std::size_t number = 0; number <= tape.steps.size(); ++number) {
        if (number > 0)
            hash = mixHash(hash,
                           ~(tape.steps[number - 1].command + (std::uint64_t{tape.steps[number - 1].thread} << 32U)));
        if (const Fault fault = number > 0 ? tape.steps[number - 1].fault : Fault())
            hash =
                mixHash(hash + static_cast<std::uint64_t>(fault.kind), fault.call * 2ULL + (fault.persistent ? 1 : 0));
        for (const Choice& choice : tape.choicesOf(number)) {
            hash = mixHash(hash + static_cast<std::uint64_t>(choice.kind), choice.value);
            if (choice.kind == Choice::Kind::Pick)
                hash = mixHash(hash, choice.isReference() ? positionOf(choice.low) : choice.low);
        }
        hashes.push_back(hash);
    }
    return hashes;
}

std::uint64_t hashWithSchedule(const Tape& tape, std::uint64_t hash)
{
    for (const Switch& change : tape.schedule) {
        hash = mixHash(hash, change.point + (std::uint64_t{change.thread} << 32U));
        if (!change.isAtMark())
            hash = mixHash(hash, static_cast<std::uint64_t>(change.step) + (std::uint64_t{change.ownThread} << 32U));
    }
    return hash;
}

} // namespace

CandidateCache::CandidateCache(const Violation& target) : withinStep_(showsWithinStep(target)) {}

std::uint64_t CandidateCache::identityOf(const Tape& tape)
{
    return hashWithSchedule(tape, hashBeginnings(tape).back());
}

const CandidateCache::Entry* CandidateCache::find(const Tape& tape) const
{
    const std::vector<std::uint64_t> hashes = hashBeginnings(tape);
    if (const auto found = whole_.find(hashWithSchedule(tape, hashes.back())); found != whole_.end())
        return &found->second;
    for (std::size_t length = 0; length < std::min(hashes.size(), longestKept); ++length)
        if (const auto found = failingBeginnings_.find(hashes[length]); found != failingBeginnings_.end())
            return &found->second;
    return nullptr;
}

void CandidateCache::noteAlias(const Tape& candidate, const Entry& same)
{
    whole_.emplace(identityOf(candidate), Entry(same));
}

void CandidateCache::note(const Tape& candidate, const Execution& execution, bool failsAsTarget)
{
    const Tape& ran = execution.tape;
    Entry known;
    if (failsAsTarget && isSmallEnoughToKeep(ran))
        known.failing = std::make_shared<const Tape>(ran);
    noteAlias(candidate, known);
    const std::vector<std::uint64_t> hashes = hashBeginnings(ran);
    whole_.emplace(hashWithSchedule(ran, hashes.back()), known);
    if (ran.concurrent() || candidate.concurrent())
        return;
    if (execution.violation && showsWithinStep(*execution.violation))
        failingBeginnings_.emplace(hashes.back(), known);
    for (std::size_t length = 0; withinStep_ && length < std::min(ran.steps.size(), longestKept); ++length)
        whole_.emplace(hashes[length], Entry{});
}

} // namespace whittle::engine
