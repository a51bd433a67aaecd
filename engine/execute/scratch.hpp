// Scratch folders. All those of one process lie under one root, whose name follows from a random key.
// A worker's key is also known to its guard and to the engine, which remove the root however the worker ends.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string_view>

namespace whittle::engine {

std::uint64_t drawScratchKey();
/// Sets the key of this process. One that never does draws its own, and removes its root when it exits.
void useScratchKey(std::uint64_t key);
void removeScratchRoot(std::uint64_t key);

/// Removes a folder and its content, even if parts have been made read-only. It follows no symbolic link.
void removeTree(const std::filesystem::path& folder) noexcept;

/// A folder under this process's root. It is made when its path is first asked for.
class ScratchFolder {
public:
    /// `name` must outlive this object.
    explicit ScratchFolder(std::string_view name) : name_(name) {}
    ScratchFolder(const ScratchFolder&) = delete;
    ~ScratchFolder() { remove(); }

    /// Returns an empty text if the folder cannot be made.
    std::string_view path() noexcept;
    /// Removes the folder, so that the next one is empty.
    void remove() noexcept
    {
        if (!path_.empty()) [[unlikely]]
            removeNow();
    }
    /// From now on uses `folder`, which is emptied before each use and never removed. An empty path ends that.
    void keepIn(std::filesystem::path folder) { kept_ = std::move(folder); }

private:
    void removeNow() noexcept;

    std::string_view name_;
    std::string path_;
    std::filesystem::path kept_;
};

} // namespace whittle::engine
