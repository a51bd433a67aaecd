#include "widgets/failure/state_model.hpp"

#include "core/display/wording.hpp"
#include "widgets/common/text.hpp"

namespace whittle::widgets {

using engine::Value;
using Kind = Value::Kind;

namespace {

const Value* pointerTo(const std::optional<Value>& value)
{
    return value ? &*value : nullptr;
}

bool keyed(const Value& value)
{
    return value.kind() == Kind::Map || value.kind() == Kind::Set || value.kind() == Kind::Record;
}

/// Returns the index in `before` of each item of `now`, or -1 for a new item.
/// Equal items at both ends are matched first, so that an insertion or removal does not mark the rest as changed.
std::vector<int> matchEnds(const Value& now, const Value& before)
{
    const auto items = now.items();
    const auto old = before.items();
    std::vector<int> partners(items.size(), -1);
    std::size_t first = 0;
    while (first < items.size() && first < old.size() && items[first] == old[first])
        ++first;
    std::size_t end = items.size();
    std::size_t oldEnd = old.size();
    while (first < end && first < oldEnd && items[end - 1] == old[oldEnd - 1])
        partners[--end] = static_cast<int>(--oldEnd);
    for (std::size_t i = 0; i < std::min(end, oldEnd); ++i)
        partners[i] = static_cast<int>(i);
    return partners;
}

} // namespace

void StateModel::setTrace(const engine::Trace& trace, engine::RefNames names)
{
    comparison_ = engine::Comparison(trace);
    names_ = std::move(names);
}

void StateModel::setSutTitle(const QString& title)
{
    sutTitle_ = title;
    emit headerDataChanged(Qt::Horizontal, 1, 1);
}

void StateModel::setStates(State model, State sut)
{
    beginResetModel();
    states_ = {std::move(model), std::move(sut)};
    root_ = {};
    for (const int column : {0, 1})
        root_.sides[column] = {pointerTo(states_[column].now), pointerTo(states_[column].before)};
    root_.compared = root_.sides[0].now && root_.sides[1].now;
    endResetModel();
}

StateModel::Node& StateModel::nodeOf(const QModelIndex& index)
{
    return *static_cast<Node*>(index.internalPointer());
}

std::vector<StateModel::Side> StateModel::entriesOf(const Side& side) const
{
    if (!side.now)
        return {};
    const Value& now = *side.now;
    std::vector<Side> entries(entryCount(now));
    for (int i = 0; i < countOf(entries); ++i)
        entries[i] = {&entryAt(now, i), nullptr, i};
    if (!side.before || side.before->kind() != now.kind())
        return entries;

    const Value& before = *side.before;
    const std::vector<int> partners = keyed(now) ? comparison_.match(now, before) : matchEnds(now, before);
    std::vector<bool> kept(entryCount(before));
    for (std::size_t i = 0; i < partners.size(); ++i) {
        if (partners[i] >= 0) {
            entries[i].before = &entryAt(before, partners[i]);
            kept[partners[i]] = true;
        }
    }
    for (int i = 0; i < countOf(kept); ++i)
        if (!kept[i])
            entries.push_back({nullptr, &entryAt(before, i), i});
    return entries;
}

/// Returns, for each entry of `left`, the index of the entry of `right` that shares its row, or -1.
/// In containers with keys, removed entries are matched too.
std::vector<int> StateModel::partnersOf(const Node& node, const std::vector<Side>& left,
                                        const std::vector<Side>& right) const
{
    const auto& [model, sut] = node.sides;
    std::vector<int> partners = comparison_.match(*model.now, *sut.now);
    if (!keyed(*model.now) || !keyed(*sut.now))
        return partners;
    const int kept = countOf(partners);
    if (right.size() > entryCount(*sut.now)) {
        const std::vector<int> old = comparison_.match(*model.now, *sut.before);
        std::map<int, int> removed;
        for (int i = static_cast<int>(entryCount(*sut.now)); i < countOf(right); ++i)
            removed[right[i].entry] = i;
        for (int i = 0; i < kept; ++i)
            if (partners[i] < 0 && removed.contains(old[i]))
                partners[i] = removed[old[i]];
    }
    if (countOf(left) > kept) {
        const std::vector<int> old = comparison_.match(*model.before, *sut.now);
        for (int i = kept; i < countOf(left); ++i)
            partners.push_back(old[left[i].entry]);
    }
    return partners;
}

std::vector<StateModel::Node>& StateModel::childrenOf(Node& node) const
{
    if (node.filled)
        return node.children;
    node.filled = true;
    const Value* model = node.sides[0].now;
    const Value* sut = node.sides[1].now;
    const bool compared =
        node.compared && model && sut && model->isContainer() && sut->isContainer() && comparison_.alike(*model, *sut);
    const std::vector<Side> left = entriesOf(node.sides[0]);
    const std::vector<Side> right = entriesOf(node.sides[1]);
    const std::vector<int> partners = compared ? partnersOf(node, left, right) : std::vector<int>();

    std::vector<Node>& rows = node.children;
    rows.reserve(std::max(left.size(), right.size()));
    std::vector<bool> placed(right.size());
    const auto add = [&](const Side& modelSide, int partner) {
        rows.push_back({{modelSide, partner < 0 ? Side{} : right[partner]}, &node, compared});
        if (partner >= 0)
            placed[partner] = true;
    };
    // Entries that both sides removed share a row.
    // In a list, an entry that the model removed also shares a row with one that the SUT still has.
    int spare = compared && keyed(*model) ? static_cast<int>(entryCount(*sut)) : 0;
    for (int i = 0; i < countOf(left); ++i) {
        if (i < countOf(partners) && (left[i].now || (partners[i] >= 0 && !placed[partners[i]]))) {
            add(left[i], partners[i]);
            continue;
        }
        while (spare < countOf(right) && placed[spare])
            ++spare;
        add(left[i], spare < countOf(right) ? spare : -1);
    }
    for (int i = 0; i < countOf(right); ++i)
        if (!placed[i])
            add({}, i);
    return rows;
}

bool StateModel::differs(const Node& node) const
{
    const Value* model = node.sides[0].now;
    const Value* sut = node.sides[1].now;
    if (!node.compared || (!model && !sut))
        return false;
    if (model && sut)
        return comparison_.differ(*model, *sut);
    return node.parent->sides[0].now->kind() != Kind::Record;
}

bool StateModel::changed(const Node& node, int column) const
{
    const Side& side = node.sides[column];
    if (side.now && side.before)
        return *side.now != *side.before;
    return (side.now || side.before) && node.parent && node.parent->sides[column].before;
}

QModelIndex StateModel::firstMarked(const QModelIndex& parent) const
{
    const std::vector<Node>& rows = childrenOf(nodeOf(parent));
    auto found = std::ranges::find_if(rows, [this](const Node& row) { return differs(row); });
    if (found == rows.end())
        found = std::ranges::find_if(rows, [this](const Node& row) { return changed(row, 0) || changed(row, 1); });
    return found == rows.end() ? QModelIndex() : index(static_cast<int>(found - rows.begin()), 0, parent);
}

Span StateModel::spanOf(const Value& value) const
{
    Span span{QString::fromStdString(engine::valueText(value, names_))};
    if (value.kind() == Kind::Ref) {
        span.tone = Tone::Reference;
        span.reference = value.asRef();
    } else if (value.kind() == Kind::Opaque) {
        span.tone = Tone::Muted;
    }
    return span;
}

Span StateModel::labelOf(const Node& node, int column) const
{
    const Side& side = node.sides[column];
    if (side.entry < 0)
        return {};
    const Side& outer = node.parent->sides[column];
    const Value& container = side.now ? *outer.now : *outer.before;
    if (container.kind() == Kind::Set)
        return {};
    if (container.kind() == Kind::Record)
        return {lineOf(container.names()[side.entry]) + ": ", Tone::Muted};
    if (container.kind() != Kind::Map)
        return {QString("[%1] ").arg(side.entry), Tone::Muted};
    Span key = spanOf(keyAt(container, side.entry));
    key.text += ": ";
    return key;
}

Cell StateModel::cellOf(const Node& node, int column) const
{
    Cell cell{.arrow = Cell::Arrow::Blank};
    for (const Node* outer = node.parent; outer; outer = outer->parent)
        ++cell.indent;
    const Side& side = node.sides[column];
    const bool differing = differs(node);
    if (side.now) {
        const Value& value = *side.now;
        if (!value.items().empty())
            cell.arrow = Cell::Arrow::Shown;
        cell.spans = {labelOf(node, column), spanOf(value)};
        const bool counted = value.isContainer() && value.kind() != Kind::Record && value.kind() != Kind::Tuple;
        const bool resized = counted && side.before && entryCount(*side.before) != entryCount(value);
        if (counted)
            cell.tags.push_back({countText(entryCount(value), "item") +
                                     (value.extent() == Value::Extent::Truncated ? tr(", cut short") : "") +
                                     (resized ? tr(", was %1").arg(countText(entryCount(*side.before))) : ""),
                                 resized ? Tone::Accent : Tone::Muted});
        if (!resized && changed(node, column)) {
            const QString mark = !side.before          ? tr("new")
                                 : value.isContainer() ? tr("changed")
                                                       : tr("was %1").arg(shortened(spanOf(*side.before).text, 18));
            cell.tags.push_back({mark, Tone::Accent, Span::Style::Marked});
            cell.tint = Tone::Accent;
        }
    } else if (!node.parent) {
        cell.spans = {{states_[column].absence, Tone::Muted, Span::Style::Italic}};
    } else if (side.before) {
        cell.spans = {{labelOf(node, column).text + spanOf(*side.before).text, Tone::Muted, Span::Style::Struck}};
        cell.tags.push_back({tr("removed"), Tone::Accent, Span::Style::Marked});
    } else if (differing) {
        cell.spans = {{tr("absent"), Tone::Muted, Span::Style::Italic}};
    }
    if (differing) {
        cell.tint = Tone::Bad;
        if (column == 1)
            cell.tags.push_back({tr("≠ differs"), Tone::Bad, Span::Style::Marked});
    }
    return cell;
}

QString StateModel::keyOf(const QModelIndex& index) const
{
    const Node& node = nodeOf(index);
    const QString label = labelOf(node, node.sides[0].now ? 0 : 1).text;
    return label.isEmpty() ? QString::number(index.row()) : label;
}

bool StateModel::isListItem(const QModelIndex& index)
{
    const Node& node = nodeOf(index);
    const int column = node.sides[0].now ? 0 : 1;
    const Side& side = node.sides[column];
    if (side.entry < 0)
        return false;
    const Side& outer = node.parent->sides[column];
    return !keyed(side.now ? *outer.now : *outer.before);
}

std::optional<engine::StepId> StateModel::referenceOf(const QModelIndex& index) const
{
    if (index.isValid())
        for (const Span& span : cellOf(nodeOf(index), 0).spans)
            if (span.reference)
                return span.reference;
    return std::nullopt;
}

QModelIndex StateModel::index(int row, int column, const QModelIndex& parent) const
{
    if (row < 0 || column < 0 || column > 1 || row >= StateModel::rowCount(parent))
        return {};
    return createIndex(row, column, parent.isValid() ? &nodeOf(parent).children[row] : &root_);
}

QModelIndex StateModel::parent(const QModelIndex& child) const
{
    const Node* outer = child.isValid() ? nodeOf(child).parent : nullptr;
    if (!outer)
        return {};
    return createIndex(outer->parent ? static_cast<int>(outer - outer->parent->children.data()) : 0, 0, outer);
}

int StateModel::rowCount(const QModelIndex& parent) const
{
    if (!parent.isValid())
        return 1;
    return parent.column() == 0 ? countOf(childrenOf(nodeOf(parent))) : 0;
}

int StateModel::columnCount(const QModelIndex&) const
{
    return 2;
}

bool StateModel::hasChildren(const QModelIndex& parent) const
{
    if (!parent.isValid())
        return true;
    return parent.column() == 0 && std::ranges::any_of(nodeOf(parent).sides, [](const Side& side) {
               return side.now && side.now->isContainer() &&
                      (!side.now->items().empty() ||
                       (side.before && side.before->kind() == side.now->kind() && !side.before->items().empty()));
           });
}

QVariant StateModel::data(const QModelIndex& index, int role) const
{
    return index.isValid() && isCellRole(role) ? cellData(cellOf(nodeOf(index), index.column()), role) : QVariant();
}

QVariant StateModel::headerData(int section, Qt::Orientation, int role) const
{
    return role == Qt::DisplayRole ? QVariant(section == 0 ? tr("Model") : sutTitle_) : QVariant();
}

} // namespace whittle::widgets
