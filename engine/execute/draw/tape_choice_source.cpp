#include "execute/draw/tape_choice_source.hpp"

#include <algorithm>

namespace whittle::engine {

const WhittleDraws& TapeChoiceSource::reading(std::span<const Choice> choices)
{
    reset();
    cursor_ = ChoiceCursor(choices);
    nudge_ = 0;
    return draws_;
}

void TapeChoiceSource::setNudged(Choice& choice, Wide number)
{
    const Wide nudge = takeNudge();
    setNumber(choice, number < 0 || highest(choice) <= 0 ? number - nudge : number + nudge);
}

std::uint64_t TapeChoiceSource::integer(Choice choice)
{
    const Choice* stored = cursor_.leaf(Choice::Kind::Integer);
    setNudged(choice, stored ? numberOf(*stored) : originOf(choice));
    record(choice);
    return choice.value;
}

double TapeChoiceSource::real(Choice choice)
{
    const Choice* stored = cursor_.leaf(Choice::Kind::Real);
    const double value = stored ? realOf(*stored) : simplestReal(choice);
    setReal(choice, nudge_ == 0 ? value : value + takeNudge());
    record(choice);
    return realOf(choice);
}

WhittleText TapeChoiceSource::text(const WhittleAlphabet& alphabet, const Choice& group)
{
    const std::uint64_t last = lastPositionOf(alphabet);
    cursor_.enter(group);
    beginText(alphabet, group);
    for (std::uint64_t length = 0; length < group.high && (length < group.low || cursor_.hasNode()); ++length) {
        const Choice* stored = cursor_.leaf(Choice::Kind::Character);
        const std::uint64_t position = (stored ? stored->value : 0) + takeNudge();
        addCharacter(alphabet, std::min(position, last), last);
    }
    cursor_.leave();
    return endText();
}

std::size_t TapeChoiceSource::pick(const WhittlePool& pool)
{
    const Choice* stored = cursor_.leaf(Choice::Kind::Pick);
    const std::size_t storedIndex = stored ? findPick(pool, *stored).value_or(stored->value) : 0;
    const std::size_t index = std::min(storedIndex + takeNudge(), pool.count - 1);
    record(pickOf(pool, index));
    return index;
}

std::size_t TapeChoiceSource::option(Choice choice, const double*)
{
    const Choice* stored = cursor_.enter(choice);
    setNumber(choice, stored ? stored->value : takeNudge());
    recordOpen(choice);
    return choice.value;
}

void TapeChoiceSource::open(const Choice& group)
{
    cursor_.enter(group);
    recordOpen(group);
}

bool TapeChoiceSource::more()
{
    Level& list = levels_.back();
    const bool another = list.count < list.group.high && (list.count < list.group.low || cursor_.hasNode());
    list.count += another ? 1 : 0;
    return another;
}

void TapeChoiceSource::close()
{
    cursor_.leave();
    recordClose();
}

bool TapeChoiceSource::reject(std::uint32_t attempt, RejectReason)
{
    constexpr std::uint32_t maxNudge = 100;
    takeBackNode();
    nudge_ = attempt <= maxNudge ? attempt : 0;
    if (nudge_ > 0)
        cursor_.repeat();
    return nudge_ > 0;
}

} // namespace whittle::engine
