#include "widgets/state/state_model.hpp"

#include "widgets/common/text.hpp"
#include "widgets/state/state_cells.hpp"
#include "widgets/state/state_job.hpp"

#include <algorithm>

namespace whittle::widgets {

using engine::Value;

namespace {

engine::EntryPath pathOfMember(const Value& state, const engine::MemberPath& member)
{
    engine::EntryPath path;
    const Value* value = &state;
    for (const std::string& name : member) {
        const Value* field = value->field(name);
        path.push_back(static_cast<std::size_t>(field - value->items().data()));
        value = field;
    }
    return path;
}

} // namespace

void StateModel::setSutTitle(const QString& title)
{
    sutTitle_ = title;
    emit headerDataChanged(Qt::Horizontal, sutColumn, sutColumn);
}

void StateModel::setTree(std::shared_ptr<StateTree> tree)
{
    beginResetModel();
    tree_.swap(tree);
    endResetModel();
    releaseInBackground(std::move(tree));
}

const Value* StateModel::state(StateLayer layer, int column) const
{
    const auto number = static_cast<std::size_t>(layer);
    return number < tree_->roots().size() ? tree_->roots()[number].rows[0].sides[column].now : nullptr;
}

StateModel::Node& StateModel::nodeOf(const QModelIndex& index)
{
    return *static_cast<Node*>(index.internalPointer());
}

std::optional<EntryPlace> StateModel::placeOf(const QModelIndex& index) const
{
    const int column = index.column();
    if (!index.isValid() || isFold(index) || !nodeOf(index).rows[0].sides[column].now)
        return std::nullopt;
    const Node* node = &nodeOf(index);
    engine::EntryPath path;
    for (; node->rows[0].sides[column].entry >= 0; node = node->outer) {
        const auto entry = static_cast<std::size_t>(node->rows[0].sides[column].entry);
        const bool inMap = node->outer->rows[0].sides[column].now->kind() == Value::Kind::Map;
        path.insert(path.begin(), inMap ? 2 * entry + 1 : entry);
    }
    if (const StateRow& top = node->rows[0]; top.showsPair()) {
        const engine::EntryPath start =
            pathOfMember(*state(node->layer, column), StateRows::memberOf(*top.pair, column));
        path.insert(path.begin(), start.begin(), start.end());
    }
    return EntryPlace{node->layer, column, std::move(path)};
}

StateModel::Node* StateModel::nodeWithEntry(Node& outer, int column, std::size_t item) const
{
    const bool inMap = outer.rows[0].sides[column].now->kind() == Value::Kind::Map;
    const auto isWanted = [&](const StateRow& row) {
        return row.sides[column].now && row.sides[column].entry == static_cast<int>(inMap ? item / 2 : item);
    };
    Node* node = &outer;
    do {
        std::vector<Node>& children = tree_->childrenOf(*node);
        const auto found = std::ranges::find_if(
            children, [&](const Node& child) { return std::ranges::any_of(child.rows, isWanted); });
        if (found == children.end())
            return nullptr;
        node = &*found;
    } while (node->isFold());
    return node;
}

/// Follows the path as far as there are rows. The parts of a map's key have none.
StateModel::Node* StateModel::nodeAt(Node& from, int column, std::span<const std::size_t> path) const
{
    Node* inner = path.empty() ? nullptr : nodeWithEntry(from, column, path.front());
    if (!inner)
        return &from;
    const bool isKey = from.rows[0].sides[column].now->kind() == Value::Kind::Map && path.front() % 2 == 0;
    return isKey ? inner : nodeAt(*inner, column, path.subspan(1));
}

QModelIndex StateModel::indexOf(const EntryPlace& place) const
{
    const StateRows& rows = tree_->rowsOf(place.layer);
    const int leading = rows.leadingColumn();
    Node* start = &tree_->roots()[static_cast<std::size_t>(place.layer)];
    std::span<const std::size_t> rest = place.path;
    for (const engine::MemberPair* pair : rows.pairs()) {
        const auto pathIn = [&](int column) {
            return pathOfMember(*state(place.layer, column), StateRows::memberOf(*pair, column));
        };
        const engine::EntryPath member = pathIn(place.column);
        if (!rest.empty() && std::ranges::mismatch(member, rest).in1 == member.end()) {
            start = nodeAt(*start, leading, pathIn(leading));
            rest = rest.subspan(member.size());
            break;
        }
    }
    return indexOf(*nodeAt(*start, place.column, rest), place.column);
}

QModelIndex StateModel::indexOf(const Node& node, int column) const
{
    return createIndex(static_cast<int>(&node - (node.parent ? node.parent->children : tree_->roots()).data()), column,
                       &node);
}

std::optional<EntryPlace> StateModel::linkOf(const QModelIndex& index) const
{
    std::optional<EntryPlace> place = placeOf(index);
    const Value* link = place ? nodeOf(index).rows[0].sides[place->column].now : nullptr;
    if (!link || link->kind() != Value::Kind::Link)
        return std::nullopt;
    const std::optional<engine::EntryPath> target = tree_->rowsOf(place->layer).links(place->column).pathOf(*link);
    return target ? std::optional(EntryPlace{place->layer, place->column, *target}) : std::nullopt;
}

std::optional<engine::StepId> StateModel::referenceOf(const QModelIndex& index) const
{
    if (index.isValid())
        for (const Span& span : cellOf(nodeOf(index), modelColumn).spans)
            if (span.reference)
                return span.reference;
    return std::nullopt;
}

QString StateModel::keyOf(const QModelIndex& index) const
{
    const Node& node = nodeOf(index);
    if (!node.outer)
        return QString::number(index.row());
    QString label;
    if (!node.isFold()) {
        const int column = node.rows[0].sides[modelColumn].now ? modelColumn : sutColumn;
        label =
            StateCells(tree_->rowsOf(node.layer), names_, column).labelOf(node.rows[0], node.outer->rows.data()).text;
    }
    if (label.isEmpty())
        label = QString("%1+%2").arg(node.stretch.first).arg(node.stretch.count);
    return keyOf(indexOf(*node.outer, 0)) + '\n' + label;
}

bool StateModel::isFold(const QModelIndex& index)
{
    return nodeOf(index).isFold();
}

bool StateModel::isListItem(const QModelIndex& index)
{
    const Node* outer = nodeOf(index).outer;
    return outer && std::ranges::none_of(outer->rows[0].sides,
                                         [](const RowSide& side) { return side.now && isKeyed(*side.now); });
}

bool StateModel::isMarked(const QModelIndex& index)
{
    return std::ranges::any_of(nodeOf(index).rows, &StateRow::marked);
}

bool StateModel::differs(const QModelIndex& index)
{
    return std::ranges::any_of(nodeOf(index).rows, &StateRow::differs);
}

Cell StateModel::cellOf(const Node& node, int column) const
{
    const StateCells cells(tree_->rowsOf(node.layer), names_, column);
    const StateRow* outer = node.outer ? node.outer->rows.data() : nullptr;
    Cell cell =
        node.isFold() ? cells.foldCell(node.stretch.kind, node.rows, *outer) : cells.entryCell(node.rows[0], outer);
    for (const Node* above = node.parent; above; above = above->parent)
        ++cell.indent;
    if (!outer && node.layer == StateLayer::Members)
        cell.spans.insert(cell.spans.begin(), {tr("Members") + ' ', Tone::Plain, Span::Style::Bold});
    return cell;
}

QModelIndex StateModel::index(int row, int column, const QModelIndex& parent) const
{
    if (row < 0 || column < 0 || column > sutColumn || row >= StateModel::rowCount(parent))
        return {};
    return createIndex(row, column, &(parent.isValid() ? nodeOf(parent).children : tree_->roots())[row]);
}

QModelIndex StateModel::parent(const QModelIndex& child) const
{
    const Node* above = child.isValid() ? nodeOf(child).parent : nullptr;
    return above ? indexOf(*above, 0) : QModelIndex();
}

int StateModel::rowCount(const QModelIndex& parent) const
{
    if (!parent.isValid())
        return countOf(tree_->roots());
    return parent.column() == 0 ? countOf(tree_->childrenOf(nodeOf(parent))) : 0;
}

int StateModel::columnCount(const QModelIndex&) const
{
    return 2;
}

bool StateModel::hasChildren(const QModelIndex& parent) const
{
    if (!parent.isValid())
        return !tree_->roots().empty();
    return parent.column() == 0 && (isFold(parent) || StateRows::hasChildren(nodeOf(parent).rows[0]));
}

QVariant StateModel::data(const QModelIndex& index, int role) const
{
    return index.isValid() && isCellRole(role) ? cellData(cellOf(nodeOf(index), index.column()), role) : QVariant();
}

QVariant StateModel::headerData(int section, Qt::Orientation, int role) const
{
    return role == Qt::DisplayRole ? QVariant(section == modelColumn ? tr("Model") : sutTitle_) : QVariant();
}

} // namespace whittle::widgets
