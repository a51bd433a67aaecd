#include "execute/scratch.hpp"

#include "core/display/text.hpp"
#include "execute/forked_child.hpp"
#include "execute/probes.hpp"

#include <mutex>
#include <random>
#include <sys/stat.h>
#include <unistd.h>

namespace whittle::engine {
namespace {

/// The path is short, because that of a socket inside it has room for only about 100 bytes.
std::filesystem::path scratchRootOf(std::uint64_t key)
{
    const char* chosen = std::getenv("TMPDIR");
    const std::filesystem::path parent = chosen && *chosen == '/' ? chosen : "/tmp";
    return parent / ("whittle-" + hexOf({reinterpret_cast<const char*>(&key), sizeof key}));
}

struct ScratchRoot {
    ~ScratchRoot()
    {
        if (owner == getpid())
            removeTree(path);
    }

    std::mutex mutex;
    std::filesystem::path path;
    /// The process that removes the root at its exit, if no guard does.
    pid_t owner = 0;
};

ScratchRoot& scratchRoot()
{
    static ScratchRoot root;
    return root;
}

void makeTreeWritable(const std::filesystem::path& folder)
{
    std::error_code error;
    if (!std::filesystem::is_directory(std::filesystem::symlink_status(folder, error)))
        return;
    chmod(folder.c_str(), S_IRWXU);
    for (std::filesystem::directory_iterator entry(folder, error), end; entry != end; entry.increment(error))
        makeTreeWritable(entry->path());
}

} // namespace

std::uint64_t drawScratchKey()
{
    std::random_device device;
    return std::uint64_t{device()} << 32U | device();
}

void useScratchKey(std::uint64_t key)
{
    scratchRoot().path = scratchRootOf(key);
    scratchRoot().owner = 0;
}

void removeScratchRoot(std::uint64_t key)
{
    removeTree(scratchRootOf(key));
}

void removeTree(const std::filesystem::path& folder) noexcept
{
    std::error_code error;
    std::filesystem::remove_all(folder, error);
    if (!error)
        return;
    makeTreeWritable(folder);
    std::filesystem::remove_all(folder, error);
}

std::string_view ScratchFolder::path() noexcept
{
    const EngineScope scope;
    ScratchRoot& root = scratchRoot();
    const std::scoped_lock lock(root.mutex);
    if (!path_.empty())
        return path_;
    if (!kept_.empty()) {
        removeTree(kept_);
        if (mkdir(kept_.c_str(), S_IRWXU) == 0)
            path_ = kept_;
        return path_;
    }
    if (root.path.empty()) {
        root.path = scratchRootOf(drawScratchKey());
        root.owner = getpid();
    }
    mkdir(root.path.c_str(), S_IRWXU);
    for (unsigned number = 1; path_.empty(); ++number) {
        const std::string path = root.path / (std::string(name_) + '-' + std::to_string(number));
        if (mkdir(path.c_str(), S_IRWXU) == 0)
            path_ = path;
        else if (errno != EEXIST)
            break;
    }
    return path_;
}

void ScratchFolder::removeNow() noexcept
{
    const EngineScope scope;
    const std::scoped_lock lock(scratchRoot().mutex);
    if (path_ != kept_.native() && inForkedChild == 0)
        removeTree(path_);
    path_.clear();
}

} // namespace whittle::engine
