#include "campaign/server.hpp"

#include "core/error.hpp"
#include "core/text.hpp"
#include "execute/plugin.hpp"
#include "search/near_feed.hpp"

#include <algorithm>

namespace whittle::engine {
namespace {

/// Histograms and times cost more than a step does, so after the first runs only a sample has them.
Tally::Arguments samplingOf(std::uint64_t run)
{
    constexpr std::uint64_t allUpTo = 200;
    constexpr std::uint64_t oneIn = 64;
    return run <= allUpTo || mixHash(run, 0) % oneIn == 0 ? Tally::Arguments::Counted : Tally::Arguments::Skipped;
}

} // namespace

std::shared_ptr<const WhittleSuite> loadSubject(const Subject& subject, MakeSuite makeSuite)
{
    if (!subject.spec.empty() && !makeSuite)
        throw Error(subject.spec.string() + ": a spec's properties run only in a worker process");
    const WhittleSuite& plugin = loadPlugin(subject.plugin);
    if (!subject.spec.empty())
        return makeSuite(plugin, subject);
    return {std::shared_ptr<void>(), &plugin};
}

Server::Server(std::shared_ptr<const WhittleSuite> suite, Journal& journal)
    : suite_(std::move(suite)), tests_(describeSuite(*suite_)), journal_(journal)
{
}

Reply Server::answer(const Request& request, const TraceSink& sink)
{
    journal_.sutSteps = 0;
    if (const auto* searching = std::get_if<SearchRequest>(&request))
        return search(*searching);
    if (const auto* replaying = std::get_if<ReplayRequest>(&request))
        return replay(*replaying);
    return trace(std::get<TraceRequest>(request), sink);
}

Instance& Server::instanceOf(std::uint32_t test)
{
    if (!instance_ || &instance_->info() != &tests_.at(test)) {
        instance_.reset();
        instance_ = std::make_unique<Instance>(*suite_->tests[test], tests_.at(test), journal_);
    }
    return *instance_;
}

ConcurrentPlayer& Server::playerFor(const Instance& instance)
{
    requireConcurrent(instance.info());
    if (!instance.table().concurrency)
        throw Error("test " + inQuotes(instance.info().name) + " cannot run on several threads: its plugin lacks them");
    return concurrent_;
}

Execution Server::lastExecution() const
{
    return {readTape(journal_, instance_->info()), instance_->fault, {}, journal_.sutSteps};
}

SearchReply Server::search(const SearchRequest& request)
{
    Instance& instance = instanceOf(request.test);
    ConcurrentPlayer* player = request.recipe.threads > 1 && !request.near ? &playerFor(instance) : nullptr;
    const bool everyRun = request.detail == SearchRequest::Detail::EveryRun;
    Tally tally(instance.info());
    RandomFeed anywhere(instance, request.recipe, tally);
    std::optional<NearFeed> near;
    if (request.near)
        near.emplace(instance, request.recipe, tally, *request.near);
    RandomFeed& feed = near ? *near : anywhere;

    const Playing how;
    instance.beginCase();
    for (std::uint64_t i = 0; i < request.count && !instance.fault && !journal_.stopped(); ++i) {
        const std::uint64_t run = request.first + i * request.stride;
        if (near)
            near->beginNearRun(run);
        else
            feed.beginRun(run, everyRun ? Tally::Arguments::Counted : samplingOf(run));
        const Played played = player ? player->play(feed, how, {.seed = feed.random().next()}) : play(feed, how);
        if (played == Played::Stopped && !instance.fault)
            break;
        feed.endRun();
        tally.coverage().undecided += player && player->undecided && !instance.fault ? 1U : 0U;
    }
    SearchReply reply{tally.take(), instance.fault || everyRun ? lastExecution() : Execution{}};
    reply.last.steps = journal_.sutSteps;
    if (near)
        reply.coverage.commands.clear();
    return reply;
}

Execution Server::replay(const ReplayRequest& request)
{
    const Tape& tape = request.tape;
    TapeFeed feed(instanceOf(request.test), tape);
    if (tape.concurrent())
        playerFor(*instance_).play(feed, {}, {ConcurrentPlayer::Purpose::Shrink, tape.scheduled, tape.schedule});
    else
        play(feed, {.mode = request.mode});
    Execution execution = lastExecution();
    execution.blocked = std::move(feed.blocked);
    return execution;
}

TraceReply Server::trace(const TraceRequest& request, const TraceSink& sink)
{
    Instance& instance = instanceOf(request.test);
    const auto run = [&](Feed& feed, const auto& input) {
        Tracer tracer(instance, sink, input.steps.size(), request.capturing);
        const Playing how{.tracer = &tracer, .beforeStep = beforeStep};
        TraceReply reply;
        if (std::ranges::any_of(input.steps, [](const auto& step) { return step.thread != 0; })) {
            playerFor(instance).play(feed, how, {ConcurrentPlayer::Purpose::Replay, input.scheduled, input.schedule});
            reply.linearization = concurrent_.linearization;
            reply.finalSut = concurrent_.finalSut;
        } else {
            play(feed, how);
        }
        reply.execution = lastExecution();
        reply.refusal = feed.refusal;
        return reply;
    };
    if (const Tape* tape = std::get_if<Tape>(&request.input)) {
        TapeFeed feed(instance, *tape);
        return run(feed, *tape);
    }
    CaseFeed feed(instance, std::get<Case>(request.input));
    return run(feed, std::get<Case>(request.input));
}

} // namespace whittle::engine
