// The worker's side of the socket.
#include "campaign/server.hpp"
#include "core/error.hpp"
#include "execute/guard.hpp"
#include "execute/last_words.hpp"
#include "execute/worker.hpp"

#include <cstdio>
#include <cstdlib>
#include <fcntl.h>
#include <iostream>

namespace whittle::engine {
namespace {

void answerAll(Server& server, Channel& channel)
{
    const pid_t self = getpid();
    const auto send = [&](const Reply& reply) {
        // A SUT that forks, and returns in the child too, must not get two voices.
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
    send(server.tests());
    while (const std::optional<std::string> message = channel.receive()) {
        try {
            send(server.answer(decodeRequest(*message), sink));
        } catch (const Error& error) {
            send(ErrorReply{error.what()});
        }
    }
}

} // namespace

int serve(const Subject& subject, std::uint64_t memoryLimitMiB, MakeSuite makeSuite)
{
    const JournalMemory journal{Descriptor(workerJournal)};
    forkGuarded(*journal, workerSocket, memoryLimitMiB);
    // Out of reach of a SUT that uses, or closes, low descriptors that are not its own.
    constexpr int outOfTheWay = 900;
    const int moved = fcntl(workerSocket, F_DUPFD_CLOEXEC, outOfTheWay);
    if (moved >= 0)
        close(workerSocket);
    Channel channel{Descriptor(moved >= 0 ? moved : workerSocket)};
    recordLastWordsIn(*journal);
    // What was printed just before a crash is what people most want to see.
    std::setvbuf(stdout, nullptr, _IONBF, 0);
    try {
        Server server(loadSubject(subject, makeSuite), *journal);
        answerAll(server, channel);
    } catch (const Error& error) {
        channel.send(encode(Reply(ErrorReply{error.what()})));
    }
    return 0;
}

int serveWorker(int argc, char** argv, MakeSuite makeSuite)
{
    if (argc != 4 || fcntl(workerJournal, F_GETFD) < 0) {
        std::fputs("whittle-worker runs plugins for whittle and whittle-explorer. Start one of those instead.\n",
                   stderr);
        return 2;
    }
    return serve({argv[1], argv[2]}, std::strtoull(argv[3], nullptr, 10), makeSuite);
}

} // namespace whittle::engine
