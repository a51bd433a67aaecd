#include "app/explorer/main_window.hpp"

#include "app/explorer/outline.hpp"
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
    QStringList files;
    for (const QUrl& url : data.urls())
        if (url.isLocalFile())
            files << url.toLocalFile();
    return files;
}

} // namespace

MainWindow::MainWindow(QSettings& store, std::vector<Example> examples)
    : store_(store), examples_(std::move(examples)), body_(new QStackedWidget), progress_(new QProgressBar)
{
    setWindowIcon(applicationIcon());
    setAcceptDrops(true);
    setContextMenuPolicy(Qt::NoContextMenu);
    workspace_.setPreferences(readPreferences(store));
    runBar_->restore(store);
    addFileMenu();
    addRunMenu();
    addViewMenu();
    addHelpMenu();
    addToolBar();
    assemble();
    restoreLayout();
    rememberFiles({});

    connect(&workspace_, &Workspace::changed, this, &MainWindow::refresh);
    connect(&workspace_, &Workspace::announced, banner_, &Banner::present);
    connect(tree_, &TestTree::chosen, this, [this](const TestKey& key) {
        shown_ = key;
        if (const Source* source = workspace_.find(key.source); source && source->spec)
            view_->followResults();
        workspace_.select(key);
    });
    connect(runBar_, &RunBar::runRequested, run_, &QAction::trigger);
    connect(view_.get(), &TestView::runRequested, run_, &QAction::trigger);
    connect(view_.get(), &TestView::rerunRequested, this, [this] { run({workspace_.focus().key()}); });
    connect(&view_->failurePage(), &FailurePage::shrinkRequested, this,
            [this](const engine::Case& input) { runs_.shrink(workspace_.focus().key(), input); });
    connect(welcome_, &WelcomePage::openRequested, open_, &QAction::trigger);
    connect(welcome_, &WelcomePage::fileChosen, this, [this](const QString& file) {
        open({file});
        if (const Source* source = workspace_.focus().source; source->holdsCode() && source->trusted)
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

void MainWindow::assemble()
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
        if (splitter->testAttribute(Qt::WA_Resized)) // one that was never laid out has no sizes worth keeping
            store_.setValue("layout/" + splitter->objectName(), splitter->saveState());
    suggestThreads(nullptr);
    runBar_->save(store_);
}

void MainWindow::open(const QStringList& files)
{
    if (files.isEmpty())
        return;
    banner_->hide();
    QStringList ordered = files;
    if (std::ranges::all_of(files, [this](const QString& file) { return exampleAt(file); }) &&
        files.size() == countOf(examples_))
        std::ranges::transform(examples_, ordered.begin(), &Example::plugin); // a shell lists them by name
    std::vector<int> ids;
    for (const QString& file : ordered) {
        const Example* example = exampleAt(file);
        ids.push_back(workspace_.open(pathOf(file), pathOf(example ? example->spec : QString())));
    }
    rememberFiles(ordered);
    view_->followResults();
    workspace_.select({ids.front()});
    tree_->select(workspace_.selection());
    tree_->setFocus();
}

const Example* MainWindow::exampleAt(const QString& file) const
{
    const auto found = std::ranges::find(examples_, QFileInfo(file).absoluteFilePath(), &Example::plugin);
    return found == examples_.end() ? nullptr : &*found;
}

void MainWindow::rememberFiles(const QStringList& files)
{
    constexpr int mostRecent = 10;
    QStringList recent;
    for (const QString& file : files + store_.value("recentFiles").toStringList())
        if (const QFileInfo info(file); info.isFile() && !exampleAt(file))
            recent << info.absoluteFilePath();
    recent.removeDuplicates();
    recent = recent.mid(0, mostRecent);
    if (!files.isEmpty())
        store_.setValue("recentFiles", recent);
    welcome_->setFiles(recent, examples_);
    for (QAction* old : recent_->actions()) { // one of them may be the caller
        recent_->removeAction(old);
        old->deleteLater();
    }
    for (const QString& file : recent)
        recent_->addAction(menuTextOf(file), this, [=, this] { open({file}); });
    recent_->setEnabled(!recent.isEmpty());
}

void MainWindow::refresh()
{
    const std::vector<TreeEntry> outline = outlineOf(workspace_);
    const auto [source, test] = workspace_.focus();
    tree_->setEntries(outline);
    if (std::exchange(shown_, workspace_.selection()) != workspace_.selection())
        tree_->select(shown_);
    suggestThreads(source);
    body_->setCurrentIndex(outline.empty() ? 0 : 1);
    view_->refresh();
    updateActions();

    QString title = source ? nameOf(*source) + " – " : QString();
    setWindowTitle(title.replace("[*]", "[*][*]") + "Whittle");
    status_->setText(test ? summaryOf(*test) : QString());
    progress_->setVisible(runs_.busy());
    const std::optional<double> progress = runs_.progress();
    progress_->setMaximum(progress || !runs_.busy() ? progressSteps : 0);
    progress_->setValue(static_cast<int>(progress.value_or(0) * progressSteps));
}

void MainWindow::suggestThreads(const Source* source)
{
    const Example* example = source ? exampleAt(pathText(source->file)) : nullptr;
    runBar_->suggestThreads(example ? example->threads : 1);
}

void MainWindow::runSelected()
{
    const auto [source, test] = workspace_.focus();
    view_->followResults();
    if (source->holdsOneCase()) {
        banner_->hide();
        view_->failures().replayFile();
    } else {
        run({workspace_.selection()});
    }
}

void MainWindow::run(const std::vector<TestKey>& keys)
{
    banner_->hide();
    runs_.run(keys, [this](const Source& source, engine::Settings& settings) {
        suggestThreads(&source);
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
