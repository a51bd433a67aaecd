#pragma once

#include "app/explorer/main_window.hpp"

#include <QTemporaryDir>
#include <QTest>

namespace whittle::testing {

QString example(const std::string& name);
QString gallery();
QByteArray contentOf(const QString& file);
void writeText(const QString& file, const QByteArray& content);

/// Turns the event loop until the condition holds. It throws after a time that only a hang would take.
void await(const char* what, const std::function<bool()>& condition);

/// The real window in an empty working folder, driven by key and mouse events.
class Driver {
public:
    explicit Driver(const QStringList& files = {});
    ~Driver();
    /// Closes the window, and starts another with the same settings and folder.
    void restart(const QStringList& files = {});
    /// Restarts with the examples in `folder` instead of the build's.
    void restartWithExamples(const QString& folder);

    explorer::MainWindow& window() const { return *window_; }
    QSettings& settings() { return settings_; }
    QString path(const QString& name) const { return folder_.filePath(name); }

    /// The visible widget with this accessible name or object name, or the first of its type. Null if there is none.
    template <class Widget = QWidget>
    Widget* tryFind(const QString& name = {}) const
    {
        for (Widget* widget : window_->findChildren<Widget*>())
            if (widget->isVisible() &&
                (name.isEmpty() || widget->accessibleName() == name || widget->objectName() == name))
                return widget;
        return nullptr;
    }

    template <class Widget = QWidget>
    Widget& find(const QString& name = {}) const
    {
        await(qPrintable("the widget " + name), [&] { return tryFind<Widget>(name) != nullptr; });
        return *tryFind<Widget>(name);
    }

    void press(const QKeySequence& keys) const;
    void type(const QString& field, const QString& text) const;
    /// A button, by its text or name.
    void click(const QString& button) const;
    void clickTab(const QString& bar, const QString& tab) const;
    void clickRow(const QString& view, const QString& text) const;
    void clickStep(int row) const;
    /// An item of a menu, by its name.
    void trigger(const QString& action) const;
    /// Answers the file dialog that is open.
    void chooseFile(const QString& file) const;

    /// Selects the test if one is named, presses F5 with seed 1, and waits for the end and for the states.
    void run(const QString& test = {}) const;
    void awaitIdle() const;
    /// Until the shown trace has the states that debug information gives.
    void awaitStates() const;
    void awaitVerdict(const QString& part) const;
    void awaitBanner(const QString& part) const;

    /// Until the spec that is shown has its plugin.
    void awaitPlugin() const;

    widgets::Verdict verdict() const;
    QString status() const;
    QStringList steps() const;
    int currentStep() const;
    /// Each row of a view's column that is not folded away, with its tags after a " | ".
    QStringList rows(const QString& view, int column = 0) const;

private:
    QTemporaryDir folder_;
    QString previousFolder_;
    QString exampleFolder_;
    QSettings settings_;
    std::unique_ptr<explorer::MainWindow> window_;
};

} // namespace whittle::testing
