#include "widgets/state/state_tree.hpp"

#include "core/display/state_search.hpp"

#include <algorithm>

namespace whittle::widgets {

using engine::Value;

namespace {

bool repeatsRow(const StateRow& row, const StateRow& previous)
{
    const auto same = [](const RowSide& one, const RowSide& other) {
        return one.now && other.now ? *one.now == *other.now : !one.now && !one.before && !other.now && !other.before;
    };
    return row.differs == previous.differs && std::ranges::equal(row.sides, previous.sides, same);
}

std::vector<engine::Stretch> foldRows(const StateRow& outer, std::span<const StateRow> rows)
{
    const auto holds = [&](auto test) {
        return std::ranges::any_of(outer.sides, [&](const RowSide& side) { return side.now && test(*side.now); });
    };
    // The members of a class are all listed, unless there are very many.
    if (!holds(engine::isCollection) || outer.depth >= 0)
        return engine::unfold({engine::Stretch::Kind::Mixed, 0, rows.size()});
    const bool keyed = holds(isKeyed);
    std::vector<engine::FoldEntry> entries(rows.size());
    for (std::size_t i = 0; i < rows.size(); ++i)
        entries[i] = {.marked = rows[i].marked(), .repeats = !keyed && i > 0 && repeatsRow(rows[i], rows[i - 1])};
    return engine::foldEntries(entries);
}

bool isLargeRow(const StateRow& row)
{
    constexpr std::size_t large = 1000;
    const auto isLarge = [](const Value* value) { return value && engine::countValues(*value, large) >= large; };
    return std::ranges::any_of(row.sides,
                               [&](const RowSide& side) { return isLarge(side.now) || isLarge(side.before); });
}

/// The first link that leads through a map makes `targets` index the whole map.
void lookUpLinks(const Value& value, const engine::LinkTargets& targets)
{
    if (value.kind() == Value::Kind::Link)
        targets.pathOf(value);
    for (const Value& item : value.items())
        lookUpLinks(item, targets);
}

} // namespace

StateTree::StateTree(ShownStates shown) : explanation_(shown.pairing ? shown.pairing->explanation() : std::string())
{
    layers_.push_back({std::make_unique<StateRows>(std::move(shown.states), std::move(shown.pairing)), {}});
    if (shown.members)
        layers_.push_back({std::make_unique<StateRows>(std::move(*shown.members), nullptr), {}});
    for (Layer& layer : layers_) {
        layer.root = layer.rows->root();
        roots_.push_back({.rows = {&layer.root, 1}, .layer = static_cast<StateLayer>(roots_.size())});
    }
    for (Node& root : roots_)
        fillLargeBranches(root);
}

void StateTree::fillLargeBranches(Node& node)
{
    if (std::ranges::any_of(node.rows, isLargeRow)) {
        for (Node& child : childrenOf(node))
            fillLargeBranches(child);
        return;
    }
    for (const int column : {modelColumn, sutColumn})
        if (const Value* value = node.rows[0].sides[column].now)
            lookUpLinks(*value, rowsOf(node.layer).links(column));
}

std::vector<StateTree::Node>& StateTree::childrenOf(Node& node)
{
    if (node.filled)
        return node.children;
    node.filled = true;
    Node& outer = node.isFold() ? *node.outer : node;
    if (!node.isFold())
        node.inner = rowsOf(node.layer).childrenOf(node.rows[0]);
    for (const engine::Stretch& stretch :
         node.isFold() ? engine::unfold(node.stretch) : foldRows(node.rows[0], node.inner))
        node.children.push_back(
            {std::span(outer.inner).subspan(stretch.first, stretch.count), stretch, &node, &outer, node.layer});
    return node.children;
}

} // namespace whittle::widgets
