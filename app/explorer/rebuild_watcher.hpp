#pragma once

#include "core/settings.hpp"

#include <QTimer>

namespace whittle::explorer {

/// Tells when a plugin has been rebuilt, or a spec or its tasks edited. Each is watched under the id of its source.
class RebuildWatcher : public QObject {
    Q_OBJECT

public:
    RebuildWatcher();

    /// From the files as they are now.
    void watch(int id, const engine::Subject& subject);
    /// From the files as they were when `other` was listed.
    void watchLike(int id, int other) { watches_[id] = watches_[other]; }
    void forget(int id) { watches_.erase(id); }

signals:
    void changed(int id);

private:
    /// The time and size of each file that a listing depends on. Empty while one that is needed is missing.
    using Stamp = std::vector<std::pair<std::filesystem::file_time_type, std::uintmax_t>>;
    struct Watch {
        engine::Subject subject;
        Stamp listed;
        Stamp seen;
    };

    static Stamp stampOf(const engine::Subject& subject);
    void look();

    std::map<int, Watch> watches_;
    QTimer timer_;
};

} // namespace whittle::explorer
