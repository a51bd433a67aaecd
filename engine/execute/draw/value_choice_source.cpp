#include "execute/draw/value_choice_source.hpp"

#include "core/display/text.hpp"
#include "core/display/wording.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace whittle::engine {

namespace {

using Kind = Value::Kind;

/// Accepts whole reals and strings of digits as well as integers.
/// Tools that rewrite JSON turn 3 into 3.0, and people quote numbers that JavaScript would round.
std::optional<Wide> integerIn(const Value& value)
{
    if (value.kind() == Kind::Integer || value.kind() == Kind::Bool)
        return value.asInteger();
    if (value.kind() == Kind::Real && std::abs(value.asReal()) <= 0x1p53 &&
        std::trunc(value.asReal()) == value.asReal())
        return static_cast<std::int64_t>(value.asReal());
    const std::string& text = value.text();
    const bool negative = text.starts_with('-');
    std::uint64_t size = 0;
    const auto parsed = std::from_chars(text.data() + (negative ? 1 : 0), text.data() + text.size(), size);
    if (parsed.ec != std::errc() || parsed.ptr != text.data() + text.size())
        return std::nullopt;
    return negative ? -Wide{size} : Wide{size};
}

std::string rangeText(const Choice& list, std::string_view noun)
{
    return (list.low == list.high ? "" : std::to_string(list.low) + " to ") + counted(list.high, noun);
}

/// Removes the first character and returns its position in the alphabet.
/// Returns nothing, and leaves `text` unchanged, if the character is not in the alphabet.
std::optional<std::uint64_t> takePosition(const WhittleAlphabet& alphabet, std::string_view& text)
{
    if (text.empty())
        return std::nullopt;
    std::string_view rest = text;
    std::optional<char32_t> character = static_cast<unsigned char>(text.front());
    if ((alphabet.flags & WHITTLE_TEXT_RAW) != 0)
        rest.remove_prefix(1);
    else
        character = takeUtf8(rest);
    const std::optional<std::uint64_t> position = character ? positionIn(alphabet, *character) : std::nullopt;
    if (position)
        text = rest;
    return position;
}

} // namespace

const WhittleDraws& ValueChoiceSource::reading(std::vector<const Value*> arguments)
{
    parts_.assign(1, {.values = std::move(arguments)});
    guesses_.clear();
    restarts_ = 0;
    restart();
    return draws_;
}

void ValueChoiceSource::restart()
{
    reset();
    parts_.resize(1);
    parts_.front().next = 0;
    mismatch_.reset();
    guessesUsed_ = 0;
    nudge_ = 0;
}

bool ValueChoiceSource::guessAgain()
{
    constexpr std::size_t mostRestarts = 1000;
    while (!guesses_.empty() && guesses_.back().value >= guesses_.back().high)
        guesses_.pop_back();
    if (guesses_.empty() || ++restarts_ > mostRestarts)
        return false;
    ++guesses_.back().value;
    restart();
    return true;
}

bool ValueChoiceSource::inside(Choice::Group group) const
{
    return !levels_.empty() && levels_.back().group.kind == Choice::Kind::Open && levels_.back().group.flags == group;
}

const Value* ValueChoiceSource::take()
{
    Parts& parts = parts_.back();
    const std::size_t index = parts.next++;
    if (inside(Choice::Record))
        last_ = parts.whole ? parts.whole->field(field_) : nullptr;
    else
        last_ = index < parts.values.size() ? parts.values[index] : nullptr;
    return last_;
}

void ValueChoiceSource::refuse(const Value* value, const std::string& reason, Refusal::Kind kind)
{
    if (mismatch_)
        return;
    const bool isRef = value && value->kind() == Kind::Ref;
    const std::string subject = value && !isRef ? valueText(*value, {}, 60) : "it";
    mismatch_ = {.kind = kind, .argument = parts_.front().next - 1, .reason = subject + " " + reason};
    guesses_.resize(guessesUsed_);
}

std::uint64_t ValueChoiceSource::integer(Choice choice)
{
    const Value* value = take();
    const std::optional<Wide> number = value ? integerIn(*value) : originOf(choice) + takeNudge();
    setNumber(choice, number.value_or(0));
    if (value && number != numberOf(choice))
        refuse(value,
               (choice.flags & WHITTLE_INTEGER_BOOL) != 0
                   ? "is not true or false"
                   : "is not an integer from " + integerText(lowest(choice)) + " to " + integerText(highest(choice)));
    record(choice);
    return choice.value;
}

double ValueChoiceSource::real(Choice choice)
{
    const Value* value = take();
    const bool isNumber = value && (value->kind() == Kind::Real || value->kind() == Kind::Integer);
    double wanted = isNumber ? value->asReal() : simplestReal(choice) + takeNudge();
    if ((choice.flags & WHITTLE_REAL_SINGLE) != 0)
        wanted = static_cast<float>(wanted);
    setReal(choice, wanted);
    if (value && (!isNumber || Value::real(wanted) != Value::real(realOf(choice))))
        refuse(value, "is not a number from " + realText(std::bit_cast<double>(choice.low)) + " to " +
                          realText(std::bit_cast<double>(choice.high)));
    record(choice);
    return realOf(choice);
}

WhittleText ValueChoiceSource::text(const WhittleAlphabet& alphabet, const Choice& group)
{
    const bool joined = inside(Choice::Joined);
    const Value* value = joined ? parts_.back().whole : take();
    std::string_view own = value ? value->text() : std::string_view();
    std::string_view& rest = joined ? parts_.back().rest : own;
    const std::uint64_t last = lastPositionOf(alphabet);
    const std::uint32_t extraLength = value || joined ? 0 : takeNudge();
    const std::uint64_t least = std::min(group.high, group.low + extraLength);

    beginText(alphabet, group);
    std::uint64_t length = 0;
    for (; length < group.high; ++length) {
        const std::optional<std::uint64_t> position = takePosition(alphabet, rest);
        if (!position)
            break;
        addCharacter(alphabet, *position, last);
    }
    if (value && joined && length < group.low)
        refuse(value, "does not have the form that its generator makes");
    else if (value && !joined && (!value->isTextual() || length < group.low || !rest.empty()))
        refuse(value, "is not a string of " + rangeText(group, "character") + " from its generator's alphabet");
    for (; length < least; ++length)
        addCharacter(alphabet, 0, last);
    return endText();
}

std::size_t ValueChoiceSource::pick(const WhittlePool& pool)
{
    const Value* value = take();
    std::size_t index = value ? 0 : std::min<std::size_t>(takeNudge(), pool.count - 1);
    while (value && index < pool.count && !equivalent(showElement(pool, index), *value))
        ++index;
    // ValueRecorder stores an element that its value cannot identify as {"position": index}.
    if (const Value* position =
            value && index == pool.count && value->items().size() == 1 ? value->field("position") : nullptr)
        index = static_cast<std::size_t>(std::clamp<Wide>(integerIn(*position).value_or(index), 0, index));
    if (index == pool.count) {
        refuse(value, pool.fixed != 0 ? "is not one of the values to pick from" : "is not there to pick in this state",
               pool.fixed != 0 ? Refusal::Kind::Stale : Refusal::Kind::Blocked);
        index = 0;
    }
    record(pickOf(pool, index));
    return index;
}

std::size_t ValueChoiceSource::option(Choice choice, const double*)
{
    const Value* value = take();
    const Value* which = value ? value->field("option") : nullptr;
    const Value* held = value;
    if (which && value->field("value")) {
        held = value->field("value");
        setNumber(choice, integerIn(*which).value_or(0));
        if (integerIn(*which) != numberOf(choice))
            refuse(which, "is not an option from 0 to " + std::to_string(choice.high));
    } else if (value && !mismatch_) {
        if (guessesUsed_ == guesses_.size())
            guesses_.push_back(choice);
        setNumber(choice, guesses_[guessesUsed_++].value);
    } else {
        setNumber(choice, takeNudge());
    }
    parts_.push_back({.whole = value, .values = {held}});
    recordOpen(choice);
    return choice.value;
}

void ValueChoiceSource::open(const Choice& group)
{
    Parts parts{.whole = take()};
    if (const Value* value = parts.whole) {
        if (group.flags == Choice::Optional) {
            const Value* some = value->items().size() == 1 ? value->field("some") : nullptr;
            if (value->kind() != Kind::Null)
                parts.values.push_back(some ? some : value);
        } else if (group.flags == Choice::Joined) {
            parts.rest = value->text();
        } else if (!value->isContainer() || (group.flags == Choice::Record) != (value->kind() == Kind::Record)) {
            refuse(value, group.flags == Choice::Record ? "is not an object" : "is not a list");
        } else if (group.flags == Choice::List &&
                   (value->items().size() < group.low || value->items().size() > group.high)) {
            refuse(value, "is not a list of " + rangeText(group, "element"));
        } else {
            for (const Value& item : value->items())
                parts.values.push_back(&item);
        }
    }
    const std::uint64_t wanted = parts.whole || !group.isList() ? parts.values.size() : takeNudge();
    parts_.push_back(std::move(parts));
    recordOpen(group, std::max(group.low, std::min(wanted, group.high)));
}

bool ValueChoiceSource::more()
{
    return levels_.back().count++ < levels_.back().wanted;
}

void ValueChoiceSource::close()
{
    const Parts& parts = parts_.back();
    if (inside(Choice::Joined) && !parts.rest.empty())
        refuse(parts.whole, "does not have the form that its generator makes");
    else if (parts.next < parts.values.size() && !inside(Choice::List))
        refuse(parts.whole, "has more parts than its generator makes");
    last_ = parts.whole;
    parts_.pop_back();
    recordClose();
}

bool ValueChoiceSource::reject(std::uint32_t attempt, RejectReason why)
{
    constexpr std::uint32_t maxNudge = 100;
    takeBackNode();
    if (last_)
        refuse(last_, why == RejectReason::Filter ? "is refused by its filter"
                                                  : "is a duplicate, or cannot be made in this state");
    if (last_ || attempt > maxNudge)
        return false;
    --parts_.back().next;
    nudge_ = attempt;
    return true;
}

} // namespace whittle::engine
