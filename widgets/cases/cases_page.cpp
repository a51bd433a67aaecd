#include "widgets/cases/cases_page.hpp"

#include "core/display/wording.hpp"
#include "widgets/common/rows.hpp"
#include "widgets/common/text.hpp"

#include <QAction>
#include <QHeaderView>
#include <QStandardItemModel>
#include <QToolButton>

namespace whittle::widgets {

namespace {

constexpr int sortRole = cellRole + 1;

} // namespace

CaseRow caseRowOf(const engine::TestInfo& test, const engine::RunSummary& run)
{
    std::multimap<std::uint64_t, std::size_t, std::greater<>> commonest;
    for (std::size_t i = 0; i < std::min(test.commands.size(), run.statistics.commands.size()); ++i)
        if (run.statistics.commands[i].run > 0)
            commonest.emplace(run.statistics.commands[i].run, i);
    QStringList commands;
    for (const auto& [count, command] : commonest)
        commands << lineOf(test.commands[command].name) + " ×" + countText(count);
    QStringList labels;
    for (const auto& [label, count] : run.statistics.labels)
        if (count > 0)
            labels << lineOf(label);
    return {run.run, engine::lengthOfRun(run.statistics), shortened(commands.join(", "), 400),
            shortened(labels.join(", "), 200),
            run.violation ? QString::fromStdString(engine::violationText(*run.violation)) : QString()};
}

CasesPage::CasesPage() : list_(new QTreeView), rows_(new QStandardItemModel(this))
{
    rows_->setHorizontalHeaderLabels({tr("Run"), tr("Verdict"), tr("Steps"), tr("Labels"), tr("Commands")});
    rows_->setSortRole(sortRole);
    showAsCells(list_, tr("Cases"));
    list_->setModel(rows_);
    list_->setSortingEnabled(true);
    list_->sortByColumn(0, Qt::AscendingOrder);
    int column = 0;
    for (const int width : {90, 110, 80, 200})
        list_->header()->resizeSection(column++, width);
    progress_->setObjectName("casesProgress");

    QAction* all = makeAction(this, tr("Show all runs"), icon("close"));
    QAction* open = makeAction(this, tr("Open in the stepper"), icon("next"));
    all_ = makeButton(all, Qt::ToolButtonTextBesideIcon);
    fillColumn(this,
               {makeRow("bar", {title_, nullptr, all_}), list_,
                makeRow("footer", {progress_, nullptr, makeButton(open, Qt::ToolButtonTextBesideIcon)})},
               list_);
    setFocusProxy(list_);
    connect(all, &QAction::triggered, this, &CasesPage::allRequested);
    connect(list_, &QTreeView::activated, open, &QAction::trigger);
    connect(open, &QAction::triggered, this, [this] {
        if (list_->currentIndex().isValid())
            emit runChosen(list_->currentIndex().siblingAtColumn(0).data(sortRole).toULongLong());
    });
}

void CasesPage::begin(const QString& title, Scope scope)
{
    title_->setText(title);
    all_->setVisible(scope == Scope::Filtered);
    rows_->setRowCount(0);
    setProgress(tr("Looking…"));
}

void CasesPage::add(const std::vector<CaseRow>& rows)
{
    const auto item = [](const QString& text, const QVariant& order) {
        auto* made = new QStandardItem(text);
        made->setData(order, sortRole);
        return made;
    };
    for (const CaseRow& row : rows) {
        const bool failed = !row.violation.isEmpty();
        const QString word = failed ? tr("failed") : tr("passed");
        const QList<QStandardItem*> items = {item(countText(row.run), qulonglong{row.run}), item(word, word),
                                             item(countText(row.steps), qulonglong{row.steps}),
                                             item(row.labels, row.labels), item(row.commands, row.commands)};
        items[1]->setData(QVariant::fromValue(Cell{.icon = failed ? "failed" : "passed",
                                                   .iconTone = failed ? Tone::Bad : Tone::Good,
                                                   .spans = {{word}}}),
                          cellRole);
        items[1]->setToolTip(toolTipOf(row.violation));
        items[3]->setToolTip(toolTipOf(row.labels));
        items[4]->setToolTip(toolTipOf(row.commands));
        rows_->appendRow(items);
    }
    if (!list_->currentIndex().isValid())
        list_->setCurrentIndex(rows_->index(0, 0));
}

void CasesPage::setProgress(const QString& text)
{
    progress_->setText(text);
}

} // namespace whittle::widgets
