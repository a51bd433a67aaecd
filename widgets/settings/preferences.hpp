#pragma once

#include "core/settings.hpp"

#include <QDialog>

class QSettings;

namespace whittle::widgets {

/// The settings that seldom change.
struct Preferences {
    double stepTimeout = engine::Settings().stepTimeout.count();
    double shrinkTime = engine::Settings().shrinkTime.count();
    double memoryLimitMiB = static_cast<double>(engine::Settings().memoryLimitMiB);
    bool keepGoing = false;
    bool guides = true;
    bool savesFailures = true;
    bool readsDebugInfo = true;
    QString debugger = "{terminal} gdb -q -x {script} --args {replay}";
    /// If this is empty, the environment or the desktop chooses the editor.
    QString editor;
};

Preferences readPreferences(const QSettings& store);
void writePreferences(QSettings& store, const Preferences& preferences);

class PreferencesDialog : public QDialog {
    Q_OBJECT
public:
    PreferencesDialog(Preferences preferences, QWidget* parent);
    const Preferences& preferences() const { return preferences_; }

private:
    Preferences preferences_;
};

} // namespace whittle::widgets
