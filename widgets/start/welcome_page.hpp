#pragma once

#include <QWidget>

class QTreeWidget;

namespace whittle::widgets {

/// What the window shows while nothing is open.
class WelcomePage : public QWidget {
    Q_OBJECT
public:
    WelcomePage();
    void setFiles(const QStringList& recent, const QStringList& examples);

signals:
    void openRequested();
    /// One click leads to a result: the file is to be opened and, if it is a plugin, run.
    void fileChosen(const QString& file);

private:
    QTreeWidget* makeList(const QString& name);

    QTreeWidget* recent_;
    QTreeWidget* examples_;
};

} // namespace whittle::widgets
