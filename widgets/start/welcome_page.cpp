#include "widgets/start/welcome_page.hpp"

#include "widgets/common/parts.hpp"
#include "widgets/common/rows.hpp"
#include "widgets/common/text.hpp"

#include <QDir>
#include <QPushButton>
#include <QScrollBar>
#include <QShortcut>
#include <QTreeWidget>

namespace whittle::widgets {

namespace {

constexpr int fileRole = cellRole + 1;

void addItem(QTreeWidget& list, const QString& file, const Cell& cell)
{
    auto* item = new QTreeWidgetItem(&list, {cell.spans.front().text});
    item->setData(0, cellRole, QVariant::fromValue(cell));
    item->setData(0, fileRole, file);
    item->setToolTip(0, toolTipOf(file));
    item->setDisabled(file.isEmpty());
}

} // namespace

WelcomePage::WelcomePage() : recent_(makeList(tr("Recent files"))), examples_(makeList(tr("Examples")))
{
    setSurface(this, "page");
    auto* open = new QPushButton(icon("open"), tr("Open a plugin, report, replay file or spec…"));
    connect(open, &QPushButton::clicked, this, &WelcomePage::openRequested);
    setFocusProxy(open);

    auto* content = new QWidget;
    content->setMaximumSize(860, 680);
    auto* grid = new QGridLayout(content);
    grid->setHorizontalSpacing(36);
    grid->setVerticalSpacing(8);
    auto* words = new QVBoxLayout;
    words->setSpacing(2);
    words->addWidget(makeHeading("Whittle", 2.3));
    words->addWidget(
        makeMutedLabel(tr("Finds a sequence of calls that breaks your C++ code, cuts it down, and steps through it.")));
    auto* head = new QHBoxLayout;
    head->setSpacing(18);
    head->addWidget(new Glyph(64, applicationIcon()));
    head->addLayout(words, 1);
    auto* opening = new QHBoxLayout;
    opening->setContentsMargins(0, 14, 0, 18);
    opening->setSpacing(10);
    opening->addWidget(open);
    opening->addWidget(makeMutedLabel(tr("or drop one on this window")), 1);
    grid->addLayout(head, 0, 0, 1, 2);
    grid->addLayout(opening, 1, 0, 1, 2);
    grid->addWidget(makeRow("bar", {makeHeading(tr("Examples")), nullptr, makeMutedLabel(tr("click one to run it"))}),
                    2, 0);
    grid->addWidget(makeRow("bar", {makeHeading(tr("Recent files")), nullptr}), 2, 1);
    grid->addWidget(examples_, 3, 0);
    grid->addWidget(recent_, 3, 1);
    grid->setRowStretch(3, 1);
    grid->setColumnStretch(0, 3);
    grid->setColumnStretch(1, 2);
    (new QHBoxLayout(this))->addWidget(content);
}

QTreeWidget* WelcomePage::makeList(const QString& name)
{
    auto* list = new QTreeWidget;
    showAsCells(list, name);
    list->setHeaderHidden(true);
    list->setMouseTracking(true);
    list->viewport()->setCursor(Qt::PointingHandCursor);
    const auto choose = [this, list] {
        if (const QString file = list->currentIndex().data(fileRole).toString(); !file.isEmpty())
            emit fileChosen(file);
    };
    connect(list, &QTreeWidget::entered, list, &QTreeWidget::setCurrentIndex);
    connect(list, &QTreeWidget::clicked, this, choose);
    for (const Qt::Key key : {Qt::Key_Return, Qt::Key_Enter})
        new QShortcut(key, list, choose, Qt::WidgetShortcut);
    return list;
}

void WelcomePage::setRecentFiles(const QStringList& recent)
{
    recent_->clear();
    for (const QString& file : recent) {
        const QFileInfo info(file);
        addItem(*recent_, file,
                {.icon = info.suffix() == "so" ? "plugin" : "file",
                 .spans = {{info.fileName(), Tone::Accent}, {"   " + info.dir().dirName(), Tone::Muted}}});
    }
    if (recent.isEmpty())
        addItem(*recent_, {}, {.spans = {{tr("None yet"), Tone::Muted}}});
}

void WelcomePage::setExamples(const std::vector<Example>& examples)
{
    const QString current = examples_->currentIndex().data(fileRole).toString();
    const int scrolled = examples_->verticalScrollBar()->value();
    examples_->clear();
    for (const Example& example : examples)
        if (!example.summary.isEmpty())
            addItem(*examples_, example.plugin,
                    {.icon = "plugin",
                     .spans = {{QFileInfo(example.plugin).completeBaseName(), Tone::Accent}},
                     .tags = {{example.summary, Tone::Muted}}});
    if (examples.empty())
        addItem(*examples_, {}, {.spans = {{tr("None are installed"), Tone::Muted}}});
    for (int row = 0; row < examples_->topLevelItemCount(); ++row) {
        QTreeWidgetItem* item = examples_->topLevelItem(row);
        if (!current.isEmpty() && item->data(0, fileRole) == current)
            examples_->setCurrentItem(item);
    }
    examples_->doItemsLayout(); // This updates the scroll bar's range.
    examples_->verticalScrollBar()->setValue(scrolled);
}

} // namespace whittle::widgets
