#pragma once

#include "app/explorer/run_controller.hpp"
#include "app/explorer/test_view.hpp"
#include "widgets/settings/run_bar.hpp"
#include "widgets/start/welcome_page.hpp"

#include <QMainWindow>
#include <QSettings>

class QProgressBar;

namespace whittle::explorer {

class MainWindow : public QMainWindow {
    Q_OBJECT
public:
    /// `store` keeps the layout, the settings and the recent files, and must outlive the window.
    MainWindow(QSettings& store, std::vector<widgets::Example> examples);
    ~MainWindow() override;
    /// Selects the first. Returns at once: the files are read in the background.
    void open(const QStringList& files);
    bool running() const { return runs_.busy(); }

protected:
    bool event(QEvent* event) override;
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    // In main_window_menus.cpp.
    QAction* offer(QMenu* menu, const QString& text, const QIcon& picture, const QList<QKeySequence>& keys,
                   const std::function<void()>& act);
    void addFileMenu();
    void addRunMenu();
    void addViewMenu();
    void addHelpMenu();
    void addToolBar();
    void updateActions();
    void editPreferences();
    void saveReport();
    void closeSelected();

    void assemble();
    void restoreLayout();
    void refresh();
    /// Null for any other file.
    const widgets::Example* exampleAt(const QString& file) const;
    void suggestThreads(const Source* source);
    void runSelected();
    void run(const std::vector<TestKey>& keys);
    void rememberFiles(const QStringList& files);

    QSettings& store_;
    std::vector<widgets::Example> examples_;
    Workspace workspace_;
    RunController runs_{workspace_};
    TestKey shown_;

    QStackedWidget* body_;
    widgets::WelcomePage* welcome_ = new widgets::WelcomePage;
    widgets::TestTree* tree_ = new widgets::TestTree;
    std::unique_ptr<TestView> view_ = std::make_unique<TestView>(workspace_);
    widgets::Banner* banner_ = new widgets::Banner("banner");
    widgets::RunBar* runBar_ = new widgets::RunBar;
    QLabel* status_ = new widgets::ElidedLabel;
    QProgressBar* progress_;
    QMenu* recent_ = nullptr;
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
