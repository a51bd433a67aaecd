#pragma once

#include "spec/tree.hpp"
#include "widgets/common/rows.hpp"

#include <QAbstractTableModel>

/// Functions that turn a spec and its results into tables of cells.
namespace whittle::widgets {

/// The current result of one property.
struct PropertyResult {
    QString icon = "idle";
    Tone tone = Tone::Muted;
    QString word{};
    std::uint64_t examples = 0;

    friend bool operator==(const PropertyResult&, const PropertyResult&) = default;
};

/// The results are in the order of the properties in the spec.
using PropertyResults = std::vector<PropertyResult>;

struct SpecTable {
    struct Row {
        std::vector<Cell> cells;
        std::optional<std::size_t> property{};
    };
    QStringList columns;
    std::vector<Row> rows;
    /// Returns the number of rows that are highlighted as needing attention.
    int flagged() const;
};

SpecTable propertiesTable(const engine::spec::Spec& spec, const PropertyResults& results);
/// Returns the table that links requirements to properties and tasks, with the gaps marked.
SpecTable linksTable(const engine::spec::Spec& spec, const PropertyResults& results);
SpecTable problemsTable(const engine::spec::Spec& spec);

class SpecTableModel : public QAbstractTableModel {
public:
    using QAbstractTableModel::QAbstractTableModel;
    /// Keeps the user's selection if the new table has the same columns and number of rows.
    void setTable(SpecTable table);
    const SpecTable& table() const { return table_; }

    int rowCount(const QModelIndex& parent = {}) const override;
    int columnCount(const QModelIndex& parent = {}) const override;
    QVariant data(const QModelIndex& index, int role) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;

private:
    SpecTable table_;
};

} // namespace whittle::widgets
