#pragma once

#include "execute/descriptor.hpp"

#include <fcntl.h>

namespace whittle::engine {

/// Gives a SUT that runs in this process a working directory of its own, as it would have in a worker. While this
/// lives, the process is in `sutDirectory`. Afterwards it is back, so Whittle's relative paths keep their meaning.
class SutDirectoryScope {
public:
    /// `sutDirectory` may be empty at first. It is updated to wherever the SUT has gone.
    explicit SutDirectoryScope(Descriptor& sutDirectory) : own_(current()), sutDirectory_(sutDirectory)
    {
        enter(sutDirectory_);
    }
    SutDirectoryScope(const SutDirectoryScope&) = delete;
    ~SutDirectoryScope()
    {
        sutDirectory_ = current();
        enter(own_);
    }

private:
    static Descriptor current() { return Descriptor(open(".", O_PATH | O_DIRECTORY | O_CLOEXEC)); }
    static bool enter(const Descriptor& directory) { return directory.get() >= 0 && fchdir(directory.get()) == 0; }

    Descriptor own_;
    Descriptor& sutDirectory_;
};

} // namespace whittle::engine
