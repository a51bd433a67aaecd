#pragma once

#include <QWidget>

class QTreeWidget;

namespace whittle::widgets {

/// A plugin that came with the program.
struct Example {
    QString plugin;
    /// It is empty for a NAME-fixed.so, which the welcome page does not list.
    QString summary;
    /// The path of the spec that the plugin serves, or empty if there is none.
    QString spec;
    /// The number of threads that its bug needs to appear.
    int threads = 1;
};

/// The page that the window shows while no file is open. It offers the examples and the recent files.
class WelcomePage : public QWidget {
    Q_OBJECT
public:
    WelcomePage();
    void setRecentFiles(const QStringList& recent);
    /// Keeps the current row and the scroll position, because the list may grow while the user is looking at it.
    void setExamples(const std::vector<Example>& examples);

signals:
    void openRequested();
    /// The receiver should open the file and, if it is a plugin, run it, so that one click gives a result.
    void fileChosen(const QString& file);

private:
    QTreeWidget* makeList(const QString& name);

    QTreeWidget* recent_;
    QTreeWidget* examples_;
};

} // namespace whittle::widgets
