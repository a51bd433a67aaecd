#pragma once

#include "app/explorer/cases_controller.hpp"
#include "app/explorer/failure_controller.hpp"
#include "widgets/coverage/coverage_page.hpp"
#include "widgets/spec/spec_page.hpp"

class QPlainTextEdit;

namespace whittle::explorer {

/// The pages of the test in focus.
class TestView : public QWidget {
    Q_OBJECT
public:
    enum Page : std::uint8_t { Failure, RunStatistics, Cases, Output, Spec };

    explicit TestView(Workspace& workspace);
    void refresh();
    void turnTo(Page page);
    /// Until the user next picks a page, show the charts while nothing has failed, and then the failure.
    void followResults() { following_ = true; }
    /// Asks whether to load the plugin of the source in focus, or which.
    void choosePlugin();

    bool hasExhibit() const { return !exhibitKeys_.isEmpty(); }
    widgets::FailurePage& failurePage() const { return *failure_; }
    FailureController& failures() { return failures_; }

signals:
    void runRequested();
    /// As runRequested, with the page left as it is.
    void rerunRequested();

private:
    Page pageToFollow(const Workspace::Focus& focus) const;
    void showContext(const Source* source);
    void showExhibits(const Workspace::Focus& focus);
    void showPage(const Workspace::Focus& focus);
    void showPlaceholder(const Workspace::Focus& focus);
    void showOutput(const Workspace::Focus& focus);

    Workspace& workspace_;
    bool following_ = true;
    QStringList exhibitKeys_;
    QString outputOf_;
    QTabBar* tabs_;
    QComboBox* exhibits_;
    widgets::Glyph* standing_ = new widgets::Glyph(16);
    QLabel* name_ = new widgets::ElidedLabel(widgets::Tone::Plain, QFont::Bold);
    widgets::Banner* context_ = new widgets::Banner("context", widgets::Banner::Closing::Never);
    QStackedWidget* pages_;
    widgets::Placeholder* placeholder_ = new widgets::Placeholder;
    widgets::FailurePage* failure_ = new widgets::FailurePage;
    widgets::CoveragePage* coverage_ = new widgets::CoveragePage;
    widgets::CasesPage* cases_ = new widgets::CasesPage;
    widgets::SpecPage* spec_ = new widgets::SpecPage;
    QPlainTextEdit* output_;
    FailureController failures_;
    CasesController casesController_;
};

} // namespace whittle::explorer
