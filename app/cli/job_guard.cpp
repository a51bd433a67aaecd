#include "cli/job_guard.hpp"

#include "cli/slurm_client.hpp"
#include "process/subprocess.hpp"

#include <array>
#include <csignal>
#include <fcntl.h>
#include <sys/wait.h>
#include <system_error>

namespace whittle::cli {

using namespace engine;

JobGuard::JobGuard(const std::string& cluster, const std::string& jobName)
{
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0)
        throw std::system_error(errno, std::generic_category());
    const Descriptor readEnd(ends[0]);
    writeEnd_ = Descriptor(ends[1]);
    std::vector<std::string> words = slurm::cancelCommand(cluster, {"--name=" + jobName});
    words.insert(words.begin(), {"/bin/sh", "-c", R"(exec >/dev/null 2>&1; read -r line; exec "$@")", "sh"});
    child_ = spawn(
        {.words = words, .environment = slurm::queryEnvironment(), .redirections = {{readEnd.get(), STDIN_FILENO}}});
    // Later children inherit the write end, so the guard also waits for an sbatch that outlives this process.
    fcntl(writeEnd_.get(), F_SETFD, 0);
}

JobGuard::~JobGuard()
{
    kill(child_, SIGKILL);
    while (waitpid(child_, nullptr, 0) < 0 && errno == EINTR) {
    }
}

} // namespace whittle::cli
