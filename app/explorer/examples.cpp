#include "app/explorer/examples.hpp"

#include <QDir>

namespace whittle::explorer {

namespace {

struct Introduction {
    const char* name;
    const char* summary;
    int threads = 1;
};

constexpr auto introductions = std::to_array<Introduction>({
    {"stack", "The smallest complete test"},
    {"files", "References to earlier results"},
    {"robin-map", "A real bug in tsl::robin_map"},
    {"binomial-heap", "A real bug in Boost's heap"},
    {"roaring", "A real crash in CRoaring"},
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

} // namespace

std::vector<widgets::Example> bundledExamples(const QString& programFolder)
{
    const QDir built(programFolder + "/../examples");
    const QDir folder = built.exists() ? built : QDir(programFolder + "/../lib/whittle/examples");
    const auto found = [&](const QString& name) {
        return folder.exists(name) ? QDir::cleanPath(folder.absoluteFilePath(name)) : QString();
    };
    std::vector<widgets::Example> examples;
    for (const auto& [stem, summary, threads] : introductions) {
        const QString name = stem;
        for (const auto& [ending, words] : {std::pair(".so", summary), std::pair("-fixed.so", "")})
            if (const QString plugin = found(name + ending); !plugin.isEmpty())
                examples.push_back({plugin, words, found(name + "/spec.yaml"), threads});
    }
    return examples;
}

} // namespace whittle::explorer
