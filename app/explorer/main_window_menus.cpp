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

QAction* MainWindow::offer(QMenu* menu, const QString& text, const QIcon& picture, const QList<QKeySequence>& keys,
                           const std::function<void()>& act)
{
    QAction* action = makeAction(this, text, picture, keys);
    connect(action, &QAction::triggered, this, act);
    menu->addAction(action);
    return action;
}

void MainWindow::addFileMenu()
{
    QMenu* file = menuBar()->addMenu(tr("&File"));
    open_ = offer(file, tr("&Open…"), icon("open"), {QKeySequence::Open}, [this] {
        askWhatToOpen(this, tr("Open"), tr("Plugins, reports, replay files and specs (*.so *.json *.yaml *.yml)"),
                      [this](const QStringList& files) { open(files); });
    });
    open_->setIconText(tr("Open"));
    recent_ = file->addMenu(tr("Open &Recent"));
    QMenu* examples = file->addMenu(tr("Open Exa&mple"));
    for (const Example& example : examples_)
        examples->addAction(menuTextOf(QFileInfo(example.plugin).completeBaseName()), this,
                            [=, this] { open({example.plugin}); });
    examples->setEnabled(!examples_.empty());
    close_ = offer(file, tr("&Close"), {}, {tr("Ctrl+W")}, [this] { closeSelected(); });
    file->addSeparator();

    export_ = file->addMenu(icon("export"), tr("&Export"));
    for (const ExportChoice& choice : exportChoices())
        offer(export_, choice.name + "…", {}, {}, [this, form = choice.form] { view_->failures().exportAs(form); });
    export_->actions().first()->setShortcut(tr("Ctrl+E"));
    saveReport_ = offer(file, tr("&Save Report…"), {}, {QKeySequence::Save}, [this] { saveReport(); });
    file->addSeparator();
    offer(file, tr("&Preferences…"), {}, {tr("Ctrl+,")}, [this] { editPreferences(); });
    offer(file, tr("&Quit"), {}, {tr("Ctrl+Q")}, [this] { close(); });
}

void MainWindow::addRunMenu()
{
    QMenu* menu = menuBar()->addMenu(tr("&Run"));
    run_ = offer(menu, tr("&Run"), icon("run", Tone::Good), {Qt::Key_F5}, [this] { runSelected(); });
    runAll_ = offer(menu, tr("Run &All Plugins"), {}, {tr("Ctrl+F5")}, [this] {
        std::vector<TestKey> keys;
        for (const Source& source : workspace_.sources())
            if (source.holdsCode() && source.error.isEmpty())
                keys.push_back({source.id});
        view_->followResults();
        run(keys);
    });
    stop_ =
        offer(menu, tr("&Stop"), icon("stop", Tone::Bad), {tr("Shift+F5"), Qt::Key_Escape}, [this] { runs_.stop(); });
    menu->addSeparator();
    keepSeed_ = offer(menu, tr("&Keep This Seed"), {}, {tr("Ctrl+K")}, [this] {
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

void MainWindow::addViewMenu()
{
    QMenu* menu = menuBar()->addMenu(tr("&View"));
    offer(menu, tr("&Tests"), {}, {tr("Ctrl+0")}, [this] { tree_->setFocus(); });
    int page = 0;
    for (const QString& name : {tr("&Failure"), tr("&Coverage"), tr("C&ases"), tr("&Output"), tr("S&pec")}) {
        offer(menu, name, {}, {tr("Ctrl+%1").arg(page + 1)},
              [=, this] { view_->turnTo(static_cast<TestView::Page>(page)); });
        ++page;
    }
    menu->addSeparator();
    auto* themes = new QActionGroup(this);
    const QString stored = store_.value("theme").toString();
    for (const auto& [theme, name, text] :
         {std::tuple(Theme::System, "system", tr("&System Colours")), std::tuple(Theme::Light, "light", tr("&Light")),
          std::tuple(Theme::Dark, "dark", tr("&Dark"))}) {
        QAction* action = themes->addAction(offer(menu, text, {}, {}, [this, theme = theme, name = name] {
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
    offer(menu, tr("&Keys"), {}, {Qt::Key_F1}, [this] { showKeys(*this); });
    offer(menu, tr("&About Whittle"), {}, {}, [this] {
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
    for (QAction* action : {open_, run_, stop_})
        bar->addWidget(makeButton(action, Qt::ToolButtonTextBesideIcon));
    bar->addSeparator();
    runBar_->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Preferred);
    bar->addWidget(runBar_);
    export_->menuAction()->setObjectName(tr("Export"));
    QToolButton* exporting = makeButton(export_->menuAction(), Qt::ToolButtonTextBesideIcon);
    exporting->setPopupMode(QToolButton::InstantPopup);
    bar->addWidget(exporting);
}

void MainWindow::updateActions()
{
    const auto [source, test] = workspace_.focus();
    run_->setEnabled(source && source->runnable() && (test || !source->holdsOneCase()));
    runAll_->setEnabled(std::ranges::any_of(workspace_.sources(), &Source::holdsCode));
    stop_->setEnabled(runs_.busy());
    close_->setEnabled(source != nullptr);
    close_->setText(source && source->kind == Source::Kind::Saved ? tr("&Delete Saved Failure…") : tr("&Close"));
    keepSeed_->setEnabled(test && test->report);
    saveReport_->setEnabled(test && test->report);
    export_->menuAction()->setEnabled(view_->hasExhibit());
    for (QAction* form : export_->actions())
        form->setEnabled(view_->hasExhibit());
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
    const Source& source = *workspace_.focus().source;
    std::vector<ReportPointer> tests;
    for (const TestState& test : source.tests)
        if (test.report)
            tests.push_back(test.report);
    const auto content = [tests, subject = source.subject, shard = source.shard] {
        engine::Report report{subject, shard, false, {}};
        for (const ReportPointer& test : tests)
            report.tests.push_back(*test);
        return engine::reportJson(report);
    };
    askWhereToSave(this, tr("Save Report"), fileStemOf(pathText(source.file.stem())) + "-report.json",
                   [=, this](const QString& file) { workspace_.write(file, content); });
}

void MainWindow::closeSelected()
{
    const Source& source = *workspace_.focus().source;
    if (source.kind != Source::Kind::Saved) {
        if (std::ranges::any_of(source.tests, [](const TestState& test) { return test.stage != engine::Stage::Done; }))
            runs_.stop();
        banner_->hide();
        workspace_.close(source.id);
        return;
    }
    const QString file = pathText(source.file);
    const auto remove = [=, this] {
        if (QFile saved(file); saved.remove())
            banner_->hide();
        else
            banner_->present({Tone::Bad, tr("%1 was not deleted.").arg(file), saved.errorString()});
        workspace_.readSaved();
    };
    banner_->present({Tone::Warning,
                      tr("Delete %1?").arg(file),
                      tr("It will no longer be replayed before each run."),
                      {{tr("Delete"), remove}}});
}

} // namespace whittle::explorer
