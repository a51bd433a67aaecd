#include "widgets/spec/spec_tables.hpp"

#include "spec/check/requirement_links.hpp"
#include "widgets/common/text.hpp"

namespace whittle::widgets {

namespace spec = engine::spec;

namespace {

QString tr(const char* text)
{
    return QObject::tr(text);
}

Cell named(const std::string& id, const std::string& words)
{
    return {.spans = {{lineOf(id), Tone::Plain, Span::Style::Bold}, {"  " + linesOf(words).simplified()}}};
}

Cell gap(const QString& what)
{
    return {.icon = "warning", .iconTone = Tone::Warning, .spans = {{what, Tone::Warning}}, .tint = Tone::Warning};
}

Cell propertyCell(const spec::Property& property, const PropertyResult& result)
{
    Cell cell = named(property.id, property.name);
    cell.icon = result.icon;
    cell.iconTone = result.tone;
    cell.tags = {{result.word, result.tone}};
    return cell;
}

Cell tasksCell(const std::vector<spec::Task>& tasks, const spec::Indices& linked)
{
    if (linked.empty())
        return gap(tr("no task"));
    Cell cell;
    for (const std::size_t task : linked) {
        if (!cell.spans.empty())
            cell.spans.push_back({";  ", Tone::Muted});
        std::ranges::move(named(tasks[task].id, tasks[task].title).spans, std::back_inserter(cell.spans));
    }
    return cell;
}

} // namespace

int SpecTable::flagged() const
{
    return static_cast<int>(std::ranges::count_if(rows, [](const Row& row) {
        return std::ranges::any_of(row.cells, [](const Cell& cell) { return cell.tint.has_value(); });
    }));
}

SpecTable propertiesTable(const spec::Spec& spec, const PropertyResults& results)
{
    SpecTable table{{tr("Property"), tr("Examples"), tr("Requirement")}, {}};
    for (std::size_t i = 0; i < spec.properties.size(); ++i) {
        const spec::Requirement* requirement = spec::requirementOf(spec, spec.properties[i]);
        table.rows.push_back(
            {{propertyCell(spec.properties[i], results[i]),
              {.spans = {{results[i].examples > 0 ? countText(results[i].examples) : QString()}}},
              requirement ? named(requirement->id, requirement->text) : Cell{.spans = {{tr("none"), Tone::Muted}}}},
             i});
    }
    return table;
}

SpecTable linksTable(const spec::Spec& spec, const PropertyResults& results)
{
    SpecTable table{{tr("Requirement"), tr("Property")}, {}};
    if (spec.tasks)
        table.columns << tr("Tasks");
    for (const auto& [requirement, property, tasks] : spec::linksOf(spec)) {
        std::vector<Cell> cells = {
            requirement ? named(spec.requirements[*requirement].id, spec.requirements[*requirement].text)
                        : gap(tr("no requirement")),
            property ? propertyCell(spec.properties[*property], results[*property]) : gap(tr("no property"))};
        if (spec.tasks)
            cells.push_back(tasksCell(*spec.tasks, tasks));
        table.rows.push_back({std::move(cells), property});
    }
    return table;
}

SpecTable problemsTable(const spec::Spec& spec)
{
    SpecTable table{{tr("Place"), tr("Problem")}, {}};
    for (const spec::Problem& problem : spec.problems) {
        const bool error = problem.severity == spec::Severity::Error;
        const Tone tone = error ? Tone::Bad : Tone::Warning;
        const QString place =
            lineOf(problem.file.filename().native()) + QString(":%1:%2").arg(problem.at.line).arg(problem.at.column);
        table.rows.push_back({{{.icon = error ? "failed" : "warning",
                                .iconTone = tone,
                                .spans = {{place}},
                                .tags = {{error ? tr("error") : tr("warning"), tone}}},
                               {.spans = {{lineOf(problem.message)}}}}});
    }
    return table;
}

void SpecTableModel::setTable(SpecTable table)
{
    if (table.columns == table_.columns && table.rows.size() == table_.rows.size() && !table.rows.empty()) {
        table_ = std::move(table);
        emit dataChanged(index(0, 0), index(rowCount() - 1, columnCount() - 1));
        return;
    }
    beginResetModel();
    table_ = std::move(table);
    endResetModel();
}

int SpecTableModel::rowCount(const QModelIndex& parent) const
{
    return parent.isValid() ? 0 : countOf(table_.rows);
}

int SpecTableModel::columnCount(const QModelIndex& parent) const
{
    return parent.isValid() ? 0 : countOf(table_.columns);
}

QVariant SpecTableModel::data(const QModelIndex& index, int role) const
{
    return index.isValid() && isCellRole(role) ? cellData(table_.rows[index.row()].cells[index.column()], role)
                                               : QVariant();
}

QVariant SpecTableModel::headerData(int section, Qt::Orientation, int role) const
{
    return role == Qt::DisplayRole ? table_.columns.value(section) : QVariant();
}

} // namespace whittle::widgets
