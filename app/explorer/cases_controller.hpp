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

signals:
    void caseOpened();

private:
    struct Query {
        widgets::CaseFilter filter{};
        widgets::CasesPage::Scope scope = widgets::CasesPage::Scope::AllRuns;
    };

    void listAll();
    void list(const Query& query);
    void open(std::uint64_t run);

    Workspace& workspace_;
    widgets::CasesPage& page_;
    int listedReportId_ = 0;
    /// Set if the listing was made while the test was still running, and so must be repeated.
    std::optional<Query> partial_;
    Job listing_;
    Job tracing_;
};

} // namespace whittle::explorer
