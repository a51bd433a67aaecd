#include "app/explorer/main_window.hpp"

#include "widgets/common/file_dialogs.hpp"
#include "widgets/common/text.hpp"
#include "widgets/export/export_dialog.hpp"

#include <QActionGroup>
#include <QHeaderView>
#include <QMenuBar>
#include <QMessageBox>
#include <QToolBar>
#include <QToolButton>

namespace whittle::explorer {

using namespace widgets;

namespace {

void showKeys(QMainWindow& window)
{
    auto* keys = new QTreeWidget;
    showAsCells(keys, QObject::tr("Keys"));
    keys->setHeaderLabels({QObject::tr("Action"), QObject::tr("Keys")});
    keys->header()->setSectionResizeMode(QHeaderView::Stretch);
    for (const QAction* menu : window.menuBar()->actions())
        for (const QAction* action : menu->menu()->actions())
            if (!action->shortcut().isEmpty())
                new QTreeWidgetItem(keys, {action->objectName(),
                                           QKeySequence::listToString(action->shortcuts(), QKeySequence::NativeText)});
    auto* dialog = new QDialog(&window);
    dialog->setWindowTitle(QObject::tr("Keys"));
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->resize(460, 600);
    fillColumn(dialog, {keys}, keys)->show();
}

} // namespace

QAction* MainWindow::addMenuAction(QMenu* menu, const QString& text, const QIcon& image,
                                   const QList<QKeySequence>& keys, const std::function<void()>& act)
{
    QAction* action = makeAction(this, text, image, keys);
    connect(action, &QAction::triggered, this, act);
    menu->addAction(action);
    return action;
}

void MainWindow::addFileMenu()
{
    QMenu* menu = menuBar()->addMenu(tr("&File"));
    open_ = addMenuAction(menu, tr("&Open…"), icon("open"), {QKeySequence::Open}, [this] {
        askWhatToOpen(this, tr("Open"), tr("Plugins, reports, replay files and specs (*.so *.json *.yaml *.yml)"),
                      [this](const QStringList& paths) { open(paths); });
    });
    open_->setIconText(tr("Open"));
    recent_ = menu->addMenu(tr("Open &Recent"));
    exampleMenu_ = menu->addMenu(icon("plugin"), tr("Open Exa&mple"));
    close_ = addMenuAction(menu, tr("&Close"), {}, {tr("Ctrl+W")}, [this] { closeSelected(); });
    menu->addSeparator();

    export_ = menu->addMenu(icon("export"), tr("&Export"));
    for (const ExportChoice& choice : exportChoices())
        addMenuAction(export_, choice.name + "…", {}, {},
                      [this, form = choice.form] { view_->failures().exportAs(form); });
    export_->actions().first()->setShortcut(tr("Ctrl+E"));
    saveReport_ = addMenuAction(menu, tr("&Save Report…"), {}, {QKeySequence::Save}, [this] { saveReport(); });
    menu->addSeparator();
    addMenuAction(menu, tr("&Preferences…"), {}, {tr("Ctrl+,")}, [this] { editPreferences(); });
    addMenuAction(menu, tr("&Quit"), {}, {tr("Ctrl+Q")}, [this] { close(); });
}

void MainWindow::addRunMenu()
{
    QMenu* menu = menuBar()->addMenu(tr("&Run"));
    run_ = addMenuAction(menu, tr("&Run"), icon("run", Tone::Good), {Qt::Key_F5}, [this] { runSelected(); });
    runAll_ = addMenuAction(menu, tr("Run &All Plugins"), {}, {tr("Ctrl+F5")}, [this] {
        std::vector<TestKey> keys;
        for (const OpenFile& file : workspace_.files())
            if (file.holdsCode() && file.error.isEmpty())
                keys.push_back({file.id});
        view_->followResults();
        run(keys);
    });
    stop_ = addMenuAction(menu, tr("&Stop"), icon("stop", Tone::Bad), {tr("Shift+F5"), Qt::Key_Escape},
                          [this] { runs_.stop(); });
    menu->addSeparator();
    keepSeed_ = addMenuAction(menu, tr("&Keep This Seed"), {}, {tr("Ctrl+K")}, [this] {
        runBar_->setSeed(QString::fromStdString(workspace_.focus().test->report->parameters.seed));
    });
    tree_->addActions({run_, runAll_, close_});

    QMenu* step = menuBar()->addMenu(tr("&Step"));
    for (QAction* action : view_->failurePage().menuActions()) {
        if (action)
            step->addAction(action);
        else
            step->addSeparator();
    }
}

void MainWindow::addSourceMenu()
{
    menuBar()->addMenu(tr("S&ource"))->addActions(view_->failurePage().source().menuActions());
}

void MainWindow::addViewMenu()
{
    QMenu* menu = menuBar()->addMenu(tr("&View"));
    addMenuAction(menu, tr("&Tests"), {}, {tr("Ctrl+0")}, [this] { tree_->setFocus(); });
    int page = 0;
    for (const QString& name : {tr("&Failure"), tr("&Coverage"), tr("C&ases"), tr("&Output"), tr("S&pec")}) {
        addMenuAction(menu, name, {}, {tr("Ctrl+%1").arg(page + 1)},
                      [=, this] { view_->switchTo(static_cast<TestView::Page>(page)); });
        ++page;
    }
    menu->addSeparator();
    auto* themes = new QActionGroup(this);
    const QString stored = store_.value("theme").toString();
    for (const auto& [theme, name, text] :
         {std::tuple(Theme::System, "system", tr("&System Colours")), std::tuple(Theme::Light, "light", tr("&Light")),
          std::tuple(Theme::Dark, "dark", tr("&Dark"))}) {
        QAction* action = themes->addAction(addMenuAction(menu, text, {}, {}, [this, theme = theme, name = name] {
            store_.setValue("theme", name);
            applyTheme(theme);
        }));
        action->setCheckable(true);
        action->setChecked(theme == Theme::System || stored == name);
        action->setData(static_cast<int>(theme));
    }
    applyTheme(static_cast<Theme>(themes->checkedAction()->data().toInt()));
}

void MainWindow::addHelpMenu()
{
    QMenu* menu = menuBar()->addMenu(tr("&Help"));
    addMenuAction(menu, tr("&Keys"), {}, {Qt::Key_F1}, [this] { showKeys(*this); });
    addMenuAction(menu, tr("&About Whittle"), {}, {}, [this] {
        auto* about =
            new QMessageBox(QMessageBox::NoIcon, tr("About Whittle"),
                            tr("<h3>Whittle %1</h3>An explorer for stateful tests of C++ code.<br>It uses Qt %2.")
                                .arg(QCoreApplication::applicationVersion(), qVersion()),
                            QMessageBox::Close, this);
        about->setIconPixmap(applicationIcon().pixmap(64));
        about->setAttribute(Qt::WA_DeleteOnClose);
        about->open();
    });
}

void MainWindow::addToolBar()
{
    QToolBar* bar = QMainWindow::addToolBar(tr("Run"));
    bar->setMovable(false);
    bar->setIconSize({16, 16});
    const auto addButton = [bar](QAction* action) {
        QToolButton* button = makeButton(action, Qt::ToolButtonTextBesideIcon);
        if (action->menu())
            button->setPopupMode(QToolButton::InstantPopup);
        bar->addWidget(button);
    };
    exampleMenu_->menuAction()->setObjectName(tr("Examples"));
    exampleMenu_->menuAction()->setIconText(tr("Examples"));
    for (QAction* action : {open_, exampleMenu_->menuAction(), run_, stop_})
        addButton(action);
    bar->addSeparator();
    runBar_->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Preferred);
    bar->addWidget(runBar_);
    export_->menuAction()->setObjectName(tr("Export"));
    addButton(export_->menuAction());
}

void MainWindow::updateActions()
{
    const auto [file, test] = workspace_.focus();
    run_->setEnabled(file && file->runnable() && (test || !file->holdsOneCase()));
    runAll_->setEnabled(std::ranges::any_of(workspace_.files(), &OpenFile::holdsCode));
    stop_->setEnabled(runs_.busy());
    close_->setEnabled(file != nullptr);
    close_->setText(file && file->kind == OpenFile::Kind::Saved ? tr("&Delete Saved Failure…") : tr("&Close"));
    keepSeed_->setEnabled(test && test->report);
    saveReport_->setEnabled(test && test->report);
    export_->menuAction()->setEnabled(view_->hasShownCase());
    for (QAction* form : export_->actions())
        form->setEnabled(view_->hasShownCase());
}

void MainWindow::editPreferences()
{
    auto* dialog = new PreferencesDialog(workspace_.preferences(), this);
    connect(dialog, &QDialog::accepted, this, [=, this] {
        workspace_.setPreferences(dialog->preferences());
        writePreferences(store_, dialog->preferences());
    });
    dialog->open();
}

void MainWindow::saveReport()
{
    const OpenFile& file = *workspace_.focus().file;
    std::vector<ReportPointer> tests;
    for (const TestState& test : file.tests)
        if (test.report)
            tests.push_back(reportWithReadStates(test));
    const auto content = [tests, request = workspace_.requestFor(file), shard = file.shard] {
        engine::Report report{.subject = request.subject, .shard = shard, .keepGoing = false, .tests = {}};
        for (const ReportPointer& test : tests)
            readAllStates(report.tests.emplace_back(*test), request);
        return engine::reportJson(report);
    };
    askWhereToSave(this, tr("Save Report"), fileStemOf(pathText(file.path.stem())) + "-report.json",
                   [=, this](const QString& path) { workspace_.write(path, content); });
}

void MainWindow::closeSelected()
{
    const OpenFile& file = *workspace_.focus().file;
    if (file.kind != OpenFile::Kind::Saved) {
        if (std::ranges::any_of(file.tests, [](const TestState& test) { return test.stage != engine::Stage::Done; }))
            runs_.stop();
        banner_->hide();
        workspace_.close(file.id);
        return;
    }
    const QString path = pathText(file.path);
    const auto remove = [=, this] {
        if (QFile saved(path); saved.remove())
            banner_->hide();
        else
            banner_->present({Tone::Bad, tr("%1 was not deleted.").arg(path), saved.errorString()});
        workspace_.readSaved();
    };
    banner_->present({Tone::Warning,
                      tr("Delete %1?").arg(path),
                      tr("It will no longer be replayed before each run."),
                      {{tr("Delete"), remove}}});
}

} // namespace whittle::explorer
