#pragma once

#include "app/explorer/example_watcher.hpp"
#include "app/explorer/run_controller.hpp"
#include "app/explorer/source/source_controller.hpp"
#include "app/explorer/test_view.hpp"
#include "widgets/settings/run_bar.hpp"
#include "widgets/start/welcome_page.hpp"

#include <QMainWindow>
#include <QSettings>

class QProgressBar;

namespace whittle::explorer {

/// The explorer's window. It owns the Workspace, and connects the menus, the test tree and the pages to it.
/// It shows the welcome page while no file is open.
class MainWindow : public QMainWindow {
    Q_OBJECT
public:
    /// `store` keeps the layout, the settings and the recent files, and must outlive the window.
    MainWindow(QSettings& store, const QString& exampleFolder);
    ~MainWindow() override;
    /// Opens the files and selects the first. Returns at once, because they are read in the background.
    void open(const QStringList& paths);
    bool running() const { return runs_.busy(); }
    bool readingStates() const { return view_->states().busy(); }

protected:
    bool event(QEvent* event) override;
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    // These are defined in main_window_menus.cpp.
    QAction* addMenuAction(QMenu* menu, const QString& text, const QIcon& image, const QList<QKeySequence>& keys,
                           const std::function<void()>& act);
    void addFileMenu();
    void addRunMenu();
    void addSourceMenu();
    void addViewMenu();
    void addHelpMenu();
    void addToolBar();
    void updateActions();
    void editPreferences();
    void saveReport();
    void closeSelected();

    void buildLayout();
    void restoreLayout();
    void refresh();
    /// Fills the welcome page and the menu with the examples that are ready.
    void showExamples();
    void suggestThreads(const OpenFile* file);
    void runSelected();
    void run(const std::vector<TestKey>& keys);
    void rememberFiles(const QStringList& paths);

    QSettings& store_;
    ExampleWatcher examples_;
    Workspace workspace_;
    RunController runs_{workspace_};
    /// The selection that the tree last showed.
    TestKey treeSelection_;

    QStackedWidget* body_;
    widgets::WelcomePage* welcome_ = new widgets::WelcomePage;
    widgets::TestTree* tree_ = new widgets::TestTree;
    std::unique_ptr<TestView> view_ = std::make_unique<TestView>(workspace_);
    SourceController sources_;
    SourceController coveredSources_;
    widgets::Banner* banner_ = new widgets::Banner("banner");
    widgets::RunBar* runBar_ = new widgets::RunBar;
    QLabel* status_ = new widgets::ElidedLabel;
    QProgressBar* progress_;
    QMenu* recent_ = nullptr;
    QMenu* exampleMenu_ = nullptr;
    QMenu* export_ = nullptr;
    QAction* open_ = nullptr;
    QAction* close_ = nullptr;
    QAction* saveReport_ = nullptr;
    QAction* run_ = nullptr;
    QAction* runAll_ = nullptr;
    QAction* stop_ = nullptr;
    QAction* keepSeed_ = nullptr;
};

} // namespace whittle::explorer
