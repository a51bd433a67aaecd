#include "files/disk.hpp"

#include "core/display/text.hpp"
#include "core/error.hpp"

#include <algorithm>
#include <array>
#include <cstdio>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

namespace whittle::engine {

namespace fs = std::filesystem;

namespace {

[[noreturn]] void fail(const fs::path& file, const std::string& cause)
{
    throw Error(printable(file.string()) + ": " + cause);
}

[[noreturn]] void failWithErrno(const fs::path& file, const char* action)
{
    const int number = errno;
    fail(file, std::string("cannot ") + action + ": " + std::generic_category().message(number));
}

struct Closer {
    void operator()(std::FILE* stream) const { std::fclose(stream); }
};
using Stream = std::unique_ptr<std::FILE, Closer>;

std::string readBytes(const fs::path& file, std::size_t maxBytes)
{
    const Stream stream(std::fopen(file.c_str(), "re"));
    if (!stream)
        failWithErrno(file, "read");
    const auto checkSize = [&](std::uintmax_t size) {
        if (size > maxBytes)
            fail(file, "larger than the limit of " + (maxBytes >> 20U > 0 ? std::to_string(maxBytes >> 20U) + " MiB"
                                                                          : counted(maxBytes, "byte")));
    };
    std::error_code error;
    if (const std::uintmax_t size = fs::file_size(file, error); !error)
        checkSize(size);
    std::string bytes;
    std::array<char, 1U << 16U> buffer{};
    while (const std::size_t count = std::fread(buffer.data(), 1, buffer.size(), stream.get())) {
        checkSize(bytes.size() + count);
        bytes.append(buffer.data(), count);
    }
    if (std::ferror(stream.get()) != 0)
        failWithErrno(file, "read");
    return bytes;
}

/// Converts UTF-16 to UTF-8. `high` is the index of each unit's high byte: 0 for big-endian, 1 for little-endian.
std::string fromUtf16(const fs::path& file, std::string_view bytes, std::size_t high)
{
    std::string text;
    const auto next = [&]() -> char32_t {
        if (bytes.size() < 2)
            return 0xDC00;
        const unsigned upper = static_cast<unsigned char>(bytes[high]);
        const unsigned lower = static_cast<unsigned char>(bytes[1 - high]);
        bytes.remove_prefix(2);
        return upper << 8U | lower;
    };
    while (!bytes.empty()) {
        char32_t point = next();
        if ((point & 0xFC00U) == 0xD800 && bytes.size() >= 2)
            if (const char32_t second = next(); (second & 0xFC00U) == 0xDC00)
                point = 0x10000 + ((point & 0x3FFU) << 10U | (second & 0x3FFU));
        if (point >= 0xD800 && point <= 0xDFFF)
            fail(file, "line " + std::to_string(std::ranges::count(text, '\n') + 1) + ": not valid UTF-16");
        appendUtf8(text, point);
    }
    return text;
}

void writeAll(std::FILE* stream, std::string_view content, const fs::path& file)
{
    if (!stream || (!content.empty() && std::fwrite(content.data(), content.size(), 1, stream) != 1) ||
        std::fflush(stream) != 0)
        failWithErrno(file, "write");
}

/// A hidden file beside `target`, fully written and synced to disk. The destructor removes it unless it was renamed.
class TemporaryFile {
public:
    TemporaryFile(const fs::path& target, std::string_view content)
    {
        Stream stream;
        for (unsigned attempt = 0; !stream && (attempt == 0 || errno == EEXIST); ++attempt) {
            path_ = target.parent_path() /
                    (".whittle-" + std::to_string(gettid()) + '-' + std::to_string(attempt) + ".tmp");
            stream.reset(std::fopen(path_.c_str(), "wxe"));
        }
        if (!stream)
            failWithErrno(target, "write");
        try {
            writeAll(stream.get(), content, target);
            if (fdatasync(fileno(stream.get())) != 0 && errno != EINVAL)
                failWithErrno(target, "write");
        } catch (const Error&) {
            unlink(path_.c_str());
            throw;
        }
    }
    TemporaryFile(const TemporaryFile&) = delete;
    TemporaryFile& operator=(const TemporaryFile&) = delete;
    ~TemporaryFile()
    {
        if (!renamed_)
            unlink(path_.c_str());
    }

    const char* path() const { return path_.c_str(); }
    bool renameTo(const fs::path& target, unsigned flags)
    {
        renamed_ = renameat2(AT_FDCWD, path(), AT_FDCWD, target.c_str(), flags) == 0;
        return renamed_;
    }

private:
    fs::path path_;
    bool renamed_ = false;
};

fs::path locate(const fs::path& named, const fs::path& file)
{
    std::error_code error;
    if (named.empty() || named.is_absolute() || fs::exists(named, error))
        return named;
    for (fs::path folder = fs::absolute(file, error).lexically_normal(); folder.has_relative_path();) {
        folder = folder.parent_path();
        if (fs::exists(folder / named, error))
            return (folder / named).lexically_normal();
    }
    return named;
}

} // namespace

std::string readTextFile(const fs::path& file, std::size_t maxBytes)
{
    std::string text = readBytes(file, maxBytes);
    if (text.starts_with(std::string_view("\xFF\xFE\0\0", 4)) || text.starts_with(std::string_view("\0\0\xFE\xFF", 4)))
        fail(file, "it is in UTF-32; save it as UTF-8");
    if (text.starts_with("\177ELF"))
        fail(file, "it is a plugin or a program, not a text file");
    // Every file read here starts with an ASCII character, which has one zero byte in UTF-16.
    // That reveals UTF-16 and its byte order even with no byte-order mark.
    const bool halfZero = text.size() >= 2 && (text[0] == 0) != (text[1] == 0);
    if (text.starts_with("\xFF\xFE") || (halfZero && text[1] == 0))
        text = fromUtf16(file, text, 1);
    else if (text.starts_with("\xFE\xFF") || halfZero)
        text = fromUtf16(file, text, 0);
    while (text.starts_with("\xEF\xBB\xBF"))
        text.erase(0, 3);
    std::string_view rest = text;
    while (takeUtf8(rest)) {
    }
    if (!rest.empty())
        fail(file, "line " + std::to_string(std::count(text.c_str(), rest.data(), '\n') + 1) + ": the byte " +
                       printable(rest.substr(0, 1)) + " is not UTF-8; if this is a text file, save it as UTF-8");
    return text;
}

void writeFile(const fs::path& file, std::string_view content)
{
    struct stat old {};
    const bool exists = stat(file.c_str(), &old) == 0;
    // A device or a pipe cannot be replaced, and /dev/stdout may lead to a file that the shell holds open.
    if (exists &&
        (!S_ISREG(old.st_mode) || file == "/dev/stdout" || file == "/dev/stderr" || file.parent_path() == "/dev/fd"))
        return writeAll(Stream(std::fopen(file.c_str(), "ae")).get(), content, file);
    if (exists && access(file.c_str(), W_OK) != 0)
        failWithErrno(file, "write");
    std::error_code error;
    const fs::path target = exists && fs::is_symlink(file, error) ? fs::canonical(file, error) : file;
    TemporaryFile temporary(target, content);
    if (exists)
        chmod(temporary.path(), old.st_mode & 0777U);
    if (!temporary.renameTo(target, 0))
        failWithErrno(file, "write");
}

bool writeNewFile(const fs::path& file, std::string_view content)
{
    TemporaryFile temporary(file, content);
    // Some network file systems cannot rename without replacing, but a link never replaces.
    if (temporary.renameTo(file, RENAME_NOREPLACE) || (errno != EEXIST && link(temporary.path(), file.c_str()) == 0))
        return true;
    if (errno != EEXIST)
        failWithErrno(file, "write");
    return false;
}

Subject locate(const Subject& subject, const fs::path& file)
{
    return {locate(subject.plugin, file), locate(subject.spec, file)};
}

} // namespace whittle::engine
