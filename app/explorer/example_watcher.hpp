#pragma once

#include "widgets/start/welcome_page.hpp"

#include <QDir>
#include <QTimer>

namespace whittle::explorer {

/// Returns the folder of the examples that came with the program in `programFolder`, in a build or an installation.
QString examplesFolder(const QString& programFolder);

/// Lists the bundled examples in a folder, and emits `changed` as more appear.
/// `packaging/dev run` opens the window while most of them are still being built.
class ExampleWatcher : public QObject {
    Q_OBJECT
public:
    explicit ExampleWatcher(const QString& folder);
    /// The simplest comes first, and each NAME-fixed.so follows its NAME.so.
    /// A plugin is listed once it is completely written, and then stays listed even while it is rebuilt.
    const std::vector<widgets::Example>& examples() const { return examples_; }
    /// Returns null if `path` is not a listed example.
    const widgets::Example* find(const QString& path) const;

signals:
    void changed();

private:
    void poll();

    QDir folder_;
    std::vector<widgets::Example> examples_;
    QTimer timer_;
};

} // namespace whittle::explorer
