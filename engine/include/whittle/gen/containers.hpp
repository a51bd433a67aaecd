// Generators of values made of other values. They shrink toward fewer and simpler parts.
#pragma once

#include "numbers.hpp"

#include <map>
#include <set>
#include <tuple>

namespace whittle {

namespace detail {

template <class Container, class Element>
class Collections : public SizedGenerator<Container, Collections<Container, Element>> {
public:
    explicit Collections(Element element) : element_(std::move(element)) {}

    std::optional<Container> draw(const WhittleDraws& draws) const
    {
        if (this->min_ > this->max_)
            return std::nullopt;
        const Group group(draws, WHITTLE_GROUP_LIST, this->min_, this->max_);
        std::optional<Container> made(std::in_place);
        while (group.more() && addOne(*made, draws)) {
        }
        if (made->size() < this->min_)
            return std::nullopt;
        return made;
    }

private:
    /// Adds an element, drawing again after a duplicate. Returns false if its generator cannot produce a value.
    bool addOne(Container& container, const WhittleDraws& draws) const
    {
        for (std::uint32_t attempt = 1;; ++attempt) {
            auto value = element_.draw(draws);
            if (!value)
                return false;
            const std::size_t before = container.size();
            container.insert(container.end(), std::move(*value));
            if (container.size() > before || draws.reject(draws.self, attempt, 0) == 0)
                return true;
        }
    }

    Element element_;
};

/// Draws from each generator in order, and stops at the first that cannot produce a value.
template <class T, class Make, class... Generators>
auto combined(const Make& make, const Generators&... generators)
{
    return drawing<T>([make, generators...](const WhittleDraws& draws) -> std::optional<T> {
        const Group group(draws, WHITTLE_GROUP_TUPLE);
        bool whole = true;
        [[maybe_unused]] const auto next = [&](const auto& generator) {
            auto value = whole ? generator.draw(draws) : std::nullopt;
            whole = value.has_value();
            return value;
        };
        std::tuple<std::optional<Drawn<Generators>>...> parts{next(generators)...};
        if (!whole)
            return std::nullopt;
        return std::apply([&](auto&... part) { return make(std::move(*part)...); }, parts);
    });
}

template <class Owner, class Member, class G>
struct FieldOf {
    bool fill(Owner& owner, const WhittleDraws& draws) const
    {
        draws.name(draws.self, abiText(name));
        auto value = generator.draw(draws);
        if (value)
            owner.*member = std::move(*value);
        return value.has_value();
    }

    std::string name;
    Member Owner::*member;
    G generator;
};

} // namespace detail

namespace gen {

/// Makes `T{parts...}`, for a struct or any class.
template <class T, detail::Generator... Generators>
auto construct(const Generators&... parts)
{
    return detail::combined<T>([](auto&&... values) { return T{std::forward<decltype(values)>(values)...}; }, parts...);
}

template <detail::Generator... Generators>
auto tuple(const Generators&... parts)
{
    return construct<std::tuple<detail::Drawn<Generators>...>>(parts...);
}

template <detail::Generator First, detail::Generator Second>
auto pair(const First& first, const Second& second)
{
    return construct<std::pair<detail::Drawn<First>, detail::Drawn<Second>>>(first, second);
}

/// Describes one member for `record`.
template <class Owner, class Member, detail::Generator G>
detail::FieldOf<Owner, Member, G> field(std::string name, Member Owner::*member, G generator)
{
    return {std::move(name), member, std::move(generator)};
}

/// Makes a struct with the given fields set. Their names appear in steps and files.
template <class T, class... Fields>
auto record(const Fields&... members)
{
    return detail::drawing<T>([members...](const WhittleDraws& draws) -> std::optional<T> {
        const detail::Group group(draws, WHITTLE_GROUP_RECORD);
        T made{};
        if (!(members.fill(made, draws) && ...))
            return std::nullopt;
        return made;
    });
}

template <detail::Generator G>
auto optional(const G& generator)
{
    using T = std::optional<detail::Drawn<G>>;
    return detail::drawing<T>([generator](const WhittleDraws& draws) {
        const detail::Group group(draws, WHITTLE_GROUP_OPTIONAL, 0, 1);
        return group.more() ? std::optional<T>(std::in_place, generator.draw(draws)) : std::optional<T>(std::in_place);
    });
}

/// Makes any container with `insert(end, value)`. It has 0 to 16 elements unless `.length` says otherwise.
template <class Container, detail::Generator G>
auto containerOf(G element)
{
    return detail::Collections<Container, G>(std::move(element));
}

template <detail::Generator G>
auto vectorOf(G element)
{
    return containerOf<std::vector<detail::Drawn<G>>>(std::move(element));
}

template <detail::Generator G>
auto setOf(G element)
{
    return containerOf<std::set<detail::Drawn<G>>>(std::move(element));
}

template <detail::Generator Key, detail::Generator Mapped>
auto mapOf(const Key& key, const Mapped& mapped)
{
    return containerOf<std::map<detail::Drawn<Key>, detail::Drawn<Mapped>>>(pair(key, mapped));
}

template <class Byte = std::uint8_t>
auto bytes()
{
    return vectorOf(integer<Byte>());
}

} // namespace gen

} // namespace whittle
