// Replaces functions of stdio in Whittle's own programs, to make them fail. The system calls that the C library makes
// for a stream cannot be replaced. So the stream loses its descriptor for one call, and the library's own error path
// runs.
#include "probe/file_faults.hpp"
#include "probe/interposition.hpp"

#include <fcntl.h>
#include <stdio_ext.h>

#include <cerrno>
#include <cstdio>
#include <cstring>

#ifndef WHITTLE_SANITIZED_PROGRAM

using namespace whittle::engine;

namespace {

/// Makes the stream's system calls fail while it lives. It then leaves errno as it found it.
class DetachedStream {
public:
    explicit DetachedStream(FILE* stream) : stream_(stream), descriptor_(std::exchange(stream->_fileno, -1)) {}
    DetachedStream(const DetachedStream&) = delete;
    ~DetachedStream()
    {
        stream_->_fileno = descriptor_;
        errno = error_;
    }

private:
    FILE* stream_;
    int descriptor_;
    int error_ = errno;
};

/// Returns true if writing that much more makes the stream write to its file.
bool overflows(FILE* stream, std::size_t size)
{
    constexpr std::size_t usualBuffer = 4096;
    const std::size_t buffer = __fbufsize(stream) == 0 ? usualBuffer : __fbufsize(stream);
    return size > 0 && (__fpending(stream) + size > buffer || size >= buffer);
}

[[gnu::always_inline]] inline bool streamFails(const char* function, FILE* stream, FaultKinds kinds)
{
    return faultOfDescriptor(stream->_fileno, {function, kinds, __builtin_return_address(0)}) != FaultKind::None;
}

[[gnu::always_inline]] inline bool fopenFails(const char* path, const char* mode)
{
    return watchesFiles() && mode[0] != 'r' && creatingFails("fopen", AT_FDCWD, path, __builtin_return_address(0));
}

} // namespace

// NOLINTBEGIN(readability-identifier-naming): the C library's names
WHITTLE_REPLACE(FILE*, fopen, (const char* path, const char* mode))
{
    return fopenFails(path, mode) ? nullptr : next_fopen.get()(path, mode);
}

WHITTLE_REPLACE(FILE*, fopen64, (const char* path, const char* mode))
{
    return fopenFails(path, mode) ? nullptr : next_fopen64.get()(path, mode);
}

WHITTLE_REPLACE(std::size_t, fread, (void* items, std::size_t size, std::size_t count, FILE* stream))
{
    if (!watchesFiles() || size * count <= static_cast<std::size_t>(stream->_IO_read_end - stream->_IO_read_ptr) ||
        !streamFails("fread", stream, only(FaultKind::IoError)))
        return next_fread.get()(items, size, count, stream);
    const DetachedStream detached(stream);
    return next_fread.get()(items, size, count, stream);
}

WHITTLE_REPLACE(std::size_t, fwrite, (const void* items, std::size_t size, std::size_t count, FILE* stream))
{
    if (!watchesFiles() || !overflows(stream, size * count) || !streamFails("fwrite", stream, storageErrors))
        return next_fwrite.get()(items, size, count, stream);
    const DetachedStream detached(stream);
    return next_fwrite.get()(items, size, count, stream);
}

WHITTLE_REPLACE(int, fputs, (const char* text, FILE* stream))
{
    if (!watchesFiles() || !overflows(stream, std::strlen(text)) || !streamFails("fputs", stream, storageErrors))
        return next_fputs.get()(text, stream);
    const DetachedStream detached(stream);
    return next_fputs.get()(text, stream);
}

WHITTLE_REPLACE(int, fflush, (FILE * stream))
{
    if (!watchesFiles() || !stream || __fpending(stream) == 0 || !streamFails("fflush", stream, storageErrors))
        return next_fflush.get()(stream);
    const DetachedStream detached(stream);
    return next_fflush.get()(stream);
}

WHITTLE_REPLACE(int, fclose, (FILE * stream))
{
    if (!watchesFiles() || __fwritable(stream) == 0 || !streamFails("fclose", stream, storageErrors))
        return next_fclose.get()(stream);
    // What was still in the buffer is lost, and the stream is closed all the same.
    const int error = errno;
    __fpurge(stream);
    next_fclose.get()(stream);
    errno = error;
    return EOF;
}
// NOLINTEND(readability-identifier-naming)

#endif
