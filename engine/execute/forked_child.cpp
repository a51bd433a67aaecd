#include "execute/forked_child.hpp"

#include <pthread.h>
#include <unistd.h>

namespace whittle::engine {

void watchForForks()
{
    [[maybe_unused]] static const int registered = pthread_atfork(nullptr, nullptr, [] { inForkedChild = 1; });
    if (inForkedChild != 0)
        inForkedChild = 0;
}

void endIfForkedChild(int status)
{
    if (inForkedChild != 0)
        _exit(status);
}

} // namespace whittle::engine
