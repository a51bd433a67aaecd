#pragma once

#include "app/explorer/cases_controller.hpp"
#include "app/explorer/failure_controller.hpp"
#include "app/explorer/state_controller.hpp"
#include "widgets/coverage/coverage_page.hpp"
#include "widgets/spec/spec_page.hpp"

class QPlainTextEdit;

namespace whittle::explorer {

/// The tabbed pages of the selected test: Failure, Coverage, Cases, Output and Spec.
/// The main window calls `refresh` whenever the workspace changes.
class TestView : public QWidget {
    Q_OBJECT
public:
    enum Page : std::uint8_t { Failure, Coverage, Cases, Output, Spec };

    explicit TestView(Workspace& workspace);
    void refresh();
    void switchTo(Page page);
    /// Shows the charts while nothing has failed, and then the failure, until the user next picks a page.
    void followResults() { following_ = true; }
    /// Asks the user which plugin to load for the selected file.
    void choosePlugin();

    bool hasShownCase() const { return !caseKeys_.isEmpty(); }
    widgets::FailurePage& failurePage() const { return *failure_; }
    widgets::CodePage& codePage() const { return *coverage_->code(); }
    FailureController& failures() { return failures_; }
    const StateController& states() const { return states_; }

signals:
    void runRequested();
    /// Like `runRequested`, but the current page stays.
    void rerunRequested();
    void editRequested(const whittle::engine::Place& place);

private:
    Page pageToFollow(const Workspace::Focus& focus) const;
    void showContext(const OpenFile* file);
    void showChosenCase(const Workspace::Focus& focus);
    void showPage(const Workspace::Focus& focus);
    void showPlaceholder(const Workspace::Focus& focus);
    void showOutput(const Workspace::Focus& focus);

    Workspace& workspace_;
    bool following_ = true;
    QStringList caseKeys_;
    /// Identifies the text on the output page, so that it is rebuilt only when it would differ.
    QString outputKey_;
    widgets::StateJob writingOutput_;
    QTabBar* tabs_;
    QComboBox* caseChooser_;
    widgets::Glyph* statusIcon_ = new widgets::Glyph(16);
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
    StateController states_;
    CasesController casesController_;
};

} // namespace whittle::explorer
