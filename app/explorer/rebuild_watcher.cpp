#include "app/explorer/rebuild_watcher.hpp"

namespace whittle::explorer {

RebuildWatcher::RebuildWatcher()
{
    // This polls because a file system watch is lost when a build replaces the file or deletes its folder.
    connect(&timer_, &QTimer::timeout, this, &RebuildWatcher::poll);
    timer_.start(300);
}

void RebuildWatcher::watch(int id, const engine::Subject& subject)
{
    const Stamp now = stampOf(subject);
    watches_[id] = {.subject = subject, .listed = now, .seen = now};
}

RebuildWatcher::Stamp RebuildWatcher::stampOf(const engine::Subject& subject)
{
    Stamp stamp;
    // Returns false if the file is named, but is missing or empty.
    const auto add = [&](const std::filesystem::path& file) {
        std::error_code error;
        stamp.emplace_back(std::filesystem::last_write_time(file, error), std::filesystem::file_size(file, error));
        return file.empty() || (!error && stamp.back().second > 0);
    };
    const auto& [plugin, spec] = subject;
    if (!spec.empty())
        add(spec.parent_path() / "tasks.yaml");
    if (!add(plugin) || !add(spec))
        return {};
    return stamp;
}

void RebuildWatcher::poll()
{
    for (auto& [id, watch] : watches_) {
        const Stamp now = stampOf(watch.subject);
        // A linker takes a while to write a file, so it must look the same in two polls in a row.
        const bool settled = !now.empty() && now == watch.seen;
        const bool changedSinceListing = now != watch.listed;
        watch.seen = now;
        if (settled && changedSinceListing) {
            watch.listed = now;
            emit changed(id);
        }
    }
}

} // namespace whittle::explorer
