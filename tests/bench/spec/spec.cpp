// How validation and verification grow with a spec, and examples a second beside Hypothesis.
// Exits with 1 when a ratio is missed.
#include "spec/read/read.hpp"
#include "spec/workspace.hpp"
#include "support/paths.hpp"

#include <QCoreApplication>

#include <chrono>
#include <cstdio>

using namespace whittle::engine;
using namespace whittle::testing;

namespace {

double bestSeconds(int tries, const std::function<void()>& work)
{
    std::chrono::duration<double> best = std::chrono::hours(1);
    while (tries-- > 0) {
        const auto start = std::chrono::steady_clock::now();
        work();
        best = std::min<decltype(best)>(best, std::chrono::steady_clock::now() - start);
    }
    return best.count();
}

void require(const Finished& run, const char* part)
{
    if (run.status != 0 || !run.all().contains(part))
        throw std::runtime_error(run.all().toStdString());
}

/// Each property has a requirement, a generator and a task of its own.
double validationSeconds(int count)
{
    QString requirements = "feature: many\nears_requirements:\n";
    QString generators = "generators:\n";
    QString properties = "properties:\n";
    QString tasks = "tasks:\n";
    for (int i = 0; i < count; ++i) {
        requirements += QString("- {id: R%1, text: The playlist shall keep track %1.}\n").arg(i);
        generators += QString("  song%1: {type: Track, constraints: {id: uuid, repeats: 'int_range(0, %1)'}}\n").arg(i);
        properties += QString("- id: P%1\n  name: keeps\n  ears_ref: R%1\n  property: |\n    forall track in song%1:\n"
                              "      playlist.queue(track)\n      let tracks = playlist.tracks()\n"
                              "      assert sum(t.repeats for t in tracks) <= %1\n")
                          .arg(i);
        tasks += QString("- {id: T%1, verification: {properties: [P%1]}}\n").arg(i);
    }
    const Workspace workspace;
    workspace.write("tasks.yaml", tasks.toStdString());
    const auto file = workspace.write("spec.yaml", (requirements + generators + properties).toStdString());
    return bestSeconds(15, [&] { spec::throwIfErrors(spec::readSpecWithTasks(file, nullptr).problems); });
}

bool validationGrowsInStep()
{
    const double small = validationSeconds(100);
    const double large = validationSeconds(1000);
    std::printf("Validating 100 properties: %.1f ms; 1,000: %.1f ms; ratio %.1f (wanted: about 10, at most 15)\n",
                small * 1000, large * 1000, large / small);
    return large / small <= 15;
}

double verificationSeconds(int count)
{
    QString text = "properties:\n";
    for (int i = 0; i < count; ++i)
        text +=
            QString("- {id: P%1, name: bounded, property: 'forall x in int_range(0, %1): assert x <= %1'}\n").arg(i);
    const Workspace workspace;
    workspace.write("spec.yaml", text.toStdString());
    const QString plugin = examplePlugin("playlist-fixed").c_str();
    return bestSeconds(3, [&] {
        require(workspace.whittle({"verify", "spec.yaml", "--properties", "--runs", "1", "--plugin", plugin}),
                " passed");
    });
}

bool verificationGrowsInStep()
{
    const double small = verificationSeconds(250);
    const double large = verificationSeconds(2500);
    std::printf(
        "Verifying 250 properties once each: %.2f s; 2,500: %.2f s; ratio %.1f (wanted: about 10, at most 15)\n", small,
        large, large / small);
    return large / small <= 15;
}

/// Each side is one whole process doing 1,000 examples of each of three properties, on one core.
bool examplesOutpaceHypothesis()
{
    constexpr double examples = 3000;
    const Workspace workspace;
    workspace.write("spec.yaml", playlistSpec());
    workspace.write("playlist.py", sourceText("tests/spec/subjects/playlist.py"));
    require(workspace.whittle({"generate", "spec.yaml", "--framework", "hypothesis", "--output", "."}), "Wrote");
    const auto verify = [&] {
        const QString plugin = examplePlugin("playlist-fixed").c_str();
        require(workspace.whittle({"verify", "spec.yaml", "--properties", "--plugin", plugin}), "3/3 passed");
    };
    const double ours = examples / bestSeconds(1, verify);
    const double theirs =
        examples / bestSeconds(1, [&] {
            require(workspace.run("/usr/bin/python3", {"test_playlist_properties.py"}), "Ran 3 tests");
        });
    std::printf("Examples a second on the fixed playlist: Whittle %.0f; Hypothesis %.0f; ratio %.0f (wanted: 50)\n",
                ours, theirs, ours / theirs);
    return ours / theirs >= 50;
}

} // namespace

int main(int argc, char** argv)
{
    const QCoreApplication application(argc, argv);
    try {
        const bool validates = validationGrowsInStep();
        const bool verifies = verificationGrowsInStep();
        return examplesOutpaceHypothesis() && validates && verifies ? 0 : 1;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "bench-spec: %s\n", error.what());
        return 2;
    }
}
