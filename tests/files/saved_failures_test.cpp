#include "files/documents.hpp"
#include "files/saved_failures.hpp"
#include "support/folder.hpp"
#include "support/samples.hpp"
#include "support/text.hpp"

#include <whittle/check.hpp>

#include <QTest>

#include <csignal>
#include <set>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

using namespace whittle::engine;
using namespace whittle::testing;
namespace fs = std::filesystem;
namespace gen = whittle::gen;

namespace {

Replay replayWith(const std::string& test, unsigned steps)
{
    Replay replay;
    replay.test = test;
    for (unsigned id = 1; id <= steps; ++id)
        replay.input.steps.push_back({StepId{id}, "push", {{"text", Value::string("AAAAA")}}});
    return replay;
}

pid_t inChild(const std::function<bool()>& work)
{
    const pid_t child = fork();
    if (child == 0)
        _exit(work() ? 0 : 1);
    return child;
}

int statusOf(pid_t child)
{
    int status = -1;
    waitpid(child, &status, 0);
    return status;
}

/// Each file's name, and its test and length; a damaged file has neither.
using Listing = std::map<std::string, std::optional<std::pair<std::string, std::size_t>>>;

Listing listingOf(const Folder& folder)
{
    Listing listing;
    for (const SavedFailure& saved : listSaved(folder / "saved")) {
        auto& entry = listing[saved.file.filename()];
        if (saved.replay)
            entry.emplace(saved.replay->test, saved.replay->input.steps.size());
    }
    return listing;
}

} // namespace

class SavedFailuresTest : public QObject {
    Q_OBJECT

private slots:
    void theStoreAgreesWithItsModel()
    {
        const auto someFile = [](const Listing& model) { return gen::keyOf(model); };
        auto test = whittle::stateful<Listing, Folder>("saved failures");
        test.model([] { return Listing(); }).sut([] { return Folder(); }).showSut(listingOf);
        test.command("save")
            .weight(3)
            .forall("test", gen::oneOf(gen::elementOf<std::string>({"a", "../a", ".", ""}), gen::string().anyBytes()))
            .forall("steps", gen::integer(0U, 2U))
            .run([](const std::string& name, unsigned steps, Listing& model, Folder& folder) {
                const fs::path file = saveNew(folder / "saved", replayWith(name, steps));
                WHITTLE_CHECK(file.parent_path() == folder / "saved");
                WHITTLE_CHECK(model.emplace(file.filename(), std::pair(name, steps)).second);
            });
        test.command("save again")
            .forall("file", someFile)
            .forall("steps", gen::integer(0U, 2U))
            .run([](const std::string& file, unsigned steps, Listing& model, Folder& folder) {
                writeFile(folder / "saved" / file, replayJson(replayWith("b", steps)));
                model[file].emplace("b", steps);
            });
        test.command("damage")
            .forall("file", someFile)
            .run([](const std::string& file, Listing& model, Folder& folder) {
                fs::resize_file(folder / "saved" / file, 20);
                model[file].reset();
            });
        test.command("delete")
            .forall("file", someFile)
            .run([](const std::string& file, Listing& model, Folder& folder) {
                fs::remove(folder / "saved" / file);
                model.erase(file);
            });
        test.command("leave other files").run([](Listing&, Folder& folder) {
            folder.write("saved/notes.txt", "notes");
            folder.write("saved/.whittle-" + std::to_string(gettid()) + "-0.tmp", "{");
            folder.write("saved/folder.json/inner", "");
            folder.write("saved/report.json", reportJson({}));
        });
        test.invariant("same files",
                       [](const Listing& model, const Folder& folder) { WHITTLE_CHECK(listingOf(folder) == model); });
        const whittle::Result result = test.check({.seed = 1, .numRuns = 60, .maxCommands = 20});
        QVERIFY2(result.passed(), result.text.c_str());
        QVERIFY(result.coverage.at("save again").run > 10);
    }

    void aKillAtAnyMomentLosesNothing()
    {
        const Folder folder;
        void* shared = mmap(nullptr, sizeof(std::size_t), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
        auto& finishedSaves = *new (shared) std::atomic<std::size_t>(0);
        const fs::path first = saveNew(folder / "saved", replayWith("first", 1));
        std::set<std::string> seen;
        std::mt19937 random(3);
        for (int moment = 0; moment < 200; ++moment) {
            const std::size_t before = finishedSaves;
            const pid_t child = inChild([&] {
                for (unsigned steps = 1;; ++steps) {
                    if (steps <= 2) {
                        saveNew(folder / "saved", replayWith("new", steps));
                        ++finishedSaves;
                    }
                    writeFile(first, replayJson(replayWith("first", steps % 200)));
                }
                return false;
            });
            // Half of the moments count from the first save, so that on a slow machine too they fall among saves.
            while (moment % 2 == 0 && finishedSaves == before)
                usleep(50);
            usleep(static_cast<useconds_t>(random() % 3000));
            kill(child, SIGKILL);
            QVERIFY(WIFSIGNALED(statusOf(child)));
            const Listing listing = listingOf(folder);
            for (const auto& [file, content] : listing) {
                QVERIFY2(content.has_value(), file.c_str());
                seen.insert(file);
            }
            QCOMPARE(listing.size(), seen.size());
            QVERIFY(listing.size() > finishedSaves);
        }
        munmap(shared, sizeof(std::size_t));
    }

    void processesThatSaveTheSameFailureNeverOverwrite()
    {
        const Folder folder;
        std::vector<pid_t> children(4);
        for (pid_t& child : children)
            child = inChild([&] {
                for (int i = 0; i < 25; ++i)
                    saveNew(folder / "saved", replayWith("same", 1));
                return true;
            });
        for (const pid_t child : children)
            QCOMPARE(statusOf(child), 0);
        QCOMPARE(listingOf(folder).size(), 100U);
    }

    void aWriteThatRunsOutOfRoomKeepsTheOldFile()
    {
        const Folder folder;
        const fs::path file = saveNew(folder / "saved", replayWith("a", 1));
        const Listing before = listingOf(folder);
        const pid_t child = inChild([&] {
            const rlimit room{100, 100};
            std::signal(SIGXFSZ, SIG_IGN);
            setrlimit(RLIMIT_FSIZE, &room);
            return has(errorOf([&] { writeFile(file, replayJson(replayWith("a", 50))); }), "cannot write") &&
                   has(errorOf([&] { saveNew(folder / "saved", replayWith("b", 50)); }), "cannot write");
        });
        QCOMPARE(statusOf(child), 0);
        QVERIFY(listingOf(folder) == before);
        QCOMPARE(std::distance(fs::directory_iterator(folder / "saved"), {}), 1);
        VERIFY_HAS(errorOf([&] { saveNew(file / "inside", {}); }), "cannot create the folder");
    }

    void writingKeepsLinksAndPermissions()
    {
        const Folder folder;
        fs::permissions(folder.write("real", "old"), fs::perms(0600));
        fs::create_symlink("real", folder / "link");
        writeFile(folder / "link", "new");
        QVERIFY(fs::is_symlink(folder / "link"));
        QCOMPARE(folder.read("real"), "new");
        QVERIFY(fs::status(folder / "real").permissions() == fs::perms(0600));
    }
};

QTEST_APPLESS_MAIN(SavedFailuresTest)
#include "saved_failures_test.moc"
