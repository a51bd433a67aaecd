#pragma once

#include <array>
#include <functional>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace bench {

/// Runs `search` in a child, and returns the peak of that process plus that of its largest worker, in KiB.
inline double peakMemory(const std::function<void()>& search)
{
    std::array<int, 2> ends{};
    long peak = 0;
    if (pipe(ends.data()) != 0)
        return 0;
    if (fork() == 0) {
        search();
        for (const auto who : {RUSAGE_SELF, RUSAGE_CHILDREN}) {
            rusage usage{};
            getrusage(who, &usage);
            peak += usage.ru_maxrss;
        }
        _exit(write(ends[1], &peak, sizeof peak) > 0 ? 0 : 1);
    }
    wait(nullptr);
    return read(ends[0], &peak, sizeof peak) > 0 ? static_cast<double>(peak) : 0;
}

} // namespace bench
