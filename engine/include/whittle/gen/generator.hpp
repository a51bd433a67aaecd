// The base of all generators. A generator is a value with `std::optional<T> draw(const WhittleDraws&) const`.
// Each draw makes one node, as abi.h describes. An empty result means that there is no value, and blocks the command.
#pragma once

#include "../sdk/state.hpp"

#include <string>

namespace whittle {

namespace detail {

struct GeneratorTag {};

template <class G>
concept Generator = std::is_base_of_v<GeneratorTag, std::remove_cvref_t<G>>;

template <class G>
using Drawn = typename std::remove_cvref_t<G>::Value;

/// An empty range is a mistake in a definition. In a generator made from the state, it only blocks the command.
inline void requireRange(bool valid, const char* generator)
{
    if (!valid && !running)
        throw std::invalid_argument(std::string(generator) + " has an empty range: its minimum is above its maximum");
}

/// Closes a group of nodes when it goes out of scope. The first constructor is for a group that is already open.
class Group {
public:
    explicit Group(const WhittleDraws& draws) : draws_(draws) {}
    Group(const WhittleDraws& draws, std::uint32_t kind, std::size_t min = 0, std::size_t max = 0) : draws_(draws)
    {
        draws.open(draws.self, kind, min, max);
    }
    Group(const Group&) = delete;
    ~Group() { draws_.close(draws_.self); }

    bool more() const { return draws_.more(draws_.self) != 0; }

private:
    const WhittleDraws& draws_;
};

/// A generator made from a function that draws.
template <class T, class Draw>
class Drawing;

template <class T, class Draw>
Drawing<T, Draw> drawing(Draw draw)
{
    return Drawing<T, Draw>(std::move(draw));
}

/// Gives a generator `map`, `filter` and `flatMap`. `Self` is the derived class.
template <class T, class Self>
class GeneratorOf : public GeneratorTag {
public:
    using Value = T;

    /// Applies `function` to each value. It is the original value that shrinks and is stored in files.
    template <class F>
    auto map(F function) const
    {
        using Mapped = std::decay_t<std::invoke_result_t<const F&, T&&>>;
        return drawing<Mapped>([inner = self(), function](const WhittleDraws& draws) -> std::optional<Mapped> {
            std::optional<T> value = inner.draw(draws);
            if (!value)
                return std::nullopt;
            return std::optional<Mapped>(std::in_place, function(std::move(*value)));
        });
    }

    /// Keeps only the values for which `accepts` is true. Gives up after 100 values in a row are refused.
    template <class F>
    auto filter(F accepts) const
    {
        return drawing<T>([inner = self(), accepts](const WhittleDraws& draws) -> std::optional<T> {
            for (std::uint32_t attempt = 1;; ++attempt) {
                std::optional<T> value = inner.draw(draws);
                if (!value)
                    return value;
                if (accepts(std::as_const(*value))) {
                    draws.accept(draws.self);
                    return value;
                }
                if (draws.reject(draws.self, attempt, 1) == 0)
                    return std::nullopt;
            }
        });
    }

    /// `function` makes a second generator from the value of this one.
    template <class F>
    auto flatMap(F function) const
    {
        using Second = Drawn<std::invoke_result_t<const F&, const T&>>;
        return drawing<Second>(
            [inner = self(), function = std::move(function)](const WhittleDraws& draws) -> std::optional<Second> {
                const Group group(draws, WHITTLE_GROUP_TUPLE);
                const std::optional<T> value = inner.draw(draws);
                if (!value)
                    return std::nullopt;
                return function(*value).draw(draws);
            });
    }

private:
    const Self& self() const { return static_cast<const Self&>(*this); }
};

template <class T, class Draw>
class Drawing : public GeneratorOf<T, Drawing<T, Draw>> {
public:
    explicit Drawing(Draw draw) : draw_(std::move(draw)) {}
    std::optional<T> draw(const WhittleDraws& draws) const { return draw_(draws); }

private:
    Draw draw_;
};

/// Adds `.length(n)` and `.length(min, max)`.
template <class T, class Self>
class SizedGenerator : public GeneratorOf<T, Self> {
public:
    Self length(std::size_t exactly) const { return length(exactly, exactly); }
    Self length(std::size_t min, std::size_t max) const
    {
        requireRange(min <= max, "length");
        Self sized = static_cast<const Self&>(*this);
        sized.min_ = min;
        sized.max_ = max;
        return sized;
    }

protected:
    std::size_t min_ = 0;
    std::size_t max_ = 16;
};

} // namespace detail

/// Holds any generator of T, for a variable, a return type or a recursive definition.
template <class T>
class Gen : public detail::GeneratorOf<T, Gen<T>> {
public:
    template <detail::Generator G>
    requires(!std::is_same_v<G, Gen>) Gen(G generator) : draw_(std::make_shared<Draw>())
    {
        draw_->set([held = std::move(generator)](const WhittleDraws& draws) -> std::optional<T> {
            auto value = held.draw(draws);
            return value ? std::optional<T>(std::in_place, std::move(*value)) : std::nullopt;
        });
    }

    std::optional<T> draw(const WhittleDraws& draws) const { return (*draw_)(draws); }

private:
    using Draw = detail::Callback<std::optional<T>(const WhittleDraws&)>;
    std::shared_ptr<Draw> draw_;
};

} // namespace whittle
