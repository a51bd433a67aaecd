#include "app/explorer/example_watcher.hpp"

#include <link.h>

namespace whittle::explorer {

namespace {

struct Introduction {
    const char* name;
    const char* summary;
    int threads = 1;
};

constexpr auto introductions = std::to_array<Introduction>({
    {"stack", "The smallest complete test"},
    {"lru", "An ordinary class with private members"},
    {"files", "References to earlier results"},
    {"robin-map", "A real bug in tsl::robin_map"},
    {"binomial-heap", "A real bug in Boost's heap"},
    {"roaring", "A real crash in CRoaring"},
    {"lmdb", "A real bug in LMDB, in a scratch folder"},
    {"proxy-model", "A real bug in Qt's proxy model"},
    {"cuckoo", "A real race in libcuckoo", 2},
    {"libxml2", "A real bug in libxml2, when memory runs out"},
    {"sqlite", "SQLite, which passes"},
    {"cache", "A race: check, then act", 2},
    {"playlist", "Properties in a spec.yaml"},
    {"crud", "A stale index"},
    {"pool", "Use after release"},
    {"transactions", "A rollback in the wrong order"},
    {"list", "No model, and a generated start"},
    {"immutable", "Undo and redo on an immutable state"},
    {"counter", "A race in unmarked code", 2},
    {"queue", "A race in a bounded queue", 2},
    {"locks", "A deadlock", 2},
    {"cart", "A spec with requirements and tasks"},
});

/// Returns false if the plugin is missing or is still being written.
/// An ELF file ends with its section table, so it is complete once it has a header and reaches the end of that table.
/// Waiting for the size to settle would not be enough, because a linker at low priority can pause for any time.
bool isCompletePlugin(const QString& path)
{
    QFile plugin(path);
    ElfW(Ehdr) header{};
    constexpr qint64 headerSize = sizeof header;
    if (!plugin.open(QIODevice::ReadOnly) || !plugin.peek(SELFMAG).startsWith(ELFMAG))
        return false;
    if (plugin.read(reinterpret_cast<char*>(&header), headerSize) != headerSize)
        return false;
    const std::uint64_t tableSize = std::uint64_t{header.e_shnum} * header.e_shentsize;
    return static_cast<std::uint64_t>(plugin.size()) >= header.e_shoff + tableSize;
}

} // namespace

QString examplesFolder(const QString& programFolder)
{
    const QString built = programFolder + "/../examples";
    return QDir(built).exists() ? built : programFolder + "/../lib/whittle/examples";
}

ExampleWatcher::ExampleWatcher(const QString& folder) : folder_(folder)
{
    poll();
    // This polls because a watch on a folder reports when a file is created, but not when it is complete.
    connect(&timer_, &QTimer::timeout, this, &ExampleWatcher::poll);
    timer_.start(500);
}

const widgets::Example* ExampleWatcher::find(const QString& path) const
{
    const auto found = std::ranges::find(examples_, QFileInfo(path).absoluteFilePath(), &widgets::Example::plugin);
    return found == examples_.end() ? nullptr : &*found;
}

void ExampleWatcher::poll()
{
    const auto fullPath = [this](const QString& name) { return QDir::cleanPath(folder_.absoluteFilePath(name)); };
    std::vector<widgets::Example> ready;
    for (const Introduction& introduction : introductions) {
        const QString name = introduction.name;
        const QString spec = fullPath(name + "/spec.yaml");
        const auto addIfReady = [&](const QString& plugin, const QString& summary) {
            if (const widgets::Example* listed = find(plugin))
                ready.push_back(*listed);
            else if (isCompletePlugin(plugin))
                ready.push_back({.plugin = plugin,
                                 .summary = summary,
                                 .spec = QFile::exists(spec) ? spec : QString(),
                                 .threads = introduction.threads});
        };
        addIfReady(fullPath(name + ".so"), introduction.summary);
        addIfReady(fullPath(name + "-fixed.so"), {});
    }
    if (ready.size() == examples_.size())
        return;
    examples_ = std::move(ready);
    emit changed();
}

} // namespace whittle::explorer
