#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <vector>

namespace whittle::explorer {

/// What is known of where a plugin's source is.
struct Build {
    std::filesystem::path plugin{};
    /// The folders in which the compiler ran.
    std::set<std::filesystem::path> folders{};
    /// Maps each of its source files, as the compiler named it, to the plugin or library that was built from it.
    std::map<std::filesystem::path, std::filesystem::path> files{};
};

/// The user's word that what was at `from` is now at `to`.
struct MovedFolder {
    std::filesystem::path from;
    std::filesystem::path to;
};

enum class Libraries : std::uint8_t { Skip, Include };

/// Reads the debug information of the plugin and, if asked, of the user's libraries that it links. This can take
/// seconds.
Build readBuild(const std::filesystem::path& plugin, Libraries libraries);

/// Turns the name that a compiler gave a source file into a path on this machine.
struct SourceFinder {
    struct Found {
        std::filesystem::path path;
        /// The plugin or library that was built from the file.
        std::filesystem::path binary;
    };

    Build build;
    /// The later of these count for more.
    std::vector<MovedFolder> moves;

    std::optional<Found> find(const std::filesystem::path& name) const;
    /// Returns the move of a whole tree that would put the file `name` at `path`.
    MovedFolder moveFor(const std::filesystem::path& name, const std::filesystem::path& path) const;
    /// Returns the build's files by name: the user's own first, and then those of installed libraries.
    std::vector<std::filesystem::path> listFiles() const;
};

} // namespace whittle::explorer
