// A real server, started once for each job by a fixture. The model wrongly takes APPEND to need an existing key.
// It needs redis-server on the PATH: g++ -std=c++20 -g -shared -fPIC redis.cpp -o redis.so -lhiredis
#include <whittle/whittle.hpp>

#include <csignal>
#include <hiredis/hiredis.h>
#include <map>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

namespace gen = whittle::gen;

namespace {

class Server {
public:
    /// The socket lies in the fixture's own scratch folder, so jobs do not meet.
    Server()
    {
        const std::string socket = whittle::scratch() / "socket";
        std::vector<const char*> words{"redis-server", "--port", "0", "--save", "", "--logfile", "/dev/null"};
        words.insert(words.end(), {"--unixsocket", socket.c_str(), nullptr});
        if (posix_spawnp(&process_, words[0], nullptr, nullptr, const_cast<char**>(words.data()), environ) != 0)
            throw std::runtime_error("redis-server is not installed");
        // The fixture's timeout ends this loop if the server never listens.
        for (; !client_ || client_->err != 0; usleep(1000))
            client_.reset(redisConnectUnix(socket.c_str()));
    }
    Server(const Server&) = delete;
    ~Server()
    {
        kill(process_, SIGTERM);
        waitpid(process_, nullptr, 0);
    }

    /// Returns the text of the reply, or nothing for a nil or a number.
    std::optional<std::string> ask(std::vector<const char*> words) const
    {
        void* answer = redisCommandArgv(client_.get(), static_cast<int>(words.size()), words.data(), nullptr);
        const std::unique_ptr<redisReply, void (*)(void*)> reply(static_cast<redisReply*>(answer), &freeReplyObject);
        if (!reply)
            throw std::runtime_error(client_->errstr);
        return reply->str ? std::optional<std::string>(reply->str) : std::nullopt;
    }

private:
    pid_t process_ = 0;
    std::unique_ptr<redisContext, void (*)(redisContext*)> client_{nullptr, &redisFree};
};

using Model = std::map<std::string, std::string>;
using Text = const std::string&;

} // namespace

WHITTLE_PLUGIN(suite)
{
    const auto server = suite.fixture([] { return Server(); }).alive([](Server& it) { return it.ask({"PING"}); });
    auto test = suite.stateful<Model, Server*>("redis");
    // A write to a server that has died must be an error, and not end the worker.
    test.onStartup([] { std::signal(SIGPIPE, SIG_IGN); }).onStartup([server] { server->ask({"FLUSHALL"}); });
    test.model([] { return Model{}; }).sut([server] { return &*server; }).showSut([](Server*) { return "in Redis"; });
    const auto anyText = gen::string().lower().length(1, 2);

    test.command("append")
        .forall("key", anyText)
        .forall("text", anyText)
        .exec([](Text key, Text text, Server* redis) {
            redis->ask({"APPEND", key.c_str(), text.c_str()});
        })
        .next([](Text key, Text text, Model& model) {
#ifndef FIXED
            if (!model.contains(key))
                return;
#endif
            model[key] += text;
        });

    test.command("get")
        .forall("key", anyText)
        .exec([](Text key, Server* redis) {
            return redis->ask({"GET", key.c_str()});
        })
        .expect([](Text key, const Model& model) {
            return model.contains(key) ? std::optional(model.at(key)) : std::nullopt;
        });
}
