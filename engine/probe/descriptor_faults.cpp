// Replaces the system calls on files in Whittle's own programs, to make them fail.
// Each call gets only the errors that its manual page lists for a regular file.
#include "probe/file_faults.hpp"
#include "probe/interposition.hpp"

#include <fcntl.h>
#include <sys/uio.h>

#include <algorithm>
#include <cerrno>
#include <cstdarg>

#ifndef WHITTLE_SANITIZED_PROGRAM

using namespace whittle::engine;

namespace {

constexpr FaultKinds readErrors = only(FaultKind::IoError) | only(FaultKind::Interrupted);

// These are inlined, so that the return address is that of the replaced function.
[[gnu::always_inline]] inline bool descriptorFails(const char* function, int file, FaultKinds kinds)
{
    return watchesFiles() && faultOfDescriptor(file, {function, kinds, __builtin_return_address(0)}) != FaultKind::None;
}

[[gnu::always_inline]] inline bool pathFails(const char* function, const char* path, FaultKinds kinds)
{
    return watchesFiles() && faultOfPath(path, {function, kinds, __builtin_return_address(0)}) != FaultKind::None;
}

[[gnu::always_inline]] inline bool openFails(int folder, const char* path, int flags)
{
    return watchesFiles() && (flags & O_CREAT) != 0 && creatingFails("open", folder, path, __builtin_return_address(0));
}

/// For a short write, it halves `size` and returns false.
[[gnu::always_inline]] inline bool writeFails(const char* function, int file, std::size_t& size)
{
    if (!watchesFiles() || size == 0)
        return false;
    const auto kinds =
        static_cast<FaultKinds>(storageErrors | readErrors | (size > 1 ? only(FaultKind::ShortWrite) : 0));
    const FaultKind kind = faultOfDescriptor(file, {function, kinds, __builtin_return_address(0)});
    if (kind == FaultKind::ShortWrite)
        size /= 2;
    return kind != FaultKind::None && kind != FaultKind::ShortWrite;
}

mode_t modeOf(int flags, std::va_list rest)
{
    return (flags & O_CREAT) != 0 || (flags & O_TMPFILE) == O_TMPFILE ? va_arg(rest, mode_t) : 0;
}

bool isOpenForWriting(int file)
{
    const int flags = fcntl(file, F_GETFL);
    return flags >= 0 && (flags & O_ACCMODE) != O_RDONLY;
}

} // namespace

// NOLINTBEGIN(readability-identifier-naming): the C library's names
WHITTLE_REPLACE(int, open, (const char* path, int flags, ...))
{
    std::va_list rest;
    va_start(rest, flags);
    const mode_t mode = modeOf(flags, rest);
    va_end(rest);
    return openFails(AT_FDCWD, path, flags) ? -1 : next_open.get()(path, flags, mode);
}

WHITTLE_REPLACE(int, open64, (const char* path, int flags, ...))
{
    std::va_list rest;
    va_start(rest, flags);
    const mode_t mode = modeOf(flags, rest);
    va_end(rest);
    return openFails(AT_FDCWD, path, flags) ? -1 : next_open64.get()(path, flags, mode);
}

WHITTLE_REPLACE(int, openat, (int folder, const char* path, int flags, ...))
{
    std::va_list rest;
    va_start(rest, flags);
    const mode_t mode = modeOf(flags, rest);
    va_end(rest);
    return openFails(folder, path, flags) ? -1 : next_openat.get()(folder, path, flags, mode);
}

WHITTLE_REPLACE(int, openat64, (int folder, const char* path, int flags, ...))
{
    std::va_list rest;
    va_start(rest, flags);
    const mode_t mode = modeOf(flags, rest);
    va_end(rest);
    return openFails(folder, path, flags) ? -1 : next_openat64.get()(folder, path, flags, mode);
}

WHITTLE_REPLACE(ssize_t, read, (int file, void* bytes, std::size_t size))
{
    return descriptorFails("read", file, readErrors) ? -1 : next_read.get()(file, bytes, size);
}

WHITTLE_REPLACE(ssize_t, pread, (int file, void* bytes, std::size_t size, off_t at))
{
    return descriptorFails("pread", file, readErrors) ? -1 : next_pread.get()(file, bytes, size, at);
}

WHITTLE_REPLACE(ssize_t, pread64, (int file, void* bytes, std::size_t size, off_t at))
{
    return descriptorFails("pread", file, readErrors) ? -1 : next_pread64.get()(file, bytes, size, at);
}

WHITTLE_REPLACE(ssize_t, readv, (int file, const iovec* parts, int count))
{
    return descriptorFails("readv", file, readErrors) ? -1 : next_readv.get()(file, parts, count);
}

WHITTLE_REPLACE(ssize_t, write, (int file, const void* bytes, std::size_t size))
{
    return writeFails("write", file, size) ? -1 : next_write.get()(file, bytes, size);
}

WHITTLE_REPLACE(ssize_t, pwrite, (int file, const void* bytes, std::size_t size, off_t at))
{
    return writeFails("pwrite", file, size) ? -1 : next_pwrite.get()(file, bytes, size, at);
}

WHITTLE_REPLACE(ssize_t, pwrite64, (int file, const void* bytes, std::size_t size, off_t at))
{
    return writeFails("pwrite", file, size) ? -1 : next_pwrite64.get()(file, bytes, size, at);
}

WHITTLE_REPLACE(ssize_t, writev, (int file, const iovec* parts, int count))
{
    if (!watchesFiles() || count <= 0)
        return next_writev.get()(file, parts, count);
    // A short write ends within the first part that has any bytes.
    const auto all = std::span(parts, static_cast<std::size_t>(count));
    const auto first = std::ranges::find_if(all, [](const iovec& part) { return part.iov_len > 0; });
    const iovec whole = first == all.end() ? iovec{} : *first;
    iovec part = whole;
    if (writeFails("writev", file, part.iov_len))
        return -1;
    return part.iov_len < whole.iov_len ? next_writev.get()(file, &part, 1) : next_writev.get()(file, parts, count);
}

WHITTLE_REPLACE(int, fsync, (int file))
{
    return descriptorFails("fsync", file, storageErrors) ? -1 : next_fsync.get()(file);
}

WHITTLE_REPLACE(int, fdatasync, (int file))
{
    return descriptorFails("fdatasync", file, storageErrors) ? -1 : next_fdatasync.get()(file);
}

WHITTLE_REPLACE(int, ftruncate, (int file, off_t size))
{
    return descriptorFails("ftruncate", file, readErrors) ? -1 : next_ftruncate.get()(file, size);
}

WHITTLE_REPLACE(int, ftruncate64, (int file, off_t size))
{
    return descriptorFails("ftruncate", file, readErrors) ? -1 : next_ftruncate64.get()(file, size);
}

WHITTLE_REPLACE(int, truncate, (const char* path, off_t size))
{
    return pathFails("truncate", path, readErrors) ? -1 : next_truncate.get()(path, size);
}

WHITTLE_REPLACE(int, truncate64, (const char* path, off_t size))
{
    return pathFails("truncate", path, readErrors) ? -1 : next_truncate64.get()(path, size);
}

WHITTLE_REPLACE(int, rename, (const char* old, const char* path))
{
    return pathFails("rename", path, only(FaultKind::NoSpace)) ? -1 : next_rename.get()(old, path);
}

WHITTLE_REPLACE(int, renameat, (int oldFolder, const char* old, int folder, const char* path))
{
    return pathFails("renameat", path, only(FaultKind::NoSpace)) ? -1
                                                                 : next_renameat.get()(oldFolder, old, folder, path);
}

WHITTLE_REPLACE(int, close, (int file))
{
    if (!watchesFiles() || !isOpenForWriting(file) || !descriptorFails("close", file, storageErrors))
        return next_close.get()(file);
    // Linux releases the descriptor even when it reports an error.
    const int error = errno;
    next_close.get()(file);
    errno = error;
    return -1;
}

// NOLINTEND(readability-identifier-naming)

namespace {

/// A signal handler, or the child of a fork, may be the first to call these, and must not enter the loader.
[[gnu::constructor]] void findFunctionsForHandlers()
{
    next_open.get();
    next_read.get();
    next_write.get();
    next_close.get();
}

} // namespace

#endif
