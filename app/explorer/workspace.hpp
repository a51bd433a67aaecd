#pragma once

#include "app/explorer/job.hpp"
#include "app/explorer/rebuild_watcher.hpp"
#include "app/explorer/source.hpp"
#include "files/documents.hpp"
#include "widgets/common/notice.hpp"
#include "widgets/settings/preferences.hpp"
#include "widgets/sidebar/test_tree.hpp"

#include <list>

namespace whittle::explorer {

using widgets::TestKey;

/// The open files, the saved failures and the selection. Pointers into it last until the event loop next turns; jobs
/// keep keys instead.
class Workspace : public QObject {
    Q_OBJECT
public:
    /// The source of the saved failures as a group.
    static constexpr int savedGroup = -1;

    /// What the pages show. Either may be null.
    struct Focus {
        Source* source = nullptr;
        TestState* test = nullptr;

        TestKey key() const { return {source->id, test->info.name}; }
    };

    Workspace();
    ~Workspace() override;
    /// Returns the source's id at once. One that is open already is read again. A plugin may come with its spec.
    int open(const std::filesystem::path& file, const std::filesystem::path& spec = {});
    void close(int id);
    /// The user has agreed to load this plugin for the source.
    void trust(int id, const std::filesystem::path& plugin);
    void readSaved();

    const std::list<Source>& sources() const { return sources_; }
    Source* find(int id);
    Focus find(const TestKey& key);
    Focus focus() { return find(selection_); }
    const TestKey& selection() const { return selection_; }
    void select(const TestKey& key);
    int nextEdition() { return ++counter_; }

    const widgets::Preferences& preferences() const { return preferences_; }
    void setPreferences(const widgets::Preferences& preferences) { preferences_ = preferences; }
    Call callFor(const Source& source) const;

    /// Makes the content and writes it, off the window's thread, and announces how that went.
    void write(const QString& file, const std::function<std::string()>& content);

signals:
    void changed();
    /// Its plugin was rebuilt or its spec edited, and it has been listed again.
    void rebuilt(int id);
    void announced(const whittle::widgets::Notice& notice);

private:
    enum class Listing : std::uint8_t { First, AfterRebuild };

    void list(Source& source, Listing listing);
    void read(const Source& source);
    void fill(Source& source, engine::Document document);
    void fail(int id, const QString& message);
    void shareOpenPlugins();
    void pairSpec(Source& source);

    std::list<Source> sources_;
    TestKey selection_;
    int counter_ = 0;
    widgets::Preferences preferences_;
    std::filesystem::path savedFolder_;
    RebuildWatcher rebuilds_;
    Job opening_;
    Job saved_;
    Job writing_;
};

} // namespace whittle::explorer
