#pragma once

#include "core/settings.hpp"

#include <QTimer>

namespace whittle::explorer {

/// Emits `changed` when a plugin has been rebuilt, or a spec or its tasks have been edited.
/// Each subject is watched under the id of its OpenFile.
class RebuildWatcher : public QObject {
    Q_OBJECT

public:
    RebuildWatcher();

    /// Watches for changes from the present state of the subject's files.
    void watch(int id, const engine::Subject& subject);
    /// Watches the same files as `other`, for changes since `other` was listed.
    void watchLike(int id, int other) { watches_[id] = watches_[other]; }
    void forget(int id) { watches_.erase(id); }

signals:
    void changed(int id);

private:
    /// The modification time and size of each file that a listing depends on.
    /// It is empty while a required file is missing.
    using Stamp = std::vector<std::pair<std::filesystem::file_time_type, std::uintmax_t>>;
    struct Watch {
        engine::Subject subject;
        /// The stamp when the tests were last listed.
        Stamp listed;
        /// The stamp at the previous poll.
        Stamp seen;
    };

    static Stamp stampOf(const engine::Subject& subject);
    void poll();

    std::map<int, Watch> watches_;
    QTimer timer_;
};

} // namespace whittle::explorer
