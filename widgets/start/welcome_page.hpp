#pragma once

#include <QWidget>

class QTreeWidget;

namespace whittle::widgets {

/// A plugin that came with the program.
struct Example {
    QString plugin;
    /// Empty for a fixed twin, which the welcome leaves out.
    QString summary;
    /// The spec that it serves, or empty.
    QString spec;
    /// How many its bug needs.
    int threads = 1;
};

/// What the window shows while nothing is open.
class WelcomePage : public QWidget {
    Q_OBJECT
public:
    WelcomePage();
    void setFiles(const QStringList& recent, const std::vector<Example>& examples);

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
