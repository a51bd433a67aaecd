#pragma once

#include "core/settings.hpp"

#include <QWidget>

class QComboBox;
class QLineEdit;
class QSettings;
class QSpinBox;

namespace whittle::widgets {

/// The toolbar's settings for the next run. An empty field leaves the choice to the test, and then to the default.
class RunBar : public QWidget {
    Q_OBJECT
public:
    RunBar();
    void applyTo(engine::Settings& settings) const;
    void setSeed(const QString& seed);
    /// Sets the number of threads for an example whose bug needs them, unless the user has changed it.
    void suggestThreads(int threads);
    void save(QSettings& store) const;
    void restore(const QSettings& store);

signals:
    void runRequested();

private:
    void addField(const QString& label, const QString& name, const QString& help, QWidget* field, int letters);
    QLineEdit* addText(const QString& label, const QString& name, const QString& help, const QString& pattern,
                       int letters);
    QSpinBox* addCount(const QString& name, const QString& help, unsigned most);

    QLineEdit* seed_ = nullptr;
    QLineEdit* runs_ = nullptr;
    QLineEdit* seconds_ = nullptr;
    QLineEdit* minCommands_ = nullptr;
    QLineEdit* maxCommands_ = nullptr;
    QSpinBox* jobs_ = nullptr;
    int suggested_ = 1;
    QSpinBox* threads_ = nullptr;
    QComboBox* faults_ = nullptr;
};

} // namespace whittle::widgets
