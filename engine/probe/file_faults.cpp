#include "probe/file_faults.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <string_view>

namespace whittle::engine {

namespace {

FaultKind decideAndSetErrno(const FallibleCall& call, int earlierErrno)
{
    const FaultKind kind = armedInjector->decide(call);
    errno = kind == FaultKind::NoSpace       ? ENOSPC
            : kind == FaultKind::IoError     ? EIO
            : kind == FaultKind::Interrupted ? EINTR
                                             : earlierErrno;
    return kind;
}

} // namespace

FaultKind faultOfDescriptor(int descriptor, const FallibleCall& call)
{
    const int earlierErrno = errno;
    struct stat status {};
    if (descriptor > STDERR_FILENO && fstat(descriptor, &status) == 0 &&
        (S_ISREG(status.st_mode) || S_ISDIR(status.st_mode)))
        return decideAndSetErrno(call, earlierErrno);
    errno = earlierErrno;
    return FaultKind::None;
}

FaultKind faultOfPath(const char* path, const FallibleCall& call)
{
    const std::string_view name = path ? path : "/dev/";
    const bool isSpecial = name.starts_with("/proc/") || name.starts_with("/sys/") ||
                           (name.starts_with("/dev/") && !name.starts_with("/dev/shm/"));
    return isSpecial ? FaultKind::None : decideAndSetErrno(call, errno);
}

bool creatingFails(const char* function, int folder, const char* path, const void* caller)
{
    const int earlierErrno = errno;
    const bool isNew = path && faccessat(folder, path, F_OK, 0) != 0 && errno == ENOENT;
    errno = earlierErrno;
    return isNew && faultOfPath(path, {function, only(FaultKind::NoSpace), caller}) != FaultKind::None;
}

} // namespace whittle::engine
