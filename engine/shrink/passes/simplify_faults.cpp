#include "shrink/passes/edits.hpp"
#include "shrink/passes/passes.hpp"

namespace whittle::engine {

namespace {

/// A step may make very many calls, and each candidate may be a crash.
constexpr std::uint32_t mostCallsTried = 64;

Tape withFault(Tape tape, std::size_t step, Fault fault)
{
    tape.steps[step].fault = fault;
    return tape;
}

/// Tries the step's fault at each call up to `last`.
bool attemptEachCall(Reduction& reduction, const Tape& tape, std::size_t step, Fault fault, std::uint32_t last)
{
    for (fault.call = 1; fault.call <= std::min(last, mostCallsTried); ++fault.call)
        if (reduction.attempt(withFault(tape, step, fault)))
            return true;
    return false;
}

} // namespace

void simplifyFaults(Reduction& reduction)
{
    for (std::size_t i = 0; i < reduction.length(); ++i) {
        Fault fault = reduction.best().steps[i].fault;
        if (!fault || reduction.attempt(withFault(reduction.best(), i, {})))
            continue;
        // A fault that persists may be needed only for one of its later calls.
        const std::uint32_t last = fault.persistent ? fault.call + 8 : fault.call - 1;
        const Tape tape = reduction.best();
        if (!attemptEachCall(reduction, tape, i, {.kind = fault.kind}, last) && fault.persistent)
            attemptEachCall(reduction, tape, i, fault, fault.call - 1);
    }
}

void moveFaults(Reduction& reduction)
{
    const Tape tape = reduction.best();
    for (std::size_t faulty = 0; faulty < tape.steps.size(); ++faulty) {
        const Fault fault = tape.steps[faulty].fault;
        // With fewer steps before it, the step may make other calls before the one that matters.
        for (std::size_t first = 0; fault && first < faulty; ++first) {
            Tape shorter = tape;
            const auto begin = shorter.steps.begin();
            shorter.steps.erase(begin + static_cast<std::ptrdiff_t>(first),
                                begin + static_cast<std::ptrdiff_t>(faulty));
            if (attemptEachCall(reduction, shorter, first, fault, fault.call + 2))
                return;
        }
    }
}

} // namespace whittle::engine
