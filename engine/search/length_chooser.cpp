#include "search/length_chooser.hpp"

#include "core/limits.hpp"

#include <algorithm>
#include <array>
#include <bit>

namespace whittle::engine {

namespace {

constexpr std::uint64_t smallestBudget = 5000;
constexpr std::uint64_t largestBudget = 2'500'000;

std::uint64_t searchedSpanOf(const Choice& group)
{
    return std::min<std::uint64_t>(group.high - group.low, limits::searchedLength);
}

} // namespace

void LengthChooser::beginRun(std::uint64_t run)
{
    typical_ = std::array<std::uint64_t, 4>{2, 4, 10, 40}[random_.below(4)];
    // These bits come from a copy of the generator, so that a test with no lengths draws the same whatever they are.
    const std::uint64_t bits = mixHash(Random(random_).next(), run);
    // A budget four times as large is half as likely.
    const int level = std::min(std::countr_zero(bits), 5);
    // A few early runs go to the tops, so that even a search of 100 runs reaches them.
    favoursTop_ = run >= 16 && run <= 128 && run % 8 == 0;
    budget_ = favoursTop_ ? largestBudget : std::min(smallestBudget << (2 * level), largestBudget);
    longOdds_ = level >= 3 ? 2 : std::array<std::uint64_t, 4>{2, 4, 8, 16}[bits >> 62U];
    spent_ = largestSpent_ = 0;
}

void LengthChooser::keepShort()
{
    typical_ = 2;
    longOdds_ = 8;
    favoursTop_ = false;
    budget_ = smallestBudget;
}

std::uint64_t LengthChooser::roomFor(const Choice& group, std::size_t steps) const
{
    constexpr std::uint64_t forEachStep = 32;
    // A large budget is for wide ranges. Many narrow ones, nested in each other, must not fill it.
    const std::uint64_t needed = smallestBudget + 4 * std::max(searchedSpanOf(group), largestSpent_);
    const std::uint64_t allowed = std::min(budget_, needed) + forEachStep * steps;
    return allowed - std::min(allowed, spent_);
}

void LengthChooser::spend(std::uint64_t elements)
{
    spent_ += elements;
    largestSpent_ = std::max(largestSpent_, elements);
}

std::uint64_t LengthChooser::largestList() const
{
    constexpr std::uint64_t choicesForEachElement = 16;
    return choicesForEachElement * budget_;
}

std::uint64_t LengthChooser::choose(const Choice& group, const Context& context)
{
    // A filter may insist on some length, and a set needs variety, however much the case has spent.
    constexpr std::uint64_t roomOfARetry = 256;
    const std::uint64_t span = searchedSpanOf(group);
    const std::uint64_t room = std::max(roomFor(group, context.steps), context.retrying ? roomOfARetry : 0);
    const bool wantsTop = favoursTop_ && span <= room && !context.retrying && !random_.oneIn(4);
    if (wantsTop || (room > 0 && random_.oneIn(context.retrying ? 2 : longOdds_))) {
        const std::uint64_t length =
            wantsTop ? group.low + span : chooseLong(group.low, group.low + std::min(span, room));
        spend(length - group.low);
        return length;
    }
    // Fewer than one element on average brings any nesting to an end.
    if (context.crowded && !context.retrying)
        return group.low + (random_.oneIn(4) ? 1 : 0);
    const std::uint64_t usual = std::max<std::uint64_t>(2, typical_ >> std::min<std::size_t>(context.depth, 8));
    return group.low + random_.upTo(std::min(span, usual));
}

std::uint64_t LengthChooser::chooseLong(std::uint64_t low, std::uint64_t high)
{
    const std::uint64_t span = high - low;
    const std::uint64_t way = random_.below(8);
    if (way == 0)
        return span > 0 && random_.oneIn(4) ? high - 1 : high;
    if (way <= 3) {
        const std::uint64_t round = chooseRound(high);
        const std::uint64_t length = round + std::array<std::uint64_t, 4>{0, 0, 1, UINT64_MAX}[random_.below(4)];
        if (length >= low && length <= high)
            return length;
    }
    // Every order of magnitude is as likely here, which uniform lengths of a wide range are not.
    if (way <= 5)
        return low + random_.upTo(span >> random_.below(static_cast<std::uint64_t>(std::bit_width(span | 1U))));
    return low + random_.upTo(span);
}

/// Returns a power of two or ten, up to just above `high`.
std::uint64_t LengthChooser::chooseRound(std::uint64_t high)
{
    const auto width = static_cast<std::uint64_t>(std::bit_width(high + 1));
    // Few runs can afford the largest powers, so those that can favour them.
    const std::uint64_t among = random_.oneIn(2) ? std::min<std::uint64_t>(width, 4) : width;
    const std::uint64_t power = std::uint64_t{1} << (width - 1 - random_.below(among));
    if (!random_.oneIn(6))
        return power;
    std::uint64_t decimal = 1;
    while (decimal <= power / 5)
        decimal *= 10;
    return decimal;
}

} // namespace whittle::engine
