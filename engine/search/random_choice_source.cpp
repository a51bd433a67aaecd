#include "search/random_choice_source.hpp"

#include <algorithm>
#include <numeric>

namespace whittle::engine {

void RandomChoiceSource::beginRun(std::uint64_t run)
{
    numbers_.clear();
    groups_.clear();
    focusGroups_.clear();
    retrying_ = false;
    const auto oneOf = [&](std::initializer_list<std::uint64_t> shares) {
        return shares.begin()[random_.below(shares.size())];
    };
    setMix({oneOf({2, 8, 8, 32}), oneOf({0, 1, 2, 8}), oneOf({0, 1, 2, 8}), oneOf({0, 1, 2, 8}), oneOf({0, 4, 16, 48}),
            oneOf({0, 1, 2, 12})});
    letterLimit_ = oneOf({0, 0, 2, 4});
    lengths_.beginRun(run);
    growsDeep_ = run % 8 == 5;
    limited = false;
}

void RandomChoiceSource::focusOn(const Tape& tape)
{
    for (std::size_t number = 0; number <= tape.steps.size(); ++number) {
        const std::span<const Choice> choices = tape.choicesOf(number);
        for (std::size_t i = 0; i < choices.size(); ++i) {
            if (choices[i].kind == Choice::Kind::Integer || choices[i].kind == Choice::Kind::Real)
                numbers_.push_back(choices[i]);
            else if (choices[i].opens())
                focusGroups_.push_back(choices.subspan(i));
        }
    }
    setMix({random_.below(3), 1 + random_.below(6), 1 + random_.below(6), random_.below(2), 8, random_.below(4)});
    letterLimit_ = 3;
    lengths_.keepShort();
    growsDeep_ = false;
}

void RandomChoiceSource::rememberLastStep()
{
    for (const Choice& choice : journal_.choicesOf(journal_.stepCount)) {
        if (choice.kind == Choice::Kind::Integer || choice.kind == Choice::Kind::Real)
            numbers_.push_back(choice);
        else if (choice.opens())
            groups_.push_back(static_cast<std::uint32_t>(&choice - journal_.choices.data()));
    }
}

void RandomChoiceSource::setMix(const Mix& mix)
{
    const std::uint64_t total = std::accumulate(mix.begin(), mix.end(), std::uint64_t{0});
    std::uint64_t sum = 0;
    std::size_t slot = 0;
    for (std::size_t way = 0; way < mix.size(); ++way) {
        sum += mix[way];
        const std::size_t end = sum * ways_.size() / total;
        std::fill(ways_.begin() + slot, ways_.begin() + end, static_cast<Way>(way));
        slot = end;
    }
}

bool RandomChoiceSource::isCrowded() const
{
    constexpr std::uint32_t largeValue = 5000;
    return !levels_.empty() && journal_.choiceCount - levels_.front().openedAt > largeValue;
}

std::uint64_t RandomChoiceSource::drawLength(const Choice& group)
{
    if (group.high == group.low)
        return group.low;
    const bool caseIsFull = journal_.choiceCount > limits::searchedChoices;
    limited |= caseIsFull || group.high - group.low > limits::searchedLength;
    if (caseIsFull)
        return group.low;
    if (group.flags != Choice::Optional)
        return lengths_.choose(
            group,
            {.depth = levels_.size(), .steps = journal_.stepCount, .crowded = isCrowded(), .retrying = retrying_});
    // An optional inside another may be a link of a recursive value, which has to end.
    const auto isOptional = [](const Level& level) {
        return level.group.isList() && level.group.flags == Choice::Optional;
    };
    if (isCrowded() && std::ranges::count_if(levels_, isOptional) > 1)
        return random_.oneIn(8) ? 1 : 0;
    return random_.oneIn(4) ? 0 : 1;
}

std::optional<std::uint64_t> RandomChoiceSource::steerRecursion(const Choice& option)
{
    const bool crowded = isCrowded();
    if (!crowded && !growsDeep_)
        return std::nullopt;
    // A value is taken to be recursive if an option of as many alternatives encloses this one.
    const auto isAlike = [&](const Level& level) { return sameRange(level.group, option); };
    const auto outermost = std::ranges::find_if(levels_, isAlike);
    if (outermost == levels_.end())
        return std::nullopt;
    if (!crowded) {
        // Repeating an alternative for ever would overflow the stack of a generator that has no depth of its own.
        constexpr std::size_t deepest = 1000;
        const bool repeats = levels_.size() < deepest && !random_.oneIn(levels_.size() * levels_.size() + 4);
        return repeats ? std::optional(outermost->group.value) : std::nullopt;
    }
    // An alternative that no enclosing option took is likely to be a leaf, as the first of gen::recursive is.
    for (std::uint64_t alternative = 0; alternative <= option.high; ++alternative)
        if (std::ranges::none_of(
                levels_, [&](const Level& level) { return isAlike(level) && level.group.value == alternative; }))
            return alternative;
    return 0;
}

std::span<const Choice> RandomChoiceSource::affordableNode(std::span<const Choice> from)
{
    constexpr std::uint64_t smallNode = 64;
    const Choice& group = from.front();
    const std::uint64_t free = smallNode + (group.isList() ? group.low : 0);
    const std::uint64_t most = free + lengths_.roomFor(group, journal_.stepCount);
    from = from.first(std::min<std::size_t>(from.size(), most));
    const std::size_t end = nodeEnd(from, 0);
    if (end > from.size() || journal_.choiceCount + end > limits::searchedChoices)
        return {};
    lengths_.spend(end - std::min<std::size_t>(end, free));
    return from.first(end);
}

void RandomChoiceSource::enter(const Choice& group)
{
    if (copyDepth_ > 0) {
        ++copyDepth_;
        return;
    }
    const std::size_t known = groups_.size() + focusGroups_.size();
    const Way way = known == 0 || levels_.size() > 2 ? Uniform : chooseWay();
    for (int tries = 0; tries < 4 && (way == Reuse || way == Neighbour); ++tries) {
        const std::size_t index = random_.below(known);
        std::span<const Choice> from;
        if (index >= groups_.size())
            from = focusGroups_[index - groups_.size()];
        else if (groups_[index] < journal_.choiceCount)
            from = std::span(journal_.choices).first(journal_.choiceCount).subspan(groups_[index]);
        if (from.empty() || from[0].kind != group.kind || from[0].flags != group.flags)
            continue;
        from = affordableNode(from);
        if (from.empty())
            continue;
        const std::size_t end = from.size();
        original_.assign(from.begin(), from.end());
        // A neighbour of a group differs only in its last element, which is dropped, repeated or changed by one.
        if (way == Neighbour && end > 2) {
            Choice& last = original_[end - 2];
            const std::uint64_t change = random_.below(3);
            if (last.isNumber() && change == 0)
                original_.erase(original_.end() - 2);
            else if (last.isNumber() && change == 1)
                original_.insert(original_.end() - 1, Choice(last));
            else if (last.isNumber())
                setNumber(last, numberOf(last) + (numberOf(last) < highest(last) ? 1 : -1));
        }
        cursor_ = ChoiceCursor(original_);
        copyDepth_ = 1;
        break;
    }
    if (levels_.size() <= 2)
        groups_.push_back(journal_.choiceCount);
}

void RandomChoiceSource::leave()
{
    if (copyDepth_ > 0) {
        cursor_.leave();
        --copyDepth_;
    }
}

WhittleText RandomChoiceSource::text(const WhittleAlphabet& alphabet, const Choice& group)
{
    const std::uint64_t last = lastPositionOf(alphabet);
    enter(group);
    if (copyDepth_ > 0 && cursor_.enter(group)) {
        beginText(alphabet, group);
        for (std::uint64_t length = 0; length < group.high && (length < group.low || cursor_.hasNode()); ++length) {
            const Choice* original = cursor_.leaf(Choice::Kind::Character);
            addCharacter(alphabet, original ? std::min(original->value, last) : 0, last);
        }
    } else {
        const std::uint64_t length = drawLength(group);
        const std::uint64_t letterLimit = retrying_ || random_.oneIn(4) ? 0 : letterLimit_;
        beginText(alphabet, group);
        for (std::uint64_t i = 0; i < length; ++i) {
            std::uint64_t position = random_.upTo(letterLimit > 0 ? std::min(letterLimit - 1, last) : last);
            if (letterLimit == 0 && (last > 255 || random_.oneIn(8)) && !random_.oneIn(4)) {
                // Choose a range first, so that the small ranges of a large alphabet, and their ends, come up too.
                const WhittleCharRange& range = alphabet.ranges[random_.below(alphabet.count)];
                const Choice within{range.first, range.first, range.last, Choice::Kind::Integer, 0};
                const std::uint64_t character = drawNumber(random_.oneIn(4) ? End : Uniform, within);
                position = positionIn(alphabet, static_cast<char32_t>(character)).value_or(0);
            }
            addCharacter(alphabet, position, last);
        }
    }
    retrying_ = false;
    leave();
    return endText();
}

std::size_t RandomChoiceSource::pick(const WhittlePool& pool)
{
    const Choice* original = copied(Choice::Kind::Pick);
    std::size_t index = random_.below(pool.count);
    if (original) {
        index = findPick(pool, *original).value_or(index);
    } else if (pool.fixed == 0 && random_.oneIn(2)) {
        // In a large pool, bugs tend to involve the oldest element, the newest, or the one just used.
        const Way way = chooseWay();
        if (way == End || way == Small)
            index = random_.oneIn(2) ? 0 : pool.count - 1;
        for (std::uint32_t back = 1; way == Reuse && back <= std::min(journal_.choiceCount, 4U); ++back) {
            const Choice& earlier = journal_.choices[journal_.choiceCount - back];
            if (earlier.kind == Choice::Kind::Pick && earlier.value < pool.count) {
                index = earlier.value;
                break;
            }
        }
    }
    retrying_ = false;
    if (onFixedPick && pool.fixed != 0 && levels_.empty())
        onFixedPick(journal_.choiceCount, showElement(pool, index));
    record(pickOf(pool, index));
    return index;
}

std::size_t RandomChoiceSource::option(Choice choice, const double* weights)
{
    enter(choice);
    const Choice* original = copyDepth_ > 0 ? cursor_.enter(choice) : nullptr;
    choice.value = random_.upTo(choice.high);
    if (weights) {
        double left = random_.unit() * std::accumulate(weights, weights + choice.high + 1, 0.0);
        for (choice.value = 0; choice.value < choice.high && left >= weights[choice.value]; ++choice.value)
            left -= weights[choice.value];
    }
    if (const auto steered = steerRecursion(choice); steered && (!weights || weights[*steered] > 0))
        choice.value = *steered;
    if (original && original->high == choice.high && (!weights || weights[original->value] > 0))
        choice.value = original->value;
    recordOpen(choice);
    return choice.value;
}

void RandomChoiceSource::open(const Choice& group)
{
    enter(group);
    if (copyDepth_ > 0)
        cursor_.enter(group);
    recordOpen(group, group.isList() && copyDepth_ == 0 ? drawLength(group) : 0);
}

bool RandomChoiceSource::more()
{
    Level& list = levels_.back();
    const bool caseIsFull = journal_.choiceCount > limits::searchedChoices;
    if (list.count >= list.group.low && (caseIsFull || journal_.choiceCount - list.openedAt > lengths_.largestList())) {
        limited |= caseIsFull && list.count < list.wanted;
        return false;
    }
    const bool another = copyDepth_ > 0
                             ? list.count < list.group.high && (list.count < list.group.low || cursor_.hasNode())
                             : list.count < list.wanted;
    list.count += another ? 1 : 0;
    return another;
}

void RandomChoiceSource::close()
{
    leave();
    recordClose();
}

bool RandomChoiceSource::reject(std::uint32_t attempt, RejectReason why)
{
    takeBackNode();
    filterRejected += why == RejectReason::Filter ? 1 : 0;
    retrying_ = attempt % 4 != 1;
    if (why == RejectReason::Filter)
        return attempt < 100U;
    if (levels_.empty() || !levels_.back().group.isList())
        return attempt < 200U;
    // The last free value of a nearly full set takes about as many tries as the set has elements.
    // A set that already has its minimum size can stay smaller than planned, so it gives up sooner.
    Level& set = levels_.back();
    if (attempt < (set.count > set.group.low ? 8 * set.count : 200 + 16 * set.count))
        return true;
    set.wanted = set.count;
    return false;
}

} // namespace whittle::engine
