#include "core/display/changes.hpp"

#include <algorithm>

namespace whittle::engine {

namespace {

/// Compares as == does, except that `sameLink` judges two links.
template <class SameLink>
bool equalWithLinks(const Value& left, const Value& right, const SameLink& sameLink)
{
    if (left.kind() != right.kind() || left.extent() != right.extent())
        return false;
    if (left.kind() == Value::Kind::Link)
        return left.text() == right.text() || sameLink(left, right);
    if (!left.isContainer())
        return left == right;
    if (left.items().size() != right.items().size() || !std::ranges::equal(left.names(), right.names()))
        return false;
    return left.items().data() == right.items().data() ||
           std::ranges::equal(left.items(), right.items(), [&](const Value& one, const Value& other) {
               return equalWithLinks(one, other, sameLink);
           });
}

/// Returns where the entry at `path` in `now` was in `before`, or nothing if it is new.
std::optional<EntryPath> earlierPath(const Changes& changes, const Value& now, const Value& before,
                                     const EntryPath& path)
{
    EntryPath earlier;
    const Value* value = &now;
    const Value* old = &before;
    for (const std::size_t index : path) {
        if (value->kind() != old->kind())
            return std::nullopt;
        const std::size_t stride = value->kind() == Value::Kind::Map ? 2 : 1;
        const int partner = changes.match(*value, *old)[index / stride];
        if (partner < 0)
            return std::nullopt;
        earlier.push_back(static_cast<std::size_t>(partner) * stride + index % stride);
        value = &value->items()[index];
        old = &old->items()[earlier.back()];
    }
    return earlier;
}

} // namespace

bool Changes::same(const Value& now, const Value& before) const
{
    return equalWithLinks(now, before, [this](const Value& link, const Value& oldLink) {
        const Value* target = now_.valueOf(link);
        const Value* oldTarget = before_.valueOf(oldLink);
        // Links inside the targets are not followed, because they may lead round in a circle.
        return target && oldTarget &&
               equalWithLinks(*target, *oldTarget, [](const Value&, const Value&) { return true; });
    });
}

/// Returns 1 or -1 if most items are one place later or earlier in `before`, as in a full queue, and otherwise 0.
int Changes::shiftOf(std::span<const Value> now, std::span<const Value> before) const
{
    constexpr std::size_t sampled = 64;
    const auto agreement = [&](int shift) {
        std::size_t count = 0;
        for (std::size_t i = shift < 0 ? 1 : 0; i < std::min(now.size(), sampled) && i + shift < before.size(); ++i)
            count += same(now[i], before[i + shift]) ? 1 : 0;
        return count;
    };
    int best = 0;
    for (const int shift : {1, -1})
        if (agreement(shift) > agreement(best) &&
            2 * agreement(shift) >= std::min({now.size(), before.size(), sampled}))
            best = shift;
    return best;
}

std::vector<int> Changes::matchItems(std::span<const Value> now, std::span<const Value> before) const
{
    std::vector<int> partners(now.size(), -1);
    std::size_t first = 0;
    for (; first < now.size() && first < before.size() && same(now[first], before[first]); ++first)
        partners[first] = static_cast<int>(first);
    std::size_t end = now.size();
    std::size_t oldEnd = before.size();
    while (first < end && first < oldEnd && same(now[end - 1], before[oldEnd - 1]))
        partners[--end] = static_cast<int>(--oldEnd);
    const int shift = shiftOf(now.subspan(first, end - first), before.subspan(first, oldEnd - first));
    for (std::size_t i = first + (shift < 0 ? 1 : 0); i < end && i + shift < oldEnd; ++i)
        partners[i] = static_cast<int>(i + shift);
    return partners;
}

std::vector<int> Changes::match(const Value& now, const Value& before) const
{
    const bool byPosition = now.kind() == Value::Kind::List || now.kind() == Value::Kind::Tuple;
    return byPosition ? matchItems(now.items(), before.items()) : Comparison().match(now, before);
}

LastChange lastChange(std::span<const Value> states, EntryPath path)
{
    for (std::size_t state = states.size() - 1; state > 0; --state) {
        const Value& now = states[state];
        const Value& before = states[state - 1];
        const Changes changes(now, before);
        std::optional<EntryPath> earlier = earlierPath(changes, now, before, path);
        const bool isLast = state + 1 == states.size();
        if (!earlier || (!isLast && !changes.same(valueAt(now, path), valueAt(before, *earlier))))
            return {state, std::move(path)};
        path = std::move(*earlier);
    }
    return {0, std::move(path)};
}

} // namespace whittle::engine
