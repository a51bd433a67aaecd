// Tests that use scratch folders and fixtures. Each fixture logs its life to the file "log" in the working directory.
#include <csignal>
#include <fstream>
#include <sys/wait.h>
#include <thread>
#include <unistd.h>
#include <whittle/whittle.hpp>

namespace fs = std::filesystem;
using namespace std::chrono_literals;

namespace {

void log(const std::string& line)
{
    std::ofstream("log", std::ios::app) << line + '\n';
}

/// A child process that stands for a server.
class Server {
public:
    explicit Server(unsigned job) : folder(whittle::scratch()), process_(fork())
    {
        if (process_ == 0) {
            setsid();
            execlp("sleep", "sleep", "600", nullptr);
            _exit(1);
        }
        log("start " + std::to_string(job) + ' ' + std::to_string(process_));
    }
    Server(const Server&) = delete;
    ~Server()
    {
        stop();
        log("end");
    }

    void stop()
    {
        if (isRunning() && kill(process_, SIGKILL) == 0)
            waitpid(std::exchange(process_, 0), nullptr, 0);
    }
    bool isRunning() const { return process_ > 0; }

    fs::path folder;

private:
    pid_t process_;
};

struct SlowToEnd {
    SlowToEnd() { std::this_thread::sleep_for(600ms); }
    SlowToEnd(const SlowToEnd&) = delete;
    ~SlowToEnd()
    {
        std::this_thread::sleep_for(600ms);
        log("end");
    }
};

class BadEnding {
public:
    enum class Mode : std::uint8_t { Aborts, Fails, Hangs };

    explicit BadEnding(Mode mode) : mode_(mode) {}
    BadEnding(const BadEnding&) = delete;
    ~BadEnding()
    {
        WHITTLE_CHECK(mode_ != Mode::Fails);
        if (mode_ == Mode::Hangs)
            pause();
        std::abort();
    }

private:
    Mode mode_;
};

} // namespace

WHITTLE_TESTS(suite)
{
    const auto server =
        suite.fixture([](unsigned job) { return Server(job); }).alive([](const Server& it) { return it.isRunning(); });
    const auto counting = [&](const char* name) {
        return suite.stateful<int>(name).sut([server] {
            WHITTLE_CHECK(server->isRunning() && fs::is_directory(server->folder));
            WHITTLE_CHECK(fs::is_empty(whittle::scratch()));
            fs::create_directory(whittle::scratch() / "inner");
            std::ofstream(whittle::scratch() / "inner/file") << "content";
            fs::permissions(whittle::scratch() / "inner", fs::perms::owner_read | fs::perms::owner_exec);
            return 0;
        });
    };
    counting("passes").command("add").run([](int& count) { ++count; });
    counting("fails").command("add").run([](int& count) { WHITTLE_CHECK(++count < 3); });
    counting("crashes").command("add").run([](int&) { std::abort(); });
    counting("is killed").command("add").run([](int&) { std::raise(SIGKILL); });
    counting("hangs").command("add").run([](int&) {
        log("hanging");
        std::this_thread::sleep_for(1h);
    });
    counting("stops its server").command("add").run([server](int& count) {
        if (++count == 3)
            server->stop();
        WHITTLE_CHECK(server->isRunning());
    });

    const auto testUsing = [&](const char* name, const auto& fixture) {
        suite.stateful<int>(name).sut([] { return 0; }).command("use").run([fixture](int&) {
            static_cast<void>(*fixture);
        });
    };
    testUsing("slow fixture", suite.fixture([] { return SlowToEnd(); }));
    testUsing("ending aborts", suite.fixture([] { return BadEnding(BadEnding::Mode::Aborts); }));
    testUsing("ending fails", suite.fixture([] { return BadEnding(BadEnding::Mode::Fails); }));
    testUsing("ending hangs", suite.fixture([] { return BadEnding(BadEnding::Mode::Hangs); }).timeout(0.3));
    testUsing("fixture that hangs", suite.fixture([] { return pause(); }).timeout(0.3));
    testUsing("fixture that throws", suite.fixture([]() -> int { throw std::runtime_error("no port is free"); }));
}
