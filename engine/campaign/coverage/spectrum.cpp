#include "campaign/coverage/spectrum.hpp"

#include "search/guided/tape_mutations.hpp"
#include "shrink/candidate_cache.hpp"
#include "shrink/passes/edits.hpp"

namespace whittle::engine {
namespace {

class SpectrumCounter {
public:
    /// The first case decides which elements there are.
    void add(const Execution& execution)
    {
        const bool fails = execution.violation.has_value();
        const bool isFirst = spectrum.failing + spectrum.passing == 0;
        ++(fails ? spectrum.failing : spectrum.passing);
        const std::uint32_t number = spectrum.failing + spectrum.passing;

        const auto count = [&](Suspect::Sign sign, Site site, std::uint64_t detail, std::uint32_t step) {
            const std::uint64_t key = mixHash(mixHash(mixHash(0, site), static_cast<std::uint64_t>(sign)), detail);
            if (isFirst && positions_.try_emplace(key, lastCase_.size()).second) {
                spectrum.elements.push_back({.sign = sign,
                                             .site = site,
                                             .target = sign == Suspect::Sign::Branched ? detail : 0,
                                             .order = static_cast<std::uint32_t>(lastCase_.size())});
                lastCase_.push_back(0);
            }
            const auto position = positions_.find(key);
            if (position == positions_.end())
                return;
            SpectrumElement& element = spectrum.elements[position->second];
            if (isFirst)
                element.step = step;
            if (std::exchange(lastCase_[position->second], number) == number)
                return;
            ++(fails ? element.failing : element.passing);
            element.signature = mixHash(element.signature, number);
        };

        for (const Observation& seen : execution.observations) {
            if (seen.kind == Observation::Kind::Block) {
                count(Suspect::Sign::Ran, seen.site, 0, seen.step);
                if (seen.left != 0)
                    count(Suspect::Sign::Branched, seen.left, seen.site, seen.step);
            } else if (seen.kind == Observation::Kind::Integers) {
                const int relation = seen.left == seen.right ? 0 : (seen.left < seen.right ? 1 : 2);
                count(Suspect::Sign::Compared, seen.site, static_cast<std::uint64_t>(relation), seen.step);
            }
        }
    }

    Spectrum spectrum;

private:
    std::unordered_map<std::uint64_t, std::size_t> positions_;
    /// For each element, the number of the last case that had it.
    std::vector<std::uint32_t> lastCase_;
};

/// Returns the case with one or two edits that leave it much as it was.
Tape neighbourOf(Tape tape, const TestInfo& test, Random& random)
{
    for (std::uint64_t edits = 1 + random.below(2); edits > 0; --edits) {
        const std::uint64_t edit = test.scripted || tape.steps.empty() ? 0 : random.below(4);
        const std::size_t at = random.below(std::max<std::size_t>(tape.steps.size(), 1));
        if (edit <= 1)
            nudgeValue(tape, random);
        else if (edit == 2)
            std::swap(tape.steps[at], tape.steps[random.below(tape.steps.size())]);
        else
            tape = without(tape, at);
    }
    return tape;
}

} // namespace

Spectrum measureSpectrum(const TestContext& context, const Tape& shrunk, const Violation& target, Seconds timeout,
                         Seconds time)
{
    constexpr std::uint64_t rounds = 250;
    // Each of these costs a new worker.
    constexpr unsigned mostCrashes = 60;
    const auto deadline = std::chrono::steady_clock::now() + time;
    TestRunner runner = context.runner();
    runner.timeout = timeout;
    SpectrumCounter counter;
    std::set<std::uint64_t> tried;
    unsigned crashes = 0;

    const auto add = [&](Tape tape) {
        tape.heap = shrunk.heap;
        if (!tried.insert(CandidateCache::identityOf(tape)).second)
            return;
        const Execution execution = runner.replay({.test = context.test, .tape = std::move(tape), .observed = true});
        crashes += runner.startsFresh() ? 1 : 0;
        if (!execution.violation || failsAs(execution.violation, target))
            counter.add(execution);
    };
    const auto mayGoOn = [&] { return crashes < mostCrashes && std::chrono::steady_clock::now() < deadline; };

    add(shrunk);
    if (counter.spectrum.failing == 0)
        return {};
    for (std::size_t step = 0; step < shrunk.steps.size() && !context.info().scripted && step < rounds && mayGoOn();
         ++step)
        add(without(shrunk, step));

    SearchRequest near;
    near.test = context.test;
    near.detail = SearchRequest::Detail::EveryRun;
    near.near = shrunk;
    Random random(1);
    for (near.first = 1; near.first <= rounds && mayGoOn(); ++near.first) {
        add(neighbourOf(shrunk, context.info(), random));
        add(runner.search(near).last.tape);
    }
    return std::move(counter.spectrum);
}

} // namespace whittle::engine
