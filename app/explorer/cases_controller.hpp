#pragma once

#include "app/explorer/workspace.hpp"
#include "widgets/cases/cases_page.hpp"
#include "widgets/coverage/chart_data.hpp"

namespace whittle::explorer {

/// Fills the cases page by rebuilding runs from their seed, and traces the run that the user chooses.
class CasesController : public QObject {
    Q_OBJECT
public:
    CasesController(Workspace& workspace, widgets::CasesPage& page);
    void listMatching(const widgets::CaseFilter& filter);
    /// Lists all runs, unless the page already shows the selected report.
    /// A listing that was made while the test was running is repeated once the test has ended.
    void listIfStale();
    /// Opens a case of the corpus that reaches `place`.
    void openKept(engine::CorpusPrefix prefix, const engine::Place& place);

signals:
    /// `place` is a line to show, or is empty.
    void caseOpened(const whittle::engine::Place& place);

private:
    struct Query {
        widgets::CaseFilter filter{};
        widgets::CasesPage::Scope scope = widgets::CasesPage::Scope::AllRuns;
    };

    void listAll();
    void list(const Query& query);
    void open(std::uint64_t run);
    using TraceCase = std::function<engine::Trace(const engine::Campaign&, const engine::TestReport&, std::stop_token)>;
    void openTraced(const QString& title, const engine::Place& place, const TraceCase& traceCase);

    Workspace& workspace_;
    widgets::CasesPage& page_;
    int listedReportId_ = 0;
    /// Set if the listing was made while the test was still running, and so must be repeated.
    std::optional<Query> partial_;
    Job listing_;
    Job tracing_;
};

} // namespace whittle::explorer
