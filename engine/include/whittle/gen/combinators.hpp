// Choice between generators, recursion, and generators written as plain functions.
#pragma once

#include "generator.hpp"

namespace whittle {

/// Draws values inside `gen::custom`.
class Draw {
public:
    /// Thrown when a generator cannot produce a value. `gen::custom` catches it.
    struct Nothing {};

    explicit Draw(const WhittleDraws& draws) : draws_(draws) {}

    template <detail::Generator G>
    detail::Drawn<G> operator()(const G& generator) const
    {
        auto value = generator.draw(draws_);
        if (!value)
            throw Nothing{};
        return std::move(*value);
    }

private:
    const WhittleDraws& draws_;
};

namespace gen {

/// `weighted<int>({{9, small}, {1, large}})`. Shrinks toward the first alternative.
template <class T>
Gen<T> weighted(const std::vector<std::pair<double, Gen<T>>>& alternatives)
{
    std::vector<double> weights;
    std::vector<Gen<T>> options;
    for (const auto& alternative : alternatives) {
        if (!(alternative.first >= 0))
            throw std::invalid_argument("gen::weighted has a negative weight");
        if (alternative.first > 0) {
            weights.push_back(alternative.first);
            options.push_back(alternative.second);
        }
    }
    return detail::drawing<T>([weights, options](const WhittleDraws& draws) -> std::optional<T> {
        // If an alternative has no value, such as a key of an empty model, another is tried.
        for (std::uint32_t attempt = 1; !options.empty(); ++attempt) {
            {
                const std::size_t chosen = draws.option(draws.self, options.size(), weights.data());
                const detail::Group group(draws);
                if (std::optional<T> value = options[chosen].draw(draws))
                    return value;
            }
            if (draws.reject(draws.self, attempt, 0) == 0)
                break;
        }
        return std::nullopt;
    });
}

/// Chooses among generators with equal odds. Their values convert to T, which defaults to the first one's type.
template <class T = void, detail::Generator First, detail::Generator... Rest>
auto oneOf(First first, Rest... rest)
{
    using Value = std::conditional_t<std::is_void_v<T>, detail::Drawn<First>, T>;
    return weighted<Value>({{1.0, Gen<Value>(std::move(first))}, {1.0, Gen<Value>(std::move(rest))}...});
}

/// Makes a tree of at most `depth` branches from root to leaf. `branch` takes the Gen<T> for its children.
template <class T, class Branch>
Gen<T> recursive(const std::type_identity_t<Gen<T>>& leaf, Branch branch, unsigned depth)
{
    // The deepest level is a choice too, so that a subtree can take the place of any of its ancestors.
    Gen<T> tree = weighted<T>({{1.0, leaf}});
    for (unsigned level = 0; level < depth; ++level)
        tree = weighted<T>({{1.0, leaf}, {1.0, Gen<T>(branch(tree))}});
    return tree;
}

/// Makes a generator from a function that draws what it needs:
/// `custom([](whittle::Draw draw) { const int low = draw(integer(0, 9)); return Span{low, draw(integer(low, 9))}; })`
template <class F>
auto custom(F function)
{
    using T = std::decay_t<std::invoke_result_t<const F&, Draw&>>;
    return detail::drawing<T>([function = std::move(function)](const WhittleDraws& draws) -> std::optional<T> {
        const detail::Group group(draws, WHITTLE_GROUP_TUPLE);
        try {
            Draw draw(draws);
            return std::optional<T>(std::in_place, function(draw));
        } catch (const Draw::Nothing&) {
            return std::nullopt;
        }
    });
}

} // namespace gen

} // namespace whittle
