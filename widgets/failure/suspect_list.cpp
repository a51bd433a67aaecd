#include "widgets/failure/suspect_list.hpp"

#include "export/coverage_text.hpp"
#include "widgets/common/rows.hpp"
#include "widgets/common/text.hpp"

namespace whittle::widgets {

SuspectList::SuspectList()
{
    showAsCells(this, tr("Suspects"));
    setHeaderLabel(tr("Suspects, and the cases that show them"));
    setObjectName("suspects");
    const auto chooseSelected = [this] {
        for (QTreeWidgetItem* item : selectedItems())
            emit suspectChosen(suspects_.at(indexOfTopLevelItem(item)));
    };
    connect(this, &QTreeWidget::itemSelectionChanged, this, chooseSelected);
    connect(this, &QTreeWidget::itemClicked, this, chooseSelected);
    connect(this, &QTreeWidget::itemActivated, this, chooseSelected);
    hide();
}

void SuspectList::setSuspects(const std::vector<engine::Suspect>& suspects)
{
    if (suspects == suspects_)
        return;
    const QSignalBlocker quiet(this);
    clear();
    suspects_ = suspects;
    const auto share = [](std::uint32_t part, std::uint32_t whole) {
        return part == whole ? tr("all")
               : part == 0   ? tr("no")
                             : QString::number(std::max(1U, part * 100 / whole)) + '%';
    };
    for (const engine::Suspect& suspect : suspects) {
        Cell cell{.spans = {{lineOf(engine::suspectPlaceText(suspect)), Tone::Accent}}};
        if (suspect.ofFailing > 0 && suspect.ofPassing > 0)
            cell.tags = {
                {tr("%1 failing, %2 passing")
                     .arg(share(suspect.failing, suspect.ofFailing), share(suspect.passing, suspect.ofPassing)),
                 Tone::Muted},
                {suspect.step == 0 ? tr("start") : tr("step %1").arg(suspect.step), Tone::Muted, Span::Style::Marked}};
        QTreeWidgetItem* item = makeCellItem(cell);
        item->setToolTip(0, toolTipOf(lineOf(suspect.function) + ": " + lineOf(engine::evidenceText(suspect))));
        addTopLevelItem(item);
    }
    fitToRows(*this);
    setVisible(!suspects.empty());
}

} // namespace whittle::widgets
