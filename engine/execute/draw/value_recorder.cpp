#include "execute/draw/value_recorder.hpp"

namespace whittle::engine {

namespace {

using Kind = Value::Kind;

/// Returns the value as a person would type it: symbols become strings, and tuples and sets become lists.
Value plain(const Value& value)
{
    if (value.kind() == Kind::Symbol)
        return Value::string(value.text());
    if (value.kind() != Kind::List && value.kind() != Kind::Tuple && value.kind() != Kind::Set)
        return value;
    std::vector<Value> items;
    for (const Value& item : value.items())
        items.push_back(plain(item));
    return Value::list(std::move(items));
}

/// Returns true if reading the element's value back would find an element that behaves the same.
bool identifies(const Value& shown, const WhittlePool& pool, std::size_t index)
{
    if (containsKind(shown, Kind::Opaque) || shown.extent() == Value::Extent::Truncated)
        return false;
    // What operator<< writes may leave out what tells two elements apart.
    for (std::size_t earlier = 0; earlier < index && containsKind(shown, Kind::Symbol); ++earlier)
        if (equivalent(showElement(pool, earlier), shown))
            return false;
    return true;
}

} // namespace

const WhittleDraws& ValueRecorder::around(const WhittleDraws& source)
{
    source_ = &source;
    levels_.assign(1, {});
    return draws_;
}

std::uint64_t ValueRecorder::integer(Choice choice)
{
    choice.value = source_->integer(source_->self, choice.low, choice.high, choice.flags);
    add((choice.flags & WHITTLE_INTEGER_BOOL) != 0 ? Value::boolean(choice.value != 0)
                                                   : Value::integer(numberOf(choice)));
    return choice.value;
}

double ValueRecorder::real(const Choice& choice)
{
    const double value = source_->real(source_->self, std::bit_cast<double>(choice.low),
                                       std::bit_cast<double>(choice.high), choice.flags);
    add(Value::real(value));
    return value;
}

WhittleText ValueRecorder::text(const WhittleAlphabet& alphabet, const Choice& group)
{
    const WhittleText drawn = source_->text(source_->self, &alphabet, group.low, group.high);
    add(Value::string(std::string(viewOf(drawn))));
    return drawn;
}

std::size_t ValueRecorder::pick(const WhittlePool& pool)
{
    const std::size_t index = source_->pick(source_->self, &pool);
    const Value shown = showElement(pool, index);
    add(identifies(shown, pool, index) ? plain(shown) : Value::record({{"position", Value::integer(index)}}));
    return index;
}

std::size_t ValueRecorder::option(Choice choice, const double* weights)
{
    choice.value = source_->option(source_->self, choice.high + 1, weights);
    levels_.push_back({choice, {}, {}});
    return choice.value;
}

void ValueRecorder::open(const Choice& group)
{
    source_->open(source_->self, group.flags, group.low, group.high);
    levels_.push_back({group, {}, {}});
}

void ValueRecorder::name(std::string_view field)
{
    source_->name(source_->self, {field.data(), field.size()});
    levels_.back().names.emplace_back(field);
}

void ValueRecorder::close()
{
    source_->close(source_->self);
    Level level = std::move(levels_.back());
    levels_.pop_back();
    add(valueOf(std::move(level)));
}

bool ValueRecorder::reject(std::uint32_t attempt, RejectReason why)
{
    if (!levels_.back().items.empty())
        levels_.back().items.pop_back();
    return source_->reject(source_->self, attempt, why == RejectReason::Filter ? 1 : 0) != 0;
}

Value ValueRecorder::valueOf(Level level)
{
    Value first = level.items.empty() ? Value() : level.items.front();
    if (level.group.kind == Choice::Kind::Option)
        return Value::record({{"option", Value::integer(level.group.value)}, {"value", first}});
    switch (level.group.flags) {
    case Choice::Optional:
        if (!level.items.empty() && (first.kind() == Kind::Null || first.field("some")))
            return Value::record({{"some", first}});
        return first;
    case Choice::Joined: {
        std::string whole;
        for (const Value& part : level.items)
            whole += part.text();
        return Value::string(std::move(whole));
    }
    case Choice::Record: {
        Fields fields;
        for (std::size_t i = 0; i < std::min(level.items.size(), level.names.size()); ++i)
            fields.push_back({level.names[i], level.items[i]});
        return Value::record(std::move(fields));
    }
    default:
        return Value::list(std::move(level.items));
    }
}

} // namespace whittle::engine
