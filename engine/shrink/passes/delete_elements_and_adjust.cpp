#include "shrink/passes/edits.hpp"
#include "shrink/passes/elements.hpp"
#include "shrink/passes/passes.hpp"

#include <algorithm>
#include <set>

namespace whittle::engine {

namespace {

/// One way to see a group as a sequence of items, of which some may be deleted.
struct ItemLayout {
    /// An item has its nodes at the same place in each track, as it has in two lists of one length.
    /// The tracks have the same size, and are in the order of the tape.
    std::vector<Elements> tracks;
    /// The number of consecutive nodes that an item has in each track.
    std::size_t width = 1;
};

std::vector<ItemLayout> layoutsOfList(const Choices& choices, std::size_t index)
{
    constexpr std::size_t mostTracks = 16;
    std::vector<Elements> tracks{Elements(choices, index)};
    std::vector<ItemLayout> layouts{{.tracks = tracks}};
    for (std::size_t next = nodeEnd(choices, index), seen = 0; next < choices.size() && seen < mostTracks; ++next) {
        if (!choices[next].isList())
            continue;
        ++seen;
        if (Elements other(choices, next); other.size() == tracks.front().size()) {
            next = other.startOf(other.size());
            tracks.push_back(std::move(other));
        }
    }
    if (tracks.size() > 1)
        layouts.push_back({.tracks = std::move(tracks)});
    return layouts;
}

/// The draws of `gen::custom` have no structure, so this guesses at the loops that may have made them.
std::vector<ItemLayout> layoutsOfTuple(const Choices& choices, std::size_t index)
{
    constexpr std::size_t widestGuess = 6;
    constexpr std::size_t mostCounts = 3;
    const Elements draws(choices, index);
    std::vector<ItemLayout> layouts;
    if (draws.size() < 3)
        return layouts;
    for (std::size_t width = 1; width <= std::min(widestGuess, draws.size() - 2); ++width)
        layouts.push_back({.tracks = {draws}, .width = width});
    // One of the first draws may count the turns of a loop with a wide body, or of several loops in a row.
    for (std::size_t i = 0; i < mostCounts; ++i) {
        const Choice& count = choices[draws.startOf(i)];
        const std::size_t rest = draws.size() - i - 1;
        if (count.kind != Choice::Kind::Integer || numberOf(count) < 2 || numberOf(count) > rest / 2)
            continue;
        const std::size_t turns = count.value;
        if (rest / turns > widestGuess)
            layouts.push_back({.tracks = {draws}, .width = rest / turns});
        ItemLayout& loops = layouts.emplace_back();
        for (std::size_t first = draws.size() - rest / turns * turns; first < draws.size(); first += turns)
            loops.tracks.push_back(draws.part(first, turns));
    }
    return layouts;
}

bool comesBefore(ChoicePosition left, ChoicePosition right)
{
    return std::tie(left.number, left.index) < std::tie(right.number, right.index);
}

/// Deletes items from the groups of one tape. After a gain that tape is out of date, and a new object is needed.
class ItemDeletion {
public:
    explicit ItemDeletion(Reduction& reduction) : reduction_(reduction), tape_(reduction.best())
    {
        std::size_t size = 1;
        forEachChoice(reduction, [&](ChoicePosition position) {
            const Choice& choice = choiceAt(tape_, position);
            const bool byPosition = choice.kind == Choice::Kind::Pick && choice.flags == Choice::ByPosition;
            if ((choice.kind == Choice::Kind::Integer || byPosition) && distanceOf(choice) > 0)
                numbers_.push_back(position);
            ++size;
        });
        // The candidates of a large tape are slow, so it gets fewer.
        triesLeft_ = std::clamp<std::size_t>(1'000'000 / size, 32, 3000);
    }

    /// Returns true if it has deleted something from the group at `group`.
    bool deleteFrom(ChoicePosition group)
    {
        const Choices& choices = tape_.choicesOf(group.number);
        const Choice& opening = choices[group.index];
        if (triesLeft_ == 0 || (!opening.isList() && !isTuple(opening)))
            return false;
        const auto layouts =
            opening.isList() ? layoutsOfList(choices, group.index) : layoutsOfTuple(choices, group.index);
        return std::ranges::any_of(layouts, [&](const ItemLayout& layout) { return deleteAnItem(group, layout); });
    }

private:
    bool deleteAnItem(ChoicePosition group, const ItemLayout& layout)
    {
        const Choices& choices = tape_.choicesOf(group.number);
        const Elements& track = layout.tracks.front();
        // shortenGroups has tried deleting from a single list with nothing else changed.
        const bool needsAdjusting = choices[group.index].isList() && layout.tracks.size() == 1;
        for (std::size_t first = 0; first + layout.width <= track.size() && triesLeft_ > 0; ++first) {
            const auto repeats = [&](const Elements& each) {
                return std::ranges::equal(each.of(choices, first - 1), each.of(choices, first - 1 + layout.width));
            };
            if (first > 0 && std::ranges::all_of(layout.tracks, repeats))
                continue;
            for (const ChoicePositions& adjusted : adjustmentsFor(group, layout, first))
                if (!(adjusted.empty() && needsAdjusting) && deleteRun(group.number, layout, first, adjusted))
                    return true;
        }
        return false;
    }

    /// Returns the sets of numbers that may count the item at `first`, or be positions after it.
    std::vector<ChoicePositions> adjustmentsFor(ChoicePosition group, const ItemLayout& layout, std::size_t first) const
    {
        constexpr std::size_t few = 6;
        const Elements& track = layout.tracks.front();
        const auto firstFrom = [&](std::size_t index) {
            const auto found = std::ranges::lower_bound(numbers_, ChoicePosition{group.number, index}, comesBefore);
            return static_cast<std::size_t>(found - numbers_.begin());
        };
        const std::size_t inGroup = firstFrom(group.index);
        const std::size_t inItem = firstFrom(track.startOf(first));
        const std::size_t afterItem = firstFrom(track.startOf(first + layout.width));
        const std::size_t afterGroup = firstFrom(track.startOf(track.size()));
        // Among many numbers, the likeliest are next to the item, at the ends of the group, and at the end of the case.
        std::set<std::size_t> likely{inGroup - 1, inGroup,        inItem - 1,         afterGroup - 1,
                                     afterGroup,  afterGroup + 1, numbers_.size() - 1};
        for (std::size_t i = 0; numbers_.size() <= few && i < few; ++i)
            likely.insert(i);
        std::erase_if(likely, [&](std::size_t i) { return i >= numbers_.size() || (i >= inItem && i < afterItem); });

        std::vector<ChoicePositions> sets(1);
        for (const std::size_t one : likely)
            sets.push_back({numbers_[one]});
        for (const std::size_t one : likely)
            for (auto other = likely.upper_bound(one); other != likely.end(); ++other)
                sets.push_back({numbers_[one], numbers_[*other]});
        for (const std::size_t from : {afterGroup, std::size_t{0}})
            if (numbers_.size() - from > 2)
                sets.emplace_back(numbers_.begin() + static_cast<std::ptrdiff_t>(from), numbers_.end());
        return sets;
    }

    /// Deletes one item, and then twice as many for as long as that works. Each adjusted number falls by as many.
    bool deleteRun(std::size_t number, const ItemLayout& layout, std::size_t first, const ChoicePositions& adjusted)
    {
        if (triesLeft_ == 0)
            return false;
        --triesLeft_;
        std::size_t items = 1;
        for (; first + items * layout.width <= layout.tracks.front().size(); items *= 2) {
            Tape candidate = tape_;
            for (const ChoicePosition position : adjusted) {
                Choice& choice = choiceAt(candidate, position);
                const Wide amount = std::min(Wide{items}, distanceOf(choice));
                setNumber(choice, numberOf(choice) + (numberOf(choice) < originOf(choice) ? amount : -amount));
            }
            for (auto track = layout.tracks.rbegin(); track != layout.tracks.rend(); ++track)
                track->replace(candidate.choicesOf(number), first, items * layout.width);
            if (!reduction_.attempt(std::move(candidate)))
                break;
        }
        return items > 1;
    }

    Reduction& reduction_;
    Tape tape_;
    /// The numbers that could fall, in the order of the tape.
    ChoicePositions numbers_;
    std::size_t triesLeft_ = 0;
};

} // namespace

void deleteElementsAndAdjust(Reduction& reduction)
{
    std::optional<ItemDeletion> deletion(std::in_place, reduction);
    forEachChoice(reduction, [&](ChoicePosition position) {
        while (hasChoiceAt(reduction.best(), position) && deletion->deleteFrom(position))
            deletion.emplace(reduction);
    });
}

} // namespace whittle::engine
