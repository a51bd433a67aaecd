#pragma once

#include "spec/tree.hpp"
#include "widgets/common/rows.hpp"

#include <QAbstractTableModel>

/// A spec and its results as tables of cells.
namespace whittle::widgets {

/// How one property stands.
struct PropertyResult {
    QString icon = "idle";
    Tone tone = Tone::Muted;
    QString word{};
    std::uint64_t examples = 0;

    friend bool operator==(const PropertyResult&, const PropertyResult&) = default;
};

/// By the position of the property in its spec.
using PropertyResults = std::vector<PropertyResult>;

struct SpecTable {
    struct Row {
        std::vector<Cell> cells;
        std::optional<std::size_t> property{};
    };
    QStringList columns;
    std::vector<Row> rows;
    /// The rows that are washed as needing a look.
    int flagged() const;
};

SpecTable propertiesTable(const engine::spec::Spec& spec, const PropertyResults& results);
/// From requirement to property to task, with the gaps marked.
SpecTable linksTable(const engine::spec::Spec& spec, const PropertyResults& results);
SpecTable problemsTable(const engine::spec::Spec& spec);

class SpecTableModel : public QAbstractTableModel {
public:
    using QAbstractTableModel::QAbstractTableModel;
    /// A table of the same shape keeps the user's place.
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
