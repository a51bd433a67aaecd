#include "driver.hpp"

#include "support/paths.hpp"
#include "widgets/common/text.hpp"

#include <QAbstractButton>
#include <QApplication>
#include <QFileDialog>
#include <QLineEdit>
#include <QTabBar>
#include <QTreeWidgetItemIterator>

namespace whittle::testing {

QString example(const std::string& name)
{
    return widgets::pathText(examplePlugin(name));
}

QString gallery()
{
    return widgets::pathText(testPlugin("gallery"));
}

QByteArray contentOf(const QString& file)
{
    QFile input(file);
    return input.open(QIODevice::ReadOnly) ? input.readAll() : QByteArray();
}

void writeText(const QString& file, const QByteArray& content)
{
    engine::writeFile(widgets::pathOf(file), content.toStdString());
}

void await(const char* what, const std::function<bool()>& condition)
{
    const QDeadlineTimer deadline(std::chrono::minutes(2));
    QTimer wake;
    wake.start(20);
    while (!condition()) {
        if (deadline.hasExpired())
            throw std::runtime_error(std::string("gave up waiting for ") + what);
        QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
        QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
    }
}

Driver::Driver(const QStringList& files)
    : previousFolder_(QDir::currentPath()),
      exampleFolder_(explorer::examplesFolder(widgets::pathText(buildPath("bin")))),
      settings_(folder_.filePath("settings.conf"), QSettings::IniFormat)
{
    QDir::setCurrent(folder_.path());
    // The file dialog has settings of its own.
    QSettings::setPath(QSettings::NativeFormat, QSettings::UserScope, folder_.path());
    restart(files);
}

Driver::~Driver()
{
    window_.reset();
    QDir::setCurrent(previousFolder_);
}

void Driver::restart(const QStringList& files)
{
    if (window_)
        window_->close();
    window_.reset();
    window_ = std::make_unique<explorer::MainWindow>(settings_, exampleFolder_);
    window_->resize(1280, 720);
    window_->open(files);
    window_->show();
    await("the window", [this] { return window_->isActiveWindow(); });
}

void Driver::restartWithExamples(const QString& folder)
{
    exampleFolder_ = folder;
    restart();
}

void Driver::press(const QKeySequence& keys) const
{
    QWidget* target = QApplication::activePopupWidget();
    if (!target) {
        await("a dialog to close", [] { return !QApplication::activeModalWidget(); });
        window_->activateWindow();
        await("the focus", [this] { return window_->isActiveWindow(); });
        target = window_->focusWidget() ? window_->focusWidget() : window_.get();
    }
    QTest::keySequence(target, keys);
    QCoreApplication::processEvents();
}

void Driver::type(const QString& field, const QString& text) const
{
    QWidget& editor = find(field);
    editor.setFocus();
    QTest::keySequence(&editor, QKeySequence::SelectAll);
    QTest::keyClick(&editor, Qt::Key_Backspace);
    QTest::keyClicks(&editor, text);
}

void Driver::click(const QString& button) const
{
    QAbstractButton* found = nullptr;
    await(qPrintable("the button " + button), [&] {
        for (QAbstractButton* each : window_->findChildren<QAbstractButton*>())
            if (each->isVisible() && each->isEnabled() &&
                (each->text().remove('&') == button || each->accessibleName() == button))
                found = each;
        return found != nullptr;
    });
    QTest::mouseClick(found, Qt::LeftButton);
}

void Driver::clickTab(const QString& bar, const QString& tab) const
{
    auto& tabs = find<QTabBar>(bar);
    QCoreApplication::processEvents();
    for (int i = 0; i < tabs.count(); ++i)
        if (tabs.tabText(i) == tab && tabs.isTabVisible(i))
            return QTest::mouseClick(&tabs, Qt::LeftButton, {}, tabs.tabRect(i).center());
    throw std::runtime_error("no tab " + tab.toStdString());
}

void Driver::clickRow(const QString& view, const QString& text) const
{
    auto& tree = find<QTreeView>(view);
    QModelIndex row;
    await(qPrintable("the row " + text), [&] {
        for (row = tree.model()->index(0, 0); row.isValid() && row.data() != text;)
            row = tree.indexBelow(row);
        return row.isValid();
    });
    tree.scrollTo(row);
    QTest::mouseClick(tree.viewport(), Qt::LeftButton, {}, tree.visualRect(row).center());
}

void Driver::clickStep(int row) const
{
    auto& list = find<QTreeView>("Steps");
    const QRect area = list.visualRect(list.model()->index(row, 0));
    QTest::mouseClick(list.viewport(), Qt::LeftButton, {}, {6, area.center().y()});
    list.setFocus();
}

void Driver::trigger(const QString& action) const
{
    auto* found = window_->findChild<QAction*>(action);
    if (!found || !found->isEnabled())
        throw std::runtime_error("no enabled action " + action.toStdString());
    found->trigger();
}

void Driver::chooseFile(const QString& file) const
{
    auto& name = find<QLineEdit>("fileNameEdit");
    name.setText(file);
    QTest::keyClick(&name, Qt::Key_Return);
    await("the file dialog to close", [this] { return !tryFind<QFileDialog>(); });
}

void Driver::run(const QString& test) const
{
    if (!test.isEmpty())
        clickRow("Tests", test);
    type("Seed", "1");
    find("Tests").setFocus();
    press(Qt::Key_F5);
    awaitIdle();
    awaitStates();
}

void Driver::awaitStates() const
{
    await("the states to be read", [this] { return !window_->readingStates(); });
    // The pane then compares and lays them out in the background, and an answer from there can start more work.
    for (int round = 0; round < 3; ++round) {
        await("the work on the states", [] { return QThreadPool::globalInstance()->activeThreadCount() == 0; });
        QCoreApplication::processEvents();
    }
}

void Driver::awaitIdle() const
{
    await("the run to end", [this] { return !window_->running(); });
    QCoreApplication::processEvents();
}

void Driver::awaitVerdict(const QString& part) const
{
    await(qPrintable("the verdict " + part),
          [&] { return (verdict().sentence + verdict().facts.join(' ')).contains(part); });
}

void Driver::awaitBanner(const QString& part) const
{
    await(qPrintable("the banner " + part), [&] {
        return std::ranges::any_of(window_->findChildren<widgets::Banner*>(), [&](const widgets::Banner* banner) {
            return banner->isVisible() && banner->text().contains(part);
        });
    });
}

void Driver::awaitPlugin() const
{
    await("the plugin", [this] { return find<QAbstractButton>("Change Plugin").text().endsWith(".so"); });
}

widgets::Verdict Driver::verdict() const
{
    return find<widgets::VerdictCard>().verdict();
}

QString Driver::status() const
{
    return find<QLabel>("status").text();
}

QStringList Driver::steps() const
{
    QStringList texts;
    for (const QString& row : rows("Steps").mid(1))
        texts << row.section(" | ", 0, 0);
    return texts;
}

int Driver::currentStep() const
{
    return find<QTreeView>("Steps").currentIndex().row();
}

QStringList Driver::rows(const QString& view, int column) const
{
    const auto& tree = find<QTreeView>(view);
    QStringList texts;
    for (QModelIndex row = tree.model()->index(0, 0); row.isValid(); row = tree.indexBelow(row)) {
        const QModelIndex index = row.siblingAtColumn(column);
        QString text = index.data().toString();
        const auto cell = index.data(widgets::cellRole).value<widgets::Cell>();
        for (const widgets::Span& tag : cell.tags)
            text += tag.text.isEmpty() ? "" : " | " + tag.text;
        texts << text;
    }
    return texts;
}

} // namespace whittle::testing
