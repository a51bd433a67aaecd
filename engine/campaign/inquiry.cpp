#include "campaign/inquiry.hpp"

#include "campaign/hints.hpp"
#include "campaign/timed_stop.hpp"
#include "core/text.hpp"
#include "core/wording.hpp"
#include "report/store.hpp"

#include <algorithm>
#include <deque>

namespace whittle::engine {
namespace {

/// Takes one failure from its first sighting to its report. It is also the shrinker's oracle.
class Inquiry : private Oracle {
public:
    Inquiry(const Bench& bench, Publisher& publisher, Lead lead)
        : bench_(bench), publisher_(publisher), lead_(std::move(lead)), runner_(bench.runner()),
          full_(bench.setup.settings.stepTimeout), timeout_(full_)
    {
    }

    /// The other failures that it met.
    std::vector<Execution> pursue()
    {
        Failure& added = publisher_.test().failures.emplace_back();
        added.fault = *lead_.execution.fault;
        added.run = lead_.run;
        added.savedAs = lead_.savedAs;
        try {
            if (confirm())
                shrinkAndCheck();
        } catch (const Interrupted&) {
            salvage();
            throw;
        }
        return std::move(evidence_.others);
    }

private:
    using Clock = std::chrono::steady_clock;

    Failure& failure() { return publisher_.test().failures.back(); }

    void save()
    {
        if (const auto& folder = bench_.setup.settings.savedDirectory)
            saveFailure(*folder, bench_.setup.subject, publisher_.test(), failure());
    }

    Traced traceFresh(const Tape& tape, Seconds timeout, Symbols symbols)
    {
        const Clock::time_point began = Clock::now();
        Runner runner = bench_.runner(symbols);
        runner.timeout = timeout;
        Traced traced = runner.trace({bench_.test, tape, {}});
        traceTime_ = Clock::now() - began;
        // The short timeout only stands in for the one that the user set.
        if (isHang(*lead_.execution.fault) && traced.trace.fault && isHang(*traced.trace.fault))
            traced.trace.fault->message = lead_.execution.fault->message;
        return traced;
    }

    void show(const Traced& traced, const Fault& target)
    {
        failure().shrunk = traced.trace;
        failure().fault = failsAs(traced.trace.fault, target) ? *traced.trace.fault : target;
        showFault_ = traced.showFault;
    }

    /// Far above the usual step, and far below the full timeout.
    Seconds shortTimeout()
    {
        constexpr double margin = 100;
        Seconds timeout{0.1};
        for (const CommandCoverage& command : publisher_.test().coverage.commands)
            if (command.timedSteps > 0)
                timeout = std::max<Seconds>(
                    timeout, margin * std::chrono::nanoseconds(command.timedNanoseconds / command.timedSteps));
        return std::min(timeout, full_);
    }

    Traced traceLead()
    {
        const Fault& target = *lead_.execution.fault;
        timeout_ = isHang(target) ? shortTimeout() : full_;
        if (lead_.traced)
            return std::move(*lead_.traced);
        for (;; timeout_ = std::min(timeout_ * 4, full_)) {
            Traced traced = traceFresh(lead_.execution.tape, timeout_, Symbols::Yes);
            const std::optional<Fault>& fault = traced.trace.fault;
            // An earlier step that is merely slow needs more time.
            if (timeout_ == full_ || !fault || !isHang(*fault) || fault->step >= target.step ||
                traced.execution.tape.concurrent())
                return traced;
        }
    }

    /// False if there is nothing to shrink.
    bool confirm()
    {
        const Fault& target = *lead_.execution.fault;
        const Tape& tape = lead_.execution.tape;
        Traced traced = traceLead();
        const bool recurredAtOnce = failsAs(traced.trace.fault, target);
        show(traced, target);
        failure().original = traced.trace;
        failure().shrinking.finished = lead_.alreadyShrunk;
        if ((recurredAtOnce || !isHang(target)) && lead_.savedAs.empty())
            save();
        publisher_.enter(Stage::Confirming);

        Recurrence& recurrence = failure().recurrence = measureRecurrence(bench_, tape, target, timeout_, traced);
        if (!recurredAtOnce) {
            show(traced, target);
            failure().original = traced.trace;
        }
        if (recurrence.failures > 0) {
            // A replay can fail sooner than the run did. Shrinking starts from what is shown as the original.
            if (failsAs(traced.trace.fault, target) && traced.trace.fault->step < target.step && !tape.concurrent()) {
                lead_.execution.fault->step = traced.trace.fault->step;
                lead_.execution.tape = std::move(traced.execution.tape);
            }
            return true;
        }
        if (isHang(target)) {
            dropAsUnconfirmed();
            return false;
        }
        recurrence.leaksState =
            lead_.run > 0 && recursAfterEarlierRuns(bench_, publisher_.test().recipe, lead_.run, target);
        failure().shrinking.finished = true;
        conclude();
        return false;
    }

    void dropAsUnconfirmed()
    {
        const Fault fault = *lead_.execution.fault;
        publisher_.test().warnings.push_back(
            "An unconfirmed timeout: step " + std::to_string(fault.step) + " (" + printable(fault.where) + ")" +
            (lead_.run > 0 ? " of run " + std::to_string(lead_.run) : "") +
            " once took longer than the step timeout, " +
            "and never again when the case was replayed. It does not count as a failure." +
            (failure().savedAs.empty() ? "" : " Its steps stay in " + printable(failure().savedAs.string()) + '.'));
        publisher_.test().failures.pop_back();
    }

    void shrinkAndCheck()
    {
        constexpr unsigned mostRounds = 3;
        const Fault& target = *lead_.execution.fault;
        const Recurrence first = failure().recurrence;
        // Enough to miss a failure as frequent as this one less than once in a hundred.
        tries_ = first.flaky() ? std::min(40U, 5 * first.replays / first.failures) : 1;
        if (!isHang(target))
            timeout_ = std::clamp(traceTime_ * 10, std::min(Seconds{1}, full_), full_);
        const Clock::time_point began = Clock::now();
        for (unsigned round = 1;; ++round) {
            shrinker_.emplace(static_cast<Oracle&>(*this), bench_.info(), lead_.execution,
                              bench_.setup.settings.shrinkTime - (Clock::now() - began), [this] { unshown_ = true; });
            if (!lead_.alreadyShrunk) {
                nextShow_ = Clock::now() + std::chrono::milliseconds(100);
                publisher_.enter(Stage::Shrinking);
                shrinker_->shrink();
                failure().shrinking = shrinker_->counts();
                evidence_ = shrinker_->evidence();
            }
            if (checkShrunk() || round == mostRounds)
                break;
            if (round == 1 && isHang(target) &&
                !failsAs(traceFresh(lead_.execution.tape, full_, Symbols::No).trace.fault, target)) {
                dropAsUnconfirmed();
                return;
            }
            // It failed only in a worker that earlier candidates had damaged, or only under the short timeout.
            freshWorkers_ = true;
            timeout_ = std::min(timeout_ * 5, full_);
        }
        unshown_ = false;
        if (failure().shrunk.input == failure().original.input && shrinker_->best() != lead_.execution.tape)
            failure().shrinking.finished = false;
        else if (failure().shrinking.finished)
            failure().roles = shrinker_->roles();
        conclude();
    }

    /// Shows the shrunk case if it holds up in a fresh worker under the full timeout, and else the original.
    bool checkShrunk()
    {
        const Tape& best = shrinker_->best();
        const Fault& target = shrinker_->target();
        if (best == lead_.execution.tape && (!isHang(target) || lead_.run == 0))
            return true;
        Traced traced = traceFresh(best, full_, Symbols::Yes);
        const Recurrence recurrence = measureRecurrence(bench_, best, target, full_, traced);
        const bool holds = recurrence.failures > 0 && (!recurrence.leaksState || failure().recurrence.leaksState);
        if (holds) {
            show(traced, target);
            failure().recurrence = recurrence;
        } else {
            failure().shrunk = failure().original;
            failure().fault = *lead_.execution.fault;
        }
        return holds;
    }

    void conclude()
    {
        failure().hints = hintsFor(bench_.info(), failure(), evidence_);
        if (showFault_)
            publisher_.test().warnings.push_back("Showing a value " + showFault_->message + " at step " +
                                                 std::to_string(showFault_->step) +
                                                 ", so states are missing from there on. Either the test's own code "
                                                 "for showing it is at fault, or the value was already corrupt.");
        if (lead_.metOnTheWay)
            failure().hints.emplace_back(
                "It was met while an earlier failure was shrunk, so it may have the same cause.");
        if (!lead_.alreadyShrunk)
            save();
    }

    /// After a stop, spends a moment on what has not been shown and saved yet.
    void salvage()
    {
        const TimedStop moment(Seconds{0.3}, {});
        const bool untraced = failure().original.frames.empty();
        if (shrinker_ && !lead_.alreadyShrunk)
            failure().shrinking = shrinker_->counts();
        if (!untraced && !unshown_)
            return;
        Runner runner = bench_.runner();
        runner.stop = moment.token();
        runner.timeout = isHang(failure().fault) ? std::min(timeout_, Seconds{0.1}) : timeout_;
        try {
            const Traced traced = runner.trace({bench_.test, untraced ? lead_.execution.tape : shrinker_->best(), {}});
            if (untraced)
                failure().original = traced.trace;
            show(traced, untraced ? *lead_.execution.fault : shrinker_->target());
            save();
        } catch (const Interrupted&) {
            failure().shrinking.finished = false;
        }
    }

    /// Between candidates. Tracing the best so far takes at most a fifth of the time.
    void showProgress()
    {
        if (unshown_ && Clock::now() >= nextShow_) {
            const Traced traced = traceFresh(shrinker_->best(), timeout_, Symbols::No);
            unshown_ = false;
            nextShow_ =
                Clock::now() + std::chrono::duration_cast<Clock::duration>(std::max(Seconds{0.1}, traceTime_ * 4));
            if (failsAs(traced.trace.fault, shrinker_->target())) {
                show(traced, shrinker_->target());
                save();
            }
        }
        if (!failure().shrinking.finished)
            failure().shrinking = shrinker_->counts();
        publisher_.tick();
        runner_.timeout = timeout_;
        if (freshWorkers_)
            runner_.discardWorker();
    }

    Execution run(const Tape& tape) override
    {
        showProgress();
        Execution execution = runner_.replay({bench_.test, tape});
        for (unsigned tried = 1; tried < tries_ && !execution.fault; ++tried) {
            const std::uint64_t before = execution.steps;
            execution = runner_.replay({bench_.test, tape});
            execution.steps += before;
        }
        return execution;
    }

    std::optional<Tape> vet(const Tape& tape) override
    {
        const TestInfo& test = bench_.info();
        const auto onModel = [](const CommandInfo& command) { return command.twoPhase && !command.readsSut; };
        if (tape.concurrent() || !test.hasModel || test.modelNeedsSut || !std::ranges::all_of(test.commands, onModel))
            return std::nullopt;
        Execution execution = runner_.replay({bench_.test, tape, Instance::Mode::ModelOnly});
        return execution.fault ? std::nullopt : std::optional(std::move(execution.tape));
    }

    Found searchNear(const Tape& tape, std::uint64_t first, std::uint64_t count) override
    {
        showProgress();
        SearchRequest request;
        request.test = bench_.test;
        // With a seed of its own, a case shrinks to the same form whichever seed or file it came from.
        request.recipe.weights = publisher_.test().recipe.weights;
        request.first = first;
        request.count = count;
        request.near = tape;
        SearchReply reply = runner_.search(request);
        return {reply.coverage.runs, std::move(reply.last)};
    }

    const Bench& bench_;
    Publisher& publisher_;
    Lead lead_;
    Runner runner_;
    Seconds full_;
    /// For candidates.
    Seconds timeout_;
    unsigned tries_ = 1;
    bool freshWorkers_ = false;
    std::optional<Shrinker> shrinker_;
    Evidence evidence_;
    std::optional<Fault> showFault_;
    bool unshown_ = false;
    Seconds traceTime_{0};
    Clock::time_point nextShow_;
};

} // namespace

void investigate(const Bench& bench, Publisher& publisher, Lead lead)
{
    constexpr std::size_t mostOnTheWay = 8;
    const std::uint64_t run = lead.run;
    std::vector<Failure>& failures = publisher.test().failures;
    std::deque<Lead> waiting;
    waiting.push_back(std::move(lead));
    for (std::size_t pursued = 0; !waiting.empty() && pursued <= mostOnTheWay; waiting.pop_front()) {
        const Fault fault = *waiting.front().execution.fault;
        const auto isKnown = [&](const Failure& known) {
            return sameWay(known.fault, fault) || failsAs(known.original.fault, fault);
        };
        if (waiting.front().savedAs.empty() && std::ranges::any_of(failures, isKnown))
            continue;
        ++pursued;
        for (Execution& other : Inquiry(bench, publisher, std::move(waiting.front())).pursue())
            waiting.push_back({.execution = std::move(other), .run = run, .metOnTheWay = true});
    }
}

} // namespace whittle::engine
