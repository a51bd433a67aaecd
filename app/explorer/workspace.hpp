#pragma once

#include "app/explorer/job.hpp"
#include "app/explorer/open_file.hpp"
#include "app/explorer/rebuild_watcher.hpp"
#include "files/documents.hpp"
#include "files/saved_failures.hpp"
#include "widgets/common/notice.hpp"
#include "widgets/settings/preferences.hpp"
#include "widgets/sidebar/test_tree.hpp"

#include <list>

namespace whittle::explorer {

using widgets::TestKey;

/// The window's state: the open files, the saved failures, their results and the selection.
///
/// Views read it through const accessors, and refresh when it emits `changed`.
/// Controllers change it through its methods, which emit the signals themselves.
/// A pointer into it is valid only until the event loop next runs, so background jobs keep ids and keys instead.
/// A method that is given the id of a file that has since been closed changes nothing.
class Workspace : public QObject {
    Q_OBJECT
public:
    /// The file id of the tree row that groups the saved failures.
    static constexpr int savedGroupId = -1;

    /// A file and one of its tests. Either pointer may be null.
    struct Focus {
        const OpenFile* file = nullptr;
        const TestState* test = nullptr;

        TestKey key() const { return {file->id, test->info.name}; }
    };

    /// Groups several changes, so that views never see a state between them.
    /// It holds back `changed` while it lives, and emits it once when it ends.
    class Batch {
    public:
        explicit Batch(Workspace& workspace);
        ~Batch();
        Batch(const Batch&) = delete;
        Batch& operator=(const Batch&) = delete;

    private:
        Workspace& workspace_;
    };

    Workspace();
    ~Workspace() override;

    /// Returns the file's id at once, and reads the file in the background. A file that is already open is read again.
    /// If `path` is a plugin, `spec` may name the spec that it serves.
    int open(const std::filesystem::path& path, const std::filesystem::path& spec = {});
    void close(int id);
    /// Records that the user has agreed to load `plugin` for the file, and lists its tests.
    void trust(int id, const std::filesystem::path& plugin);
    /// Reads the folder of saved failures again, in the background.
    void readSaved();

    const std::list<OpenFile>& files() const { return files_; }
    const OpenFile* find(int id) const;
    /// A key that names no test finds the file's leading test.
    Focus find(const TestKey& key) const;
    /// Returns the selected file and test, which the pages show.
    Focus focus() const { return find(selection_); }
    const TestKey& selection() const { return selection_; }
    void select(const TestKey& key);
    /// Returns a number that no file, report or case has had.
    int newId() { return ++lastId_; }

    /// Marks the named test, or all of the file's tests, as queued to run.
    void markWaiting(const TestKey& key);
    /// Marks the file's tests as neither queued, running nor shrinking.
    void markIdle(int id);
    void markAllIdle();
    /// Stores a snapshot or a final report. `stage` applies to its last test, because the earlier ones are done.
    void recordReport(int id, const std::shared_ptr<const engine::Report>& report, engine::Stage stage);
    void recordLog(const TestKey& key, const QString& log);
    /// Stores the result of replaying the test's failure.
    void recordOutcome(const TestKey& key, engine::SavedOutcome::State outcome);
    /// Stores the result of each saved failure that a run on `subject` replayed.
    void recordSavedOutcomes(const engine::TestReport& report, const engine::Subject& subject);
    /// Adds a case to the test as `addExtraCase` does.
    void addCase(const TestKey& key, const ShownCase& shown);
    /// Stores a case again, now that more of its states have been read.
    void recordStates(const TestKey& key, ShownCase read);
    void chooseCase(const TestKey& key, const QString& caseKey);
    /// Does not emit `changed`, because the only view of the weights is the panel that is editing them.
    void setWeights(const TestKey& key, const widgets::Weights& weights);

    /// Shows a notice to the user.
    void announce(const widgets::Notice& notice) { emit announced(notice); }

    const widgets::Preferences& preferences() const { return preferences_; }
    void setPreferences(const widgets::Preferences& preferences) { preferences_ = preferences; }
    EngineRequest requestFor(const OpenFile& file) const;

    /// Calls `content` and writes its result on a background thread, then announces success or failure.
    void write(const QString& path, const std::function<std::string()>& content);

signals:
    void changed();
    /// The file's plugin was rebuilt or its spec was edited, and its tests have been listed again.
    void rebuilt(int id);
    void announced(const whittle::widgets::Notice& notice);

private:
    enum class ListingReason : std::uint8_t { First, AfterRebuild };

    OpenFile* editableFile(int id);
    TestState* editableTest(const TestKey& key);
    void notifyChanged();
    void list(OpenFile& file, ListingReason reason);
    void read(const OpenFile& file);
    void fill(OpenFile& file, engine::Document document);
    void fail(int id, const QString& message);
    void attachOpenPlugins();
    void pairSpec(OpenFile& file);
    void applySaved(const std::vector<engine::SavedFailure>& saved);

    std::list<OpenFile> files_;
    TestKey selection_;
    int lastId_ = 0;
    int openBatches_ = 0;
    widgets::Preferences preferences_;
    std::filesystem::path savedFolder_;
    RebuildWatcher rebuilds_;
    Job opening_;
    Job saved_;
    Job writing_;
};

} // namespace whittle::explorer
