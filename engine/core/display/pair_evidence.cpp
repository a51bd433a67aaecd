#include "core/display/pair_evidence.hpp"

#include <algorithm>

namespace whittle::engine {

namespace {

using Samples = std::span<const MemberSample>;

/// Returns true if an integer member went from `old` to `number`.
bool hasCounter(const Value& before, const Value& now, std::size_t old, std::size_t number)
{
    if (now.kind() == Value::Kind::Integer)
        return now == Value::integer(number) && before == Value::integer(old);
    return std::ranges::any_of(now.names(), [&](const std::string& name) {
        return before.field(name) && hasCounter(*before.field(name), *now.field(name), old, number);
    });
}

/// Returns true if the entries that the SUT has beyond the model's look like spare slots. Either a counter says how
/// many are in use or used up, or the SUT changed an entry in place when the model dropped one.
bool hasSpareSlots(const MemberSample& before, const MemberSample& now)
{
    const std::size_t used = entryCount(*now.model);
    const std::size_t slots = entryCount(*now.sut);
    if (slots <= used)
        return false;
    const Value& old = *before.frame->sut;
    const Value& sut = *now.frame->sut;
    const bool markedInPlace =
        used < entryCount(*before.model) && slots == entryCount(*before.sut) && *now.sut != *before.sut;
    return markedInPlace || hasCounter(old, sut, entryCount(*before.model), used) ||
           hasCounter(old, sut, 0, slots - used);
}

/// Counts the changed leaves. A container that changed its size counts as several.
std::size_t changedLeaves(const Value& before, const Value& now)
{
    if (before.items().size() != now.items().size())
        return 2;
    if (!now.isContainer())
        return before == now ? 0 : 1;
    std::size_t count = 0;
    for (std::size_t i = 0; i < now.items().size() && count < 2; ++i)
        count += changedLeaves(before.items()[i], now.items()[i]);
    return count;
}

/// Returns true if the model moved an entry while the whole SUT did no more than store one value, and the two later
/// held different entries, as many each. Then the order mattered, and the SUT missed a move.
bool missedAMove(Samples samples, std::size_t broken, std::size_t agreeing)
{
    return broken > 0 && broken < agreeing && agreeing < samples.size() &&
           changedLeaves(*samples[broken - 1].frame->sut, *samples[broken].frame->sut) <= 1 &&
           entryCount(*samples[agreeing].model) == entryCount(*samples[agreeing].sut);
}

/// `sameEntries` says for each sample whether the two hold the same entries, in whatever order.
ItemOrder orderOf(Samples samples, const std::vector<bool>& sameEntries, std::size_t agreeing, const Comparison& values)
{
    const auto fits = [&](std::size_t i, ItemOrder order) {
        return !values.differ(*samples[i].model, *samples[i].sut, order);
    };
    // The first sample that fits one direction and not the other names the order. The rest can only refute it.
    std::optional<ItemOrder> order;
    for (std::size_t i = 0; i < samples.size(); ++i) {
        if (!sameEntries[i])
            continue;
        if (order && !fits(i, *order))
            return missedAMove(samples, i, agreeing) ? *order : ItemOrder::Any;
        if (order)
            continue;
        const bool forward = fits(i, ItemOrder::Same);
        const bool backward = fits(i, ItemOrder::Reversed);
        if (!forward && !backward)
            return ItemOrder::Any;
        if (forward != backward)
            order = forward ? ItemOrder::Same : ItemOrder::Reversed;
    }
    return order.value_or(ItemOrder::Any);
}

/// States of the same form are compared in order, unless several steps passed with the entries in other orders.
bool passesOutOfOrder(Samples agreeing, const Frame* failing, const Comparison& values)
{
    constexpr std::size_t several = 2;
    std::size_t count = 0;
    for (std::size_t i = 0; i < agreeing.size() && count < several; ++i) {
        const MemberSample& sample = agreeing[i];
        const bool isNew = i == 0 || *sample.sut != *agreeing[i - 1].sut;
        count += sample.frame != failing && isNew && values.differ(*sample.model, *sample.sut) ? 1 : 0;
    }
    return count >= several;
}

/// `agreeing` holds the samples before the first difference, and is not empty.
bool agreeEnough(Samples agreeing, PairReason reason)
{
    if (reason == PairReason::SameName)
        return true;
    const std::size_t needed = reason == PairReason::ShapeAmongMany ? 2 : 1;
    return std::ranges::any_of(agreeing, [&](const MemberSample& sample) {
        return isCollection(*sample.model) ? entryCount(*sample.model) >= needed
                                           : *sample.model != *agreeing.front().model;
    });
}

} // namespace

std::optional<ItemOrder> judgePair(Samples samples, PairReason reason, const Frame* failing, const Comparison& values)
{
    if (samples.empty())
        return std::nullopt;
    const bool lists = std::ranges::all_of(samples, [](const MemberSample& sample) {
        return sample.model->kind() == Value::Kind::List && sample.sut->kind() == Value::Kind::List;
    });
    if (reason == PairReason::SameForm && !lists)
        return ItemOrder::Same;
    std::vector<bool> sameEntries;
    for (const MemberSample& sample : samples)
        sameEntries.push_back(!values.differ(*sample.model, *sample.sut, lists ? ItemOrder::Any : ItemOrder::Same));
    const auto agreeing =
        static_cast<std::size_t>(std::find(sameEntries.begin(), sameEntries.end(), false) - sameEntries.begin());

    if (reason == PairReason::SameForm)
        return passesOutOfOrder(samples.first(agreeing), failing, values)
                   ? orderOf(samples, sameEntries, agreeing, values)
                   : ItemOrder::Same;
    if (agreeing == 0 || !agreeEnough(samples.first(agreeing), reason))
        return std::nullopt;
    if (agreeing < samples.size() && samples[agreeing].sut->kind() == Value::Kind::List) {
        const MemberSample& before = samples[agreeing - 1];
        const MemberSample& parted = samples[agreeing];
        // A buffer may be allocated whole at its first use.
        const bool allocated = before.sut->items().empty() && entryCount(*parted.sut) > entryCount(*parted.model);
        if (allocated || hasSpareSlots(before, parted))
            return std::nullopt;
    }
    return lists ? orderOf(samples, sameEntries, agreeing, values) : ItemOrder::Same;
}

} // namespace whittle::engine
