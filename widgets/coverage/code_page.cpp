#include "widgets/coverage/code_page.hpp"

#include "export/coverage_text.hpp"
#include "widgets/common/rows.hpp"
#include "widgets/common/text.hpp"
#include "widgets/coverage/chart_data.hpp"

#include <QSplitter>
#include <QStackedWidget>
#include <QToolButton>
#include <QTreeWidget>

namespace whittle::widgets {
namespace {

/// Each item has a position in CodeCoverage, and the line that it leads to.
constexpr int fileRole = cellRole + 1;
constexpr int lineRole = cellRole + 2;

std::vector<Span> shareTags(engine::LineCount count)
{
    const QString counts = QObject::tr("%1 of %2").arg(countText(count.reached), countText(count.total));
    if (count.reached == 0)
        return {{counts, Tone::Muted}, {QObject::tr("never ran"), Tone::Bad, Span::Style::Marked}};
    const QString share = QString::number(count.reached * 100 / count.total) + '%';
    return {{counts, Tone::Muted},
            {share, count.reached < count.total ? Tone::Warning : Tone::Good, Span::Style::Marked}};
}

/// Returns the positions of the parts, those with the least share of their lines reached first.
template <class Parts>
std::vector<int> byShareReached(const Parts& parts)
{
    std::multimap<double, int> shares;
    for (int i = 0; i < countOf(parts); ++i) {
        const engine::LineCount count = engine::countLines(parts[i]);
        shares.emplace(engine::fractionOf(count.reached, count.total), i);
    }
    std::vector<int> order;
    order.reserve(shares.size());
    for (const auto& [share, position] : shares)
        order.push_back(position);
    return order;
}

std::uint32_t firstMissedLine(std::span<const engine::FunctionCoverage> functions)
{
    for (const engine::FunctionCoverage& function : functions)
        for (const engine::LineCoverage& line : function.lines)
            if (!line.reached)
                return line.line;
    return functions.empty() ? 0 : functions.front().lines.front().line;
}

LineMarks marksOf(const engine::CodeCoverage& code)
{
    LineMarks marks;
    for (const engine::FileCoverage& file : code) {
        FileMarks& ofFile = marks[file.file];
        for (const engine::FunctionCoverage& function : file.functions)
            for (const engine::LineCoverage& line : function.lines)
                (line.reached ? ofFile.ran : ofFile.missed).push_back(line.line);
    }
    return marks;
}

} // namespace

CodePage::CodePage()
    : pages_(new QStackedWidget), tree_(new QTreeWidget), open_(makeAction(this, tr("Open a short case"), icon("next")))
{
    showAsCells(tree_, tr("Files and functions"));
    tree_->setHeaderHidden(true);
    tree_->setExpandsOnDoubleClick(false);
    line_->setObjectName("lineReached");
    QWidget* files = fillColumn(new QWidget, {makeRow("bar", {total_, nullptr}), tree_}, tree_);
    QWidget* tools = makeRow("bar", {source_->tools()});
    QWidget* footer = makeRow("footer", {line_, nullptr, makeButton(open_, Qt::ToolButtonTextBesideIcon)});
    QSplitter* both = makeSplitter(Qt::Horizontal, "filesAndSource",
                                   {files, fillColumn(new QWidget, {tools, source_, footer}, source_)});
    both->setSizes({3600, 6400});
    total_->setMinimumHeight(source_->tools()->sizeHint().height());
    pages_->addWidget(placeholder_);
    pages_->addWidget(both);
    fillColumn(this, {pages_}, pages_);

    // The Source menu serves the failure page, so this pane's keys are bound here.
    addActions(source_->menuActions());
    connect(tree_, &QTreeWidget::currentItemChanged, this, &CodePage::showItem);
    connect(tree_, &QTreeWidget::itemExpanded, this, [this](QTreeWidgetItem* item) { listFunctions(*item); });
    for (const auto signal : {&QTreeWidget::itemClicked, &QTreeWidget::itemActivated})
        connect(tree_, signal, this, [this](QTreeWidgetItem* item) {
            item->setExpanded(!item->isExpanded());
            showItem(item);
        });
    connect(source_, &SourcePane::cursorMoved, this, &CodePage::describeLine);
    connect(open_, &QAction::triggered, this, [this] {
        if (const engine::LineCoverage* line = lineAtCursor(); line && line->example)
            emit caseRequested(*line->example, {.file = source_->place().file, .line = line->line});
    });
}

void CodePage::setReport(std::shared_ptr<const engine::TestReport> report)
{
    const bool changed = !report_ || report_->code != report->code;
    report_ = std::move(report);
    placeholder_->present({Tone::Muted, tr("No lines to show"), noLinesText(*report_)}, icon("file", Tone::Muted));
    pages_->setCurrentIndex(report_->code.empty() ? 0 : 1);
    if (!changed)
        return;
    total_->setText(tr("Reached %1").arg(lineOf(engine::lineCountText(engine::countLines(report_->code)))));
    source_->setMarks(marksOf(report_->code));
    listFiles();
    describeLine();
}

void CodePage::listFiles()
{
    const engine::CodeCoverage& code = report_->code;
    const bool keepsPlace = std::ranges::count(code, source_->place().file, &engine::FileCoverage::file) > 0;
    // The largest file is the likeliest to be the SUT.
    const auto chosen = std::ranges::max_element(code, {}, [&](const engine::FileCoverage& file) {
        return std::pair(file.file == source_->place().file, engine::countLines(file).reached);
    });

    const QSignalBlocker quiet(tree_);
    tree_->clear();
    for (const int index : byShareReached(code)) {
        const engine::FileCoverage& file = code[index];
        QTreeWidgetItem* item = makeCellItem({.arrow = Cell::Arrow::Shown,
                                              .spans = {{pathText(std::filesystem::path(file.file).filename())}},
                                              .tags = shareTags(engine::countLines(file))});
        item->setToolTip(0, toolTipOf(lineOf(file.file)));
        item->setData(0, fileRole, index);
        item->setData(0, lineRole, firstMissedLine(file.functions));
        item->setChildIndicatorPolicy(QTreeWidgetItem::ShowIndicator);
        tree_->addTopLevelItem(item);
        if (&file != &*chosen)
            continue;
        listFunctions(*item);
        item->setExpanded(true);
        tree_->setCurrentItem(item);
        if (!keepsPlace)
            showItem(item);
    }
}

void CodePage::listFunctions(QTreeWidgetItem& fileItem)
{
    if (fileItem.childCount() > 0 || fileItem.parent())
        return;
    const engine::FileCoverage& file = report_->code.at(fileItem.data(0, fileRole).toInt());
    for (const int index : byShareReached(file.functions)) {
        const engine::FunctionCoverage& function = file.functions[index];
        const QString start = QString(" :%1").arg(function.lines.front().line);
        QTreeWidgetItem* item = makeCellItem({.indent = 1,
                                              .arrow = Cell::Arrow::Blank,
                                              .spans = {{lineOf(function.name)}, {start, Tone::Muted}},
                                              .tags = shareTags(engine::countLines(function))});
        item->setData(0, fileRole, fileItem.data(0, fileRole));
        item->setData(0, lineRole, firstMissedLine({&function, 1}));
        fileItem.addChild(item);
    }
}

void CodePage::showItem(const QTreeWidgetItem* item)
{
    if (item)
        source_->showPlace(
            {.file = report_->code.at(item->data(0, fileRole).toInt()).file, .line = item->data(0, lineRole).toUInt()});
}

const engine::LineCoverage* CodePage::lineAtCursor() const
{
    if (!report_)
        return nullptr;
    const auto file = std::ranges::find(report_->code, source_->place().file, &engine::FileCoverage::file);
    if (file == report_->code.end())
        return nullptr;
    for (const engine::FunctionCoverage& function : file->functions)
        for (const engine::LineCoverage& line : function.lines)
            if (line.line == source_->cursorLine())
                return &line;
    return nullptr;
}

void CodePage::describeLine()
{
    const engine::LineCoverage* line = lineAtCursor();
    open_->setEnabled(line && line->example);
    if (!line)
        return line_->setText(tr("A dot marks a line that ran, and a minus one that never did."));
    QStringList commands;
    for (const std::uint32_t command : line->commands)
        commands << lineOf(report_->test.commands.at(command).name);
    if (!line->reached)
        line_->setText(tr("Line %1 never ran.").arg(line->line));
    else if (commands.isEmpty())
        line_->setText(tr("Line %1 ran.").arg(line->line));
    else
        line_->setText(tr("Line %1 ran in %2.").arg(QString::number(line->line), commands.join(", ")));
}

bool CodePage::event(QEvent* event)
{
    if (event->type() == QEvent::Show || event->type() == QEvent::Hide)
        source_->setActive(isVisible());
    return QWidget::event(event);
}

} // namespace whittle::widgets
