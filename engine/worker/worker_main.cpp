#include "worker/worker_main.hpp"

#include "core/error.hpp"
#include "execute/fixtures.hpp"
#include "execute/leak_check.hpp"
#include "process/crash_handler.hpp"
#include "process/guard.hpp"
#include "worker/request_handler.hpp"
#include "worker/worker_process.hpp"
#include "worker/worker_template.hpp"

#include <cstdio>
#include <cstdlib>
#include <fcntl.h>
#include <iostream>

namespace whittle::engine {
namespace {

/// Answers requests until the engine is gone, and then returns false. Returns true at a TemplateRequest.
bool answerAll(RequestHandler& handler, Channel& channel)
{
    const pid_t self = getpid();
    const auto send = [&](const Reply& reply) {
        // If the SUT forks and the child also returns here, only the original process may reply.
        if (getpid() != self)
            _exit(0);
        std::cout.flush();
        channel.send(encode(reply));
    };
    // The engine collects what a step printed before the next may begin.
    const TraceSink sink = [&](const TraceEvent& event) {
        send(event);
        if (event.kind == TraceEvent::Kind::Done)
            channel.receive();
    };
    handler.readObject = [&](const ObjectQuery& query) {
        send(query);
        const std::optional<std::string> answer = channel.receive();
        if (!answer)
            _exit(0);
        return std::get<Value>(decodeRequest(*answer));
    };

    while (const std::optional<std::string> message = channel.receive()) {
        try {
            const Request request = decodeRequest(*message);
            if (std::holds_alternative<TemplateRequest>(request))
                return true;
            send(handler.answer(request, sink));
        } catch (const Error& error) {
            send(ErrorReply{error.what()});
        }
    }
    return false;
}

} // namespace

Worker::Worker(std::uint64_t memoryLimitMiB)
    : journal_(Descriptor(workerJournal)), memoryLimitMiB_(memoryLimitMiB), engine_(getppid())
{
    forkGuarded(*journal_, workerSocket, memoryLimitMiB, engine_);
    // Move the socket to a high number, in case the SUT uses or closes low descriptors that are not its own.
    constexpr int highDescriptor = 900;
    const int moved = fcntl(workerSocket, F_DUPFD_CLOEXEC, highDescriptor);
    if (moved >= 0)
        close(workerSocket);
    channel_ = Channel(Descriptor(moved >= 0 ? moved : workerSocket));
    installCrashHandler(*journal_);
    // Output is unbuffered, so that what was printed just before a crash is not lost.
    std::setvbuf(stdout, nullptr, _IONBF, 0);
    descriptorsBeforeLoading_ = openDescriptorCount();
    // No run is to blame for what loading leaks.
    beginIgnoringLeaks();
}

int Worker::serve(const Subject& subject, SpecSupport specSupport)
{
    try {
        RequestHandler handler(loadSubject(subject, specSupport), *journal_, specSupport);
        endIgnoringLeaks();
        std::cout.flush();
        channel_.send(encode(Reply(handler.tests())));
        if (!answerAll(handler, channel_)) {
            endFixtures(*journal_);
            return 0;
        }
        const bool accepted = canBeTemplate(subject.plugin, descriptorsBeforeLoading_);
        channel_.send(encode(Reply(TemplateReply{accepted})));
        if (accepted && serveAsTemplate(channel_.descriptor(), *journal_, memoryLimitMiB_, engine_)) {
            answerAll(handler, channel_);
            endFixtures(*journal_);
            // Returning would destroy the whole suite, which takes long if it is large.
            std::exit(0);
        }
    } catch (const Error& error) {
        channel_.send(encode(Reply(ErrorReply{error.what()})));
    }
    return 0;
}

int workerMain(int argc, char** argv, SpecSupport specSupport)
{
    if (argc != 4 || fcntl(workerJournal, F_GETFD) < 0) {
        std::fputs("whittle-worker runs plugins for whittle and whittle-explorer. Start one of those instead.\n",
                   stderr);
        return 2;
    }
    return Worker(std::strtoull(argv[3], nullptr, 10)).serve({argv[1], argv[2]}, specSupport);
}

} // namespace whittle::engine
