#include "campaign/runner.hpp"

#include "campaign/trace_builder.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "execute/plugin.hpp"
#include "execute/symbols.hpp"
#include "search/tally.hpp"

#include <algorithm>

namespace whittle::engine {
namespace {

[[noreturn]] void throwDiedLoading(const Subject& subject, const Journal& journal, const Death& death)
{
    constexpr std::size_t shownOutput = 300;
    Fault fault;
    explainDeath(fault, journal, death);
    std::string output = death.output.substr(death.output.size() - std::min(death.output.size(), shownOutput));
    output.erase(output.find_last_not_of('\n') + 1);
    throw Error(subject.plugin.string() + ": while it was loading, the plugin " + printable(fault.message) +
                ". Look at its static constructors and the body of WHITTLE_PLUGIN" +
                (output.empty() ? "" : ". It printed: " + printable(output)));
}

template <class Wanted>
Wanted& expect(Reply& reply)
{
    if (const auto* error = std::get_if<ErrorReply>(&reply))
        throw Error(error->message);
    if (!std::holds_alternative<Wanted>(reply))
        throw Error("a worker gave an answer that does not fit the question");
    return std::get<Wanted>(reply);
}

} // namespace

Runner::Runner(const Setup& setup, std::stop_token stopToken, const std::vector<TestInfo>* expected, Symbols symbols)
    : stop(std::move(stopToken)), timeout(setup.settings.stepTimeout), setup_(setup), symbols_(symbols)
{
    if (expected)
        tests_ = *expected;
}

const std::vector<TestInfo>& Runner::tests()
{
    if (!tests_)
        connect();
    return *tests_;
}

void Runner::connect()
{
    if (worker_ || server_)
        return;
    if (!setup_.suite)
        checkPluginFile(setup_.subject.plugin);
    if (setup_.suite || setup_.settings.isolation == Isolation::InProcess) {
        journal_.emplace();
        server_.emplace(setup_.suite ? std::shared_ptr<const WhittleSuite>(std::shared_ptr<void>(), setup_.suite)
                                     : loadSubject(setup_.subject, setup_.makeSuite),
                        **journal_);
        tests_ = server_->tests();
        return;
    }
    // A short step timeout says nothing about how long a large plugin takes to load.
    constexpr Seconds leastToLoad{5};
    worker_.emplace(Launch{setup_.subject, setup_.settings.memoryLimitMiB, symbols_,
                           [](const Subject& subject, std::uint64_t limit) { return serve(subject, limit, nullptr); }});
    try {
        Worker::Heard heard = worker_->listen(std::max(setup_.settings.stepTimeout, leastToLoad), stop);
        if (std::holds_alternative<Worker::Stopped>(heard))
            throw Interrupted{};
        if (const Death* death = std::get_if<Death>(&heard))
            throwDiedLoading(setup_.subject, worker_->journal(), *death);
        auto& found = expect<std::vector<TestInfo>>(std::get<Reply>(heard));
        // Seeds and weights may be computed, so only what gives a tape its meaning has to stay.
        const auto sameCommands = [](const TestInfo& left, const TestInfo& right) {
            return left.name == right.name &&
                   std::ranges::equal(left.commands, right.commands, {}, &CommandInfo::name, &CommandInfo::name);
        };
        if (tests_ && !std::ranges::equal(*tests_, found, sameCommands))
            throw Error(setup_.subject.plugin.string() + ": the plugin changed while its tests ran. Run them again");
        if (!tests_)
            tests_ = std::move(found);
    } catch (...) {
        worker_.reset();
        throw;
    }
}

std::variant<Reply, Runner::Died> Runner::ask(const Request& request, std::uint32_t test, const EventSink& sink)
{
    if (stop.stop_requested())
        throw Interrupted{};
    connect();
    if (server_) {
        (*journal_)->stop = 0;
        const std::stop_callback onStop(stop, [&] { (*journal_)->stop = 1; });
        server_->beforeStep = beforeStep;
        return server_->answer(request, [&](const TraceEvent& event) { sink(event, {}); });
    }
    worker_->send(request);
    for (;;) {
        Worker::Heard heard = worker_->listen(timeout, stop);
        if (Reply* reply = std::get_if<Reply>(&heard)) {
            const auto* event = std::get_if<TraceEvent>(reply);
            if (!event || !sink)
                return std::move(*reply);
            const bool done = event->kind == TraceEvent::Kind::Done;
            sink(*event, done ? worker_->takeOutput() : "");
            if (done)
                worker_->acknowledge();
            continue;
        }
        Died died;
        if (Death* death = std::get_if<Death>(&heard)) {
            const Journal& journal = worker_->journal();
            const TestInfo& info = tests_->at(test);
            died = {{readTape(journal, info), locateFault(journal, info), {}, journal.sutSteps}, journal.run, {}};
            explainDeath(*died.execution.fault, journal, *death);
            died.output = std::move(death->output);
        }
        worker_.reset();
        if (!died.execution.fault)
            throw Interrupted{};
        return died;
    }
}

SearchReply Runner::search(const SearchRequest& request)
{
    std::variant<Reply, Died> answer = ask(request, request.test);
    if (Reply* reply = std::get_if<Reply>(&answer))
        return std::move(expect<SearchReply>(*reply));

    Died& died = std::get<Died>(answer);
    SearchReply reply{coverageOf(tests_->at(request.test), died.execution.tape), std::move(died.execution)};
    reply.last.fault->stack.clear();
    SearchRequest before = request;
    before.count = std::min((std::max(died.run, request.first) - request.first) / request.stride, request.count - 1);
    // The counts of the earlier runs died with the worker. Running those again is cheaper than sharing every count.
    if (before.count > 0 && !request.near) {
        try {
            answer = ask(before, request.test);
            if (Reply* again = std::get_if<Reply>(&answer))
                merge(reply.coverage, expect<SearchReply>(*again).coverage);
        } catch (const Interrupted&) {
            worker_.reset();
        }
    }
    reply.coverage.runs = before.count + 1;
    return reply;
}

Execution Runner::replay(const ReplayRequest& request)
{
    std::variant<Reply, Died> answer = ask(request, request.test);
    if (stop.stop_requested())
        throw Interrupted{};
    if (Reply* reply = std::get_if<Reply>(&answer))
        return std::move(expect<Execution>(*reply));
    Execution& execution = std::get<Died>(answer).execution;
    execution.fault->stack.clear();
    return std::move(execution);
}

Traced Runner::traceOnce(const TraceRequest& request)
{
    TraceBuilder builder(tests().at(request.test), std::get_if<Case>(&request.input));
    std::variant<Reply, Died> answer = ask(
        request, request.test, [&](const TraceEvent& event, const std::string& output) { builder.add(event, output); });
    if (stop.stop_requested())
        throw Interrupted{};
    TraceReply ending;
    if (Reply* reply = std::get_if<Reply>(&answer)) {
        ending = std::move(expect<TraceReply>(*reply));
        builder.addOutput(worker_ ? worker_->takeOutput() : "");
    } else {
        ending.execution = std::move(std::get<Died>(answer).execution);
        std::vector<StackFrame>& stack = ending.execution.fault->stack;
        stack = symbols_ == Symbols::Yes ? symbolise(stack) : std::vector<StackFrame>();
        builder.addOutput(std::get<Died>(answer).output);
    }
    return {builder.finish(ending), ending.execution, {}};
}

Traced Runner::trace(TraceRequest request)
{
    Traced traced = traceOnce(request);
    std::optional<Fault> showFault;
    for (std::uint32_t* before : {&request.capturing.statesBefore, &request.capturing.wordsBefore}) {
        if (!traced.trace.fault || traced.trace.fault->phase != Phase::Show)
            break;
        showFault = traced.trace.fault;
        *before = traced.execution.tape.concurrent() ? 0 : showFault->step;
        traced = traceOnce(request);
    }
    if (showFault && showFault->step < traced.trace.frames.size())
        traced.trace.frames[showFault->step].sut =
            Value::textual(Value::Kind::Opaque, "showing this " + showFault->message);
    traced.showFault = std::move(showFault);
    return traced;
}

} // namespace whittle::engine
