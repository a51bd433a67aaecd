#include "shrink/lookahead.hpp"

#include <map>

namespace whittle::engine {

Lookahead::Lookahead(CandidateTester& tester, Reduction& reduction, std::function<void(Reduction&)> passes)
    : tester_(tester), reduction_(reduction), passes_(std::move(passes)), start_(reduction.best())
{
    ownTest_ = reduction.replaceTest([this](const Tape& candidate) { return test(candidate); });
}

Lookahead::~Lookahead()
{
    reduction_.replaceTest(std::move(ownTest_));
}

std::shared_ptr<const Tape> Lookahead::test(const Tape& candidate)
{
    constexpr double weightOfLatest = 0.25;
    const bool mustRun = tester_.width() > 1 && !tester_.known(candidate);
    if (mustRun && Clock::now() >= nextPrediction_)
        predict();
    std::shared_ptr<const Tape> failing = outcomes_.emplace_back(tester_.run(candidate));
    if (mustRun)
        chanceOfFailing_ += weightOfLatest * ((failing ? 1 : 0) - chanceOfFailing_);
    return failing;
}

/// The future is a tree that forks at each outcome. This takes its likeliest nodes.
/// There are two for each worker, because a worker that is done early would otherwise wait for the others.
void Lookahead::predict()
{
    const Clock::time_point began = Clock::now();
    std::vector<Tape> tapes;
    std::multimap<double, std::vector<bool>, std::greater<>> futures{{1, {}}};
    while (tapes.size() < std::size_t{2} * tester_.width() && !futures.empty()) {
        const auto [chance, guesses] = *futures.begin();
        futures.erase(futures.begin());
        std::optional<Tape> candidate = candidateAfter(guesses);
        if (!candidate)
            continue;
        tapes.push_back(std::move(*candidate));
        for (const bool fails : {false, true})
            futures.emplace(chance * (fails ? chanceOfFailing_ : 1 - chanceOfFailing_), guesses)
                ->second.push_back(fails);
    }
    tester_.anticipate(tapes);
    // Running the passes again takes longer as they go on, so it gets at most half of the time.
    nextPrediction_ = Clock::now() + (Clock::now() - began);
}

std::optional<Tape> Lookahead::candidateAfter(const std::vector<bool>& guesses)
{
    struct Reached {
        Tape candidate;
    };
    std::size_t told = 0;
    std::size_t guessed = 0;
    Reduction copy(
        [&](const Tape& candidate) -> std::shared_ptr<const Tape> {
            if (told < outcomes_.size())
                return outcomes_[told++];
            if (const CandidateCache::Entry* known = tester_.known(candidate))
                return known->failing;
            if (guessed == guesses.size())
                throw Reached{candidate};
            return guesses[guessed++] ? tester_.asItWouldRun(candidate) : nullptr;
        },
        start_);
    try {
        passes_(copy);
    } catch (Reached& reached) {
        return std::move(reached.candidate);
    }
    return std::nullopt;
}

} // namespace whittle::engine
