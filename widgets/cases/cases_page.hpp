#pragma once

#include "campaign/campaign.hpp"
#include "widgets/common/parts.hpp"

class QStandardItemModel;
class QTreeView;

namespace whittle::widgets {

/// What a row of the list shows about one run.
struct CaseRow {
    std::uint64_t run = 0;
    std::uint64_t steps = 0;
    QString commands;
    QString labels;
    QString violation;
};

CaseRow caseRowOf(const engine::TestInfo& test, const engine::RunSummary& run);

/// A list of runs, any of which opens in the stepper. Call `begin` to clear it, and `add` as rows arrive.
class CasesPage : public QWidget {
    Q_OBJECT
public:
    enum class Scope : std::uint8_t { AllRuns, Filtered };

    CasesPage();
    void begin(const QString& title, Scope scope);
    void add(const std::vector<CaseRow>& rows);
    void setProgress(const QString& text);

signals:
    void runChosen(std::uint64_t run);
    void allRequested();

private:
    QLabel* title_ = new ElidedLabel(Tone::Plain, QFont::Bold);
    QLabel* progress_ = new ElidedLabel(Tone::Muted);
    QToolButton* all_ = nullptr;
    QTreeView* list_;
    QStandardItemModel* rows_;
};

} // namespace whittle::widgets
