#include "widgets/state/state_rows.hpp"

#include "widgets/common/text.hpp"

#include <algorithm>

namespace whittle::widgets {

using engine::MemberPair;
using engine::Value;

bool isKeyed(const Value& value)
{
    return value.kind() == Value::Kind::Map || value.kind() == Value::Kind::Set || value.kind() == Value::Kind::Record;
}

StateRows::StateRows(StatePair states, std::shared_ptr<const engine::Pairing> pairing)
    : states_(std::move(states)), pairing_(std::move(pairing))
{
    for (const int column : {modelColumn, sutColumn})
        changes_[column] = {states_[column].now.value_or(Value()), states_[column].before.value_or(Value())};
    const auto& [model, sut] = states_;
    if (!pairing_ || !model.now || !sut.now)
        return;
    for (const MemberPair& pair : pairing_->pairs()) {
        if (!memberAt(*model.now, pair.model) || !memberAt(*sut.now, pair.sut))
            continue;
        pairs_.push_back(&pair);
        if (pairing_->differ(pair, *model.now, *sut.now))
            differing_.insert(&pair);
        if (pair.sut.empty())
            leading_ = modelColumn;
    }
}

const engine::MemberPath& StateRows::memberOf(const MemberPair& pair, int column)
{
    return column == modelColumn ? pair.model : pair.sut;
}

RowSide StateRows::memberSide(const engine::MemberPath& path, int column) const
{
    const ShownState& state = states_[column];
    RowSide side{state.now ? memberAt(*state.now, path) : nullptr,
                 state.before ? memberAt(*state.before, path) : nullptr};
    side.changed = side.now && side.before && !changes_[column].same(*side.now, *side.before);
    return side;
}

void StateRows::comparePair(StateRow& row, const MemberPair& pair) const
{
    row.pair = &pair;
    row.compared = pairing_->compares(pair, *states_[modelColumn].now, *states_[sutColumn].now);
    row.differs = differing_.contains(&pair);
}

StateRow StateRows::root() const
{
    StateRow row{{memberSide({}, modelColumn), memberSide({}, sutColumn)}};
    if (pairs_.empty())
        return row;
    if (memberOf(*pairs_.front(), leading_).empty()) {
        comparePair(row, *pairs_.front());
    } else {
        row.pair = pairs_.front();
        row.depth = 0;
        row.differs = !differing_.empty();
    }
    return row;
}

bool StateRows::hasChildren(const StateRow& row)
{
    return std::ranges::any_of(row.sides, [](const RowSide& side) {
        return side.now && (!side.now->items().empty() ||
                            (side.before && side.before->kind() == side.now->kind() &&
                             side.now->extent() == Value::Extent::Whole && !side.before->items().empty()));
    });
}

std::vector<StateRow> StateRows::childrenOf(const StateRow& row) const
{
    return row.depth >= 0 ? rowsTowardsPairs(row) : matchedRows(row);
}

/// Returns the entries that the side has now, and then those that the step removed.
std::vector<RowSide> StateRows::entriesOf(const RowSide& side, int column) const
{
    if (!side.now)
        return {};
    const Value& now = *side.now;
    std::vector<RowSide> entries(entryCount(now));
    for (int i = 0; i < countOf(entries); ++i)
        entries[i] = {&entryAt(now, i), nullptr, i, side.before != nullptr};
    if (!side.before || side.before->kind() != now.kind())
        return entries;

    const Value& before = *side.before;
    const std::vector<int> partners = changes_[column].match(now, before);
    std::vector<bool> kept(entryCount(before));
    for (std::size_t i = 0; i < partners.size(); ++i) {
        if (partners[i] >= 0) {
            entries[i].before = &entryAt(before, partners[i]);
            entries[i].changed = side.changed && !changes_[column].same(*entries[i].now, *entries[i].before);
            kept[partners[i]] = true;
        } else {
            entries[i].changed = before.extent() == Value::Extent::Whole;
        }
    }
    // An entry that lies beyond a cut is neither new nor removed.
    for (int i = 0; i < countOf(kept) && now.extent() == Value::Extent::Whole; ++i)
        if (!kept[i])
            entries.push_back({nullptr, &entryAt(before, i), i, true});
    return entries;
}

/// Returns the top members of the column that does not lead, without those that have moved to a partner's row.
std::vector<RowSide> StateRows::unpairedMembers(const StateRow& root) const
{
    const int column = 1 - leading_;
    const RowSide& whole = root.sides[column];
    const auto isPaired = [&](const Value* member) {
        return std::ranges::any_of(
            pairs_, [&](const MemberPair* pair) { return memberAt(*whole.now, memberOf(*pair, column)) == member; });
    };
    if (isPaired(whole.now))
        return {};
    std::vector<RowSide> members = entriesOf(whole, column);
    std::erase_if(members, [&](const RowSide& member) { return isPaired(member.now); });
    return members;
}

std::vector<StateRow> StateRows::rowsTowardsPairs(const StateRow& row) const
{
    const int other = 1 - leading_;
    const auto depth = static_cast<std::size_t>(row.depth);
    const std::span<const std::string> above = std::span(memberOf(*row.pair, leading_)).first(depth);
    std::vector<StateRow> rows;
    for (const RowSide& member : entriesOf(row.sides[leading_], leading_)) {
        StateRow& added = rows.emplace_back();
        added.sides[leading_] = member;
        for (const MemberPair* pair : pairs_) {
            const engine::MemberPath& path = memberOf(*pair, leading_);
            if (!member.now || path.size() <= depth || !std::equal(above.begin(), above.end(), path.begin()) ||
                path[depth] != row.sides[leading_].now->names()[member.entry])
                continue;
            if (path.size() == depth + 1) {
                added.sides[other] = memberSide(memberOf(*pair, other), other);
                comparePair(added, *pair);
            } else {
                added.pair = pair;
                added.depth = row.depth + 1;
                added.differs = added.differs || differing_.contains(pair);
            }
        }
    }
    if (depth > 0)
        return rows;
    std::size_t vacant = 0;
    for (const RowSide& member : unpairedMembers(row)) {
        while (vacant < rows.size() && rows[vacant].pair)
            ++vacant;
        if (vacant == rows.size())
            rows.emplace_back();
        rows[vacant++].sides[other] = member;
    }
    return rows;
}

/// Returns, for each entry of `left`, the index of the entry of `right` that shares its row, or -1.
/// Where order does not matter, removed entries are matched too.
std::vector<int> StateRows::partnersOf(const StateRow& row, const std::vector<RowSide>& left,
                                       const std::vector<RowSide>& right) const
{
    const auto& [model, sut] = row.sides;
    const engine::Comparison& values = pairing_->values();
    const engine::ItemOrder order = row.pair ? row.pair->order : engine::ItemOrder::Same;
    std::vector<int> partners = values.match(*model.now, *sut.now, order);
    if (order != engine::ItemOrder::Any && (!isKeyed(*model.now) || !isKeyed(*sut.now)))
        return partners;
    const int kept = countOf(partners);
    const bool allMatched = entryCount(*sut.now) == partners.size() && std::ranges::count(partners, -1) == 0;
    if (allMatched)
        return partners;
    if (right.size() > entryCount(*sut.now)) {
        const std::vector<int> old = values.match(*model.now, *sut.before, order);
        std::map<int, int> removed;
        for (int i = static_cast<int>(entryCount(*sut.now)); i < countOf(right); ++i)
            removed[right[i].entry] = i;
        for (int i = 0; i < kept; ++i)
            if (partners[i] < 0 && removed.contains(old[i]))
                partners[i] = removed[old[i]];
    }
    if (countOf(left) > kept) {
        const std::vector<int> old = values.match(*model.before, *sut.now, order);
        for (int i = kept; i < countOf(left); ++i)
            partners.push_back(old[left[i].entry]);
    }
    return partners;
}

std::vector<StateRow> StateRows::matchedRows(const StateRow& row) const
{
    const Value* model = row.sides[modelColumn].now;
    const Value* sut = row.sides[sutColumn].now;
    const bool compared = row.compared && model && sut && model->isContainer() && sut->isContainer() &&
                          pairing_->values().alike(*model, *sut);
    const std::vector<RowSide> left = entriesOf(row.sides[modelColumn], modelColumn);
    const std::vector<RowSide> right = entriesOf(row.sides[sutColumn], sutColumn);
    const std::vector<int> partners = compared ? partnersOf(row, left, right) : std::vector<int>();

    std::vector<StateRow> rows;
    rows.reserve(std::max(left.size(), right.size()));
    std::vector<bool> placed(right.size());
    const auto add = [&](const RowSide& modelSide, int partner) {
        StateRow& added = rows.emplace_back(
            StateRow{.sides = {modelSide, partner < 0 ? RowSide{} : right[partner]}, .compared = compared});
        if (partner >= 0)
            placed[partner] = true;
        const Value* other = added.sides[sutColumn].now;
        if (compared && row.differs)
            added.differs = modelSide.now && other ? pairing_->values().differ(*modelSide.now, *other)
                                                   : (modelSide.now || other) && model->kind() != Value::Kind::Record;
    };
    // Entries that both sides removed share a row.
    // In a list, an entry that the model removed also shares a row with one that the SUT still has.
    int spare = compared && isKeyed(*model) ? static_cast<int>(entryCount(*sut)) : 0;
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

} // namespace whittle::widgets
