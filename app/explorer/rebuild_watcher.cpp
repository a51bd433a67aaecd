#include "app/explorer/rebuild_watcher.hpp"

namespace whittle::explorer {

RebuildWatcher::RebuildWatcher()
{
    // Polling sees a file that a build replaces, or whose whole folder it deletes, where a watch would be lost.
    connect(&timer_, &QTimer::timeout, this, &RebuildWatcher::look);
    timer_.start(300);
}

void RebuildWatcher::watch(int id, const engine::Subject& subject)
{
    const Stamp now = stampOf(subject);
    watches_[id] = {subject, now, now};
}

RebuildWatcher::Stamp RebuildWatcher::stampOf(const engine::Subject& subject)
{
    Stamp stamp;
    const auto add = [&](const std::filesystem::path& file) {
        std::error_code error;
        stamp.emplace_back(std::filesystem::last_write_time(file, error), std::filesystem::file_size(file, error));
        return file.empty() || (!error && stamp.back().second > 0);
    };
    const auto& [plugin, spec] = subject;
    if (!spec.empty())
        add(spec.parent_path() / "tasks.yaml");
    return add(plugin) && add(spec) ? stamp : Stamp();
}

void RebuildWatcher::look()
{
    for (auto& [id, watch] : watches_) {
        const Stamp now = stampOf(watch.subject);
        // A linker takes a while, so the file must look the same twice.
        if (std::exchange(watch.seen, now) == now && !now.empty() && std::exchange(watch.listed, now) != now)
            emit changed(id);
    }
}

} // namespace whittle::explorer
