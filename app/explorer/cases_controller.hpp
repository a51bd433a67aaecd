#pragma once

#include "app/explorer/workspace.hpp"
#include "widgets/cases/cases_page.hpp"
#include "widgets/coverage/chart_data.hpp"

namespace whittle::explorer {

/// Fills the cases page by rebuilding runs from their seed, and traces the one that is chosen.
class CasesController : public QObject {
    Q_OBJECT
public:
    CasesController(Workspace& workspace, widgets::CasesPage& page);
    void list(const widgets::CaseFilter& filter);
    /// Lists all runs, unless the page already belongs to the report in focus.
    void listIfStale();

signals:
    void caseOpened();

private:
    void open(std::uint64_t run);

    Workspace& workspace_;
    widgets::CasesPage& page_;
    int edition_ = 0;
    /// The filter of a listing that was made while the run went on, and so is to be made again.
    std::optional<widgets::CaseFilter> partial_;
    Job listing_;
    Job tracing_;
};

} // namespace whittle::explorer
