#include "app/explorer/main_window.hpp"

#include "app/explorer/status_text.hpp"
#include "widgets/common/text.hpp"

#include <QAction>
#include <QDragEnterEvent>
#include <QFileInfo>
#include <QMenu>
#include <QMimeData>
#include <QProgressBar>
#include <QScreen>
#include <QSplitter>
#include <QStackedWidget>
#include <QStatusBar>

namespace whittle::explorer {

using namespace widgets;

namespace {

/// Settings of this version keep their meaning in every later one.
constexpr int settingsVersion = 1;
constexpr int progressSteps = 1000;

QStringList localFiles(const QMimeData& data)
{
    QStringList paths;
    for (const QUrl& url : data.urls())
        if (url.isLocalFile())
            paths << url.toLocalFile();
    return paths;
}

} // namespace

MainWindow::MainWindow(QSettings& store, const QString& exampleFolder)
    : store_(store), examples_(exampleFolder), body_(new QStackedWidget),
      sources_(workspace_, view_->failurePage().source(), store, exampleFolder),
      coveredSources_(workspace_, view_->codePage().source(), store, exampleFolder,
                      SourceController::Scope::InstrumentedTests),
      progress_(new QProgressBar)
{
    setWindowIcon(applicationIcon());
    setAcceptDrops(true);
    setContextMenuPolicy(Qt::NoContextMenu);
    workspace_.setPreferences(readPreferences(store));
    runBar_->restore(store);
    addFileMenu();
    addRunMenu();
    addSourceMenu();
    addViewMenu();
    addHelpMenu();
    addToolBar();
    buildLayout();
    restoreLayout();
    rememberFiles({});
    showExamples();

    connect(&examples_, &ExampleWatcher::changed, this, &MainWindow::showExamples);
    connect(&workspace_, &Workspace::changed, this, &MainWindow::refresh);
    connect(&workspace_, &Workspace::announced, banner_, &Banner::present);
    connect(tree_, &TestTree::chosen, this, [this](const TestKey& key) {
        treeSelection_ = key;
        if (const OpenFile* file = workspace_.find(key.source); file && file->spec)
            view_->followResults();
        workspace_.select(key);
    });
    connect(runBar_, &RunBar::runRequested, run_, &QAction::trigger);
    connect(view_.get(), &TestView::runRequested, run_, &QAction::trigger);
    connect(view_.get(), &TestView::editRequested, &sources_, &SourceController::openInEditor);
    connect(view_.get(), &TestView::rerunRequested, this, [this] { run({workspace_.focus().key()}); });
    connect(&view_->failurePage(), &FailurePage::shrinkRequested, this,
            [this](const engine::Case& input) { runs_.shrink(workspace_.focus().key(), input); });
    connect(welcome_, &WelcomePage::openRequested, open_, &QAction::trigger);
    connect(welcome_, &WelcomePage::fileChosen, this, [this](const QString& path) {
        open({path});
        if (const OpenFile* file = workspace_.focus().file; file->holdsCode() && file->trusted)
            runSelected();
    });
    workspace_.readSaved();
    refresh();
    welcome_->setFocus();
}

MainWindow::~MainWindow()
{
    disconnect(&workspace_, nullptr, this, nullptr);
}

void MainWindow::buildLayout()
{
    QSplitter* sides = makeSplitter(Qt::Horizontal, "testsAndPages", {tree_, view_.get()});
    sides->setStretchFactor(1, 1);
    body_->addWidget(welcome_);
    body_->addWidget(sides);
    setCentralWidget(fillColumn(new QWidget, {banner_, body_}, body_));

    status_->setObjectName("status");
    progress_->setAccessibleName(tr("Progress"));
    progress_->setTextVisible(false);
    progress_->setFixedWidth(180);
    statusBar()->setSizeGripEnabled(false);
    statusBar()->setContentsMargins(8, 1, 10, 1);
    statusBar()->addWidget(status_, 1);
    statusBar()->addPermanentWidget(progress_);
}

void MainWindow::restoreLayout()
{
    if (!restoreGeometry(store_.value("layout/geometry").toByteArray()))
        resize(QSize(1360, 840).boundedTo(screen()->availableSize() - QSize(8, 40)));
    for (QSplitter* splitter : findChildren<QSplitter*>())
        splitter->restoreState(store_.value("layout/" + splitter->objectName()).toByteArray());
}

void MainWindow::closeEvent(QCloseEvent*)
{
    runs_.stop();
    store_.setValue("version", settingsVersion);
    store_.setValue("layout/geometry", saveGeometry());
    for (const QSplitter* splitter : centralWidget()->findChildren<QSplitter*>())
        if (splitter->testAttribute(Qt::WA_Resized)) // One that was never laid out has no useful sizes.
            store_.setValue("layout/" + splitter->objectName(), splitter->saveState());
    suggestThreads(nullptr);
    runBar_->save(store_);
}

void MainWindow::open(const QStringList& paths)
{
    if (paths.isEmpty())
        return;
    banner_->hide();
    QStringList ordered = paths;
    const bool everyExample = paths.size() == countOf(examples_.examples()) &&
                              std::ranges::all_of(paths, [this](const QString& path) { return examples_.find(path); });
    // A shell sorts "*.so" by name, but the simplest example should come first.
    if (everyExample)
        std::ranges::transform(examples_.examples(), ordered.begin(), &Example::plugin);
    std::vector<int> ids;
    for (const QString& path : ordered) {
        const Example* example = examples_.find(path);
        ids.push_back(workspace_.open(pathOf(path), pathOf(example ? example->spec : QString())));
    }
    rememberFiles(ordered);
    view_->followResults();
    workspace_.select({ids.front()});
    tree_->select(workspace_.selection());
    tree_->setFocus();
}

void MainWindow::showExamples()
{
    welcome_->setExamples(examples_.examples());
    exampleMenu_->clear();
    for (const Example& example : examples_.examples())
        exampleMenu_->addAction(menuTextOf(QFileInfo(example.plugin).completeBaseName()), this,
                                [this, plugin = example.plugin] { open({plugin}); });
    exampleMenu_->setEnabled(!exampleMenu_->isEmpty());
}

void MainWindow::rememberFiles(const QStringList& paths)
{
    constexpr int maxRecentFiles = 10;
    QStringList recent;
    for (const QString& path : paths + store_.value("recentFiles").toStringList())
        if (const QFileInfo info(path); info.isFile() && !examples_.find(path))
            recent << info.absoluteFilePath();
    recent.removeDuplicates();
    recent = recent.mid(0, maxRecentFiles);
    if (!paths.isEmpty())
        store_.setValue("recentFiles", recent);
    welcome_->setRecentFiles(recent);
    for (QAction* old : recent_->actions()) { // One of them may be the caller, so they are deleted later.
        recent_->removeAction(old);
        old->deleteLater();
    }
    for (const QString& path : recent)
        recent_->addAction(menuTextOf(path), this, [=, this] { open({path}); });
    recent_->setEnabled(!recent.isEmpty());
}

void MainWindow::refresh()
{
    const std::vector<TreeEntry> entries = treeEntriesOf(workspace_);
    const auto [file, test] = workspace_.focus();
    tree_->setEntries(entries);
    if (treeSelection_ != workspace_.selection()) {
        treeSelection_ = workspace_.selection();
        tree_->select(treeSelection_);
    }
    suggestThreads(file);
    body_->setCurrentIndex(entries.empty() ? 0 : 1);
    view_->refresh();
    updateActions();

    QString title = file ? nameOf(*file) + " – " : QString();
    // Qt treats "[*]" in a title as a placeholder unless it is doubled.
    setWindowTitle(title.replace("[*]", "[*][*]") + "Whittle");
    status_->setText(test ? summaryOf(*test) : QString());
    progress_->setVisible(runs_.busy());
    const std::optional<double> progress = runs_.progress();
    // A maximum of 0 makes the bar a busy indicator.
    progress_->setMaximum(progress || !runs_.busy() ? progressSteps : 0);
    progress_->setValue(static_cast<int>(progress.value_or(0) * progressSteps));
}

void MainWindow::suggestThreads(const OpenFile* file)
{
    const Example* example = file ? examples_.find(pathText(file->path)) : nullptr;
    runBar_->suggestThreads(example ? example->threads : 1);
}

void MainWindow::runSelected()
{
    const auto [file, test] = workspace_.focus();
    view_->followResults();
    if (file->holdsOneCase()) {
        banner_->hide();
        view_->failures().replayFile();
    } else {
        run({workspace_.selection()});
    }
}

void MainWindow::run(const std::vector<TestKey>& keys)
{
    banner_->hide();
    runs_.run(keys, [this](const OpenFile& file, engine::Settings& settings) {
        suggestThreads(&file);
        runBar_->applyTo(settings);
    });
}

bool MainWindow::event(QEvent* event)
{
    if (event->type() == QEvent::ApplicationPaletteChange)
        QTimer::singleShot(0, this, followPalette);
    return QMainWindow::event(event);
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event)
{
    if (!localFiles(*event->mimeData()).isEmpty())
        event->acceptProposedAction();
}

void MainWindow::dropEvent(QDropEvent* event)
{
    open(localFiles(*event->mimeData()));
    event->acceptProposedAction();
}

} // namespace whittle::explorer
