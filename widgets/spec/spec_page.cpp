#include "widgets/spec/spec_page.hpp"

#include "spec/check/requirement_links.hpp"
#include "widgets/common/text.hpp"
#include "widgets/common/text_page.hpp"

#include <QAction>
#include <QHeaderView>
#include <QSplitter>
#include <QTabBar>
#include <QToolButton>

namespace whittle::widgets {

SpecPage::SpecPage()
    : source_(new TextPage(tr("Property as written"))), plugin_(makeAction(this, tr("Change Plugin"), icon("plugin"))),
      open_(makeAction(this, tr("Open this property"), icon("next")))
{
    for (const QString& name : {tr("Properties"), tr("Requirements"), tr("Problems")})
        views_->addTab(name);
    showAsCells(table_, tr("Spec"));
    table_->setModel(rows_);
    table_->header()->setStretchLastSection(false);
    tally_->setObjectName("tally");
    words_->setObjectName("specWords");
    words_->setContentsMargins(12, 10, 12, 0);

    QWidget* details = fillColumn(
        new QWidget,
        {makeRow("bar", {title_, nullptr, makeButton(open_, Qt::ToolButtonTextBesideIcon)}), words_, source_}, source_);
    setSurface(details, "page");
    QSplitter* both = makeSplitter(Qt::Vertical, "specAndProperty", {table_, details});
    both->setSizes({3000, 2200});
    QWidget* bar = makeRow("bar", {views_, nullptr, tally_, makeButton(plugin_, Qt::ToolButtonTextBesideIcon)});
    bar->layout()->setSpacing(12);
    fillColumn(this, {bar, both}, both);
    setFocusProxy(table_);

    connect(views_, &QTabBar::currentChanged, this, &SpecPage::showTable);
    connect(table_->selectionModel(), &QItemSelectionModel::currentChanged, this, &SpecPage::showRow);
    connect(table_, &QTreeView::activated, open_, &QAction::trigger);
    connect(table_, &QTreeView::activated, this, [this](const QModelIndex& row) {
        if (views_->currentIndex() != Problems)
            return;
        const engine::spec::Problem& problem = spec_->problems.at(row.row());
        emit editRequested({.file = problem.file, .line = problem.at.line});
    });
    connect(plugin_, &QAction::triggered, this, &SpecPage::pluginRequested);
    connect(open_, &QAction::triggered, this, [this] { emit propertyChosen(std::string(currentProperty()->id)); });
}

void SpecPage::setSpec(std::shared_ptr<const engine::spec::Spec> spec, PropertyResults results, const QString& plugin)
{
    plugin_->setIconText(plugin.isEmpty() ? tr("No plugin") : menuTextOf(shortened(plugin, 40)));
    if (spec == spec_ && results == results_)
        return;
    const auto firstFailed = [](const PropertyResults& among) {
        return static_cast<int>(std::ranges::find(among, Tone::Bad, &PropertyResult::tone) - among.begin());
    };
    const bool newlyFailed = firstFailed(results_) == countOf(results_) && firstFailed(results) < countOf(results);
    const auto old = std::exchange(spec_, std::move(spec));
    results_ = std::move(results);
    if (old != spec_) {
        const int gaps = linksTable(*spec_, results_).flagged();
        const QSignalBlocker quiet(views_);
        views_->setTabText(Links, gaps > 0 ? tr("Requirements (%1)").arg(countText(gaps, "gap")) : tr("Requirements"));
        views_->setTabText(Problems, tr("Problems (%1)").arg(countText(spec_->problems.size())));
        if (!spec_->valid() || !old || !old->valid())
            views_->setCurrentIndex(spec_->valid() ? Properties : Problems);
    }
    const auto passed = std::ranges::count(results_, Tone::Good, &PropertyResult::tone);
    const bool ran = std::ranges::any_of(results_, [](const PropertyResult& result) { return !result.word.isEmpty(); });
    tally_->setText(ran ? tr("%1 of %2 passed").arg(passed).arg(results_.size()) : QString());
    showTable();
    if (newlyFailed && views_->currentIndex() == Properties)
        table_->setCurrentIndex(rows_->index(firstFailed(results_), 0));
}

void SpecPage::showTable()
{
    const int view = views_->currentIndex();
    rows_->setTable(view == Properties ? propertiesTable(*spec_, results_)
                    : view == Links    ? linksTable(*spec_, results_)
                                       : problemsTable(*spec_));
    QHeaderView* header = table_->header();
    header->setSectionResizeMode(QHeaderView::Stretch);
    if (view != Links) {
        const int narrow = view == Properties ? 1 : 0;
        header->setSectionResizeMode(narrow, QHeaderView::Fixed);
        header->resizeSection(narrow, fontMetrics().horizontalAdvance('0') * (view == Properties ? 12 : 30));
    }
    if (!table_->currentIndex().isValid())
        table_->setCurrentIndex(rows_->index(0, 0));
    showRow();
}

const engine::spec::Property* SpecPage::currentProperty() const
{
    const int row = table_->currentIndex().row();
    const std::optional<std::size_t> property = row < 0 ? std::nullopt : rows_->table().rows[row].property;
    return property ? &spec_->properties[*property] : nullptr;
}

/// Shows the current row in full below the table, where each row has only one line.
void SpecPage::showRow()
{
    const engine::spec::Property* property = currentProperty();
    const QModelIndex row = table_->currentIndex();
    QStringList words;
    if (property) {
        words << linesOf(property->description);
        if (const engine::spec::Requirement* requirement = engine::spec::requirementOf(*spec_, *property))
            words << lineOf(requirement->id) + ": " + linesOf(requirement->text);
    } else {
        for (int column = 0; row.isValid() && column < rows_->columnCount(); ++column)
            words << row.siblingAtColumn(column).data().toString();
    }
    words.removeAll(QString());
    title_->setText(property ? lineOf(property->id) + "  " + lineOf(property->name) : lineOf(spec_->feature));
    words_->setText(row.isValid() ? shortened(words.join('\n'), 1200) : tr("Nothing to list."));
    open_->setEnabled(property != nullptr);
    if (const QString text = property ? previewOf(linesOf(property->source)) : ""; text != source_->toPlainText())
        source_->setPlainText(text);
}

} // namespace whittle::widgets
