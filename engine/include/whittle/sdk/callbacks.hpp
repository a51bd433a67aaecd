// Matches a user's callback to one of the parameter lists that it may have.
#pragma once

#include "../gen/generator.hpp"
#include "definition.hpp"

namespace whittle::detail {

struct NoModel {};
/// The result type of a command whose `run` or `exec` has not been given yet.
struct NoResultYet {};
/// The result type of a command whose definition has already failed to compile.
struct AfterMistake : NoResultYet {};

template <class F>
bool cannotCompare()
{
    static_assert(never<F>, "Whittle: what expect returns cannot be compared with the result of exec; give them an "
                            "operator==, or take the result as a last parameter and check it.");
    return false;
}

// Each "part" stands for one parameter of a callback. Its `get` fetches the value to pass.

template <class M>
struct ModelPart {
    static M& get(State& state, Call*) { return state.model.as<std::remove_const_t<M>>(); }
};

template <class S>
struct SutPart {
    static S& get(State& state, Call*) { return state.sut.as<std::remove_const_t<S>>(); }
};

template <class T, std::size_t Index>
struct ArgumentPart {
    static const T& get(State&, Call* call) { return call->arguments[Index].template as<T>(); }
};

template <class T, std::size_t Index>
struct ResolvedPart {
    static Resolved<T> get(State& state, Call* call)
    {
        return resolve(state, ArgumentPart<T, Index>::get(state, call));
    }
};

template <class R>
struct ResultPart {
    static R& get(State&, Call* call) { return call->result().as<R>(); }
};

template <class R>
struct RefPart {
    static Ref<R> get(State&, Call* call) { return RefAccess::to<R>(call->step); }
};

template <class R, std::size_t Index>
struct ElementRefPart {
    using Element = std::remove_cvref_t<std::tuple_element_t<Index, R>>;
    static Ref<Element> get(State&, Call* call) { return RefAccess::to<Element>(call->step, Index + 1); }
};

template <class Part>
inline constexpr bool isSutPart = false;
template <class S>
inline constexpr bool isSutPart<SutPart<S>> = true;

/// A "form" is one parameter list that a callback may have, as a list of parts.
template <class... Parts>
struct Form {
    template <class... More>
    using Then = Form<Parts..., More...>;

    static constexpr bool exists = true;
    static constexpr bool readsSut = (isSutPart<Parts> || ...);

    template <class F>
    static constexpr bool fits =
        std::is_invocable_v<F&, decltype(Parts::get(std::declval<State&>(), std::declval<Call*>()))...>;

    template <class F>
    static decltype(auto) invoke(F& function, [[maybe_unused]] State& state, [[maybe_unused]] Call* call = nullptr)
    {
        return function(Parts::get(state, call)...);
    }

    /// A check returns bool, or returns nothing and uses WHITTLE_CHECK.
    template <class F>
    static bool check(F& function, State& state, Call* call = nullptr)
    {
        if constexpr (std::is_void_v<decltype(invoke(function, state, call))>) {
            invoke(function, state, call);
            return true;
        } else {
            return static_cast<bool>(invoke(function, state, call));
        }
    }
};

/// A form that this test cannot have, such as one with the model in a test that has none.
struct NoForm {
    template <class...>
    using Then = NoForm;

    static constexpr bool exists = false;
    template <class F>
    static constexpr bool fits = false;
};

/// Tries the forms one at a time, since asking whether a generic lambda fits compiles its body.
template <class F, class First = NoForm, class... Rest>
auto firstFit()
{
    if constexpr (First::template fits<F>)
        return First{};
    else if constexpr (sizeof...(Rest) > 0)
        return firstFit<F, Rest...>();
    else
        return NoForm{};
}

/// The first of the forms that F can be called with, or NoForm.
template <class F, class... Forms>
using Fit = decltype(firstFit<F, Forms...>());

template <bool Condition, class F>
using Only = std::conditional_t<Condition, F, NoForm>;

template <template <class, std::size_t> class Part, class... Arguments, std::size_t... Index>
Form<Part<Arguments, Index>...> numbered(std::index_sequence<Index...>);

template <template <class, std::size_t> class Part, class... Arguments>
using FormOf = decltype(numbered<Part, Arguments...>(std::index_sequence_for<Arguments...>{}));

/// The form `Start`, followed by the model if the test has one.
template <class Start, class M>
using WithModel =
    std::conditional_t<std::is_same_v<const M, const NoModel>, Start, typename Start::template Then<ModelPart<M>>>;

template <class Start, class M, class S>
using WithState = typename WithModel<Start, M>::template Then<SutPart<S>>;

/// The first form that fits F among `Start` followed by (model), (model, SUT) or (SUT).
template <class F, class Start, class M, class S>
using StateFit = Fit<F, Only<!std::is_same_v<const M, const NoModel>, WithModel<Start, M>>, WithState<Start, M, S>,
                     typename Start::template Then<SutPart<S>>>;

/// A result with a few elements, each of which can have a Ref of its own.
template <class R>
concept Splittable = TupleLike<R> &&(std::tuple_size<R>::value >= 2) && (std::tuple_size<R>::value <= 8);

template <class Start, class R, std::size_t... Index>
typename Start::template Then<ElementRefPart<R, Index>...> elementRefs(std::index_sequence<Index...>);

/// Returns the form `Start`, followed by a Ref to each element of R.
template <class Start, class R>
auto withElementRefs()
{
    if constexpr (Splittable<R>)
        return decltype(elementRefs<Start, R>(std::make_index_sequence<std::tuple_size<R>::value>{})){};
    else
        return NoForm{};
}

template <class R>
void findParts(State& state, Call& call)
{
    std::apply([&](auto&... elements) { state.resultParts[call.step.position] = {static_cast<void*>(&elements)...}; },
               call.result().as<R>());
}

template <class Exception>
bool isCurrentException()
{
    try {
        throw;
    } catch (const Exception&) {
        return true;
    } catch (...) {
        return false;
    }
}

/// The standard containers claim to be copyable and comparable whatever they hold, so this looks inside.
template <template <class> class Has, class T>
constexpr bool deeplyHas()
{
    if constexpr (!Has<T>::value)
        return false;
    else if constexpr (requires {
                           typename T::value_type;
                           requires !std::is_same_v<typename T::value_type, T>;
                       })
        return deeplyHas<Has, std::remove_const_t<typename T::value_type>>();
    else if constexpr (requires {
                           typename T::first_type;
                           typename T::second_type;
                       })
        return deeplyHas<Has, std::remove_const_t<typename T::first_type>>() &&
               deeplyHas<Has, typename T::second_type>();
    else
        return true;
}

template <class T>
concept EqualityComparable = requires(const T& left, const T& right)
{
    left == right;
};

template <class T>
struct HasEquality : std::bool_constant<EqualityComparable<T>> {
};

template <class R, class Owner, class... Parameters>
Types<Parameters...> signatureOf(R (Owner::*)(Parameters...) const);
template <class R, class Owner, class... Parameters>
Types<Parameters...> signatureOf(R (Owner::*)(Parameters...));
template <class R, class... Parameters>
Types<Parameters...> signatureOf(R (*)(Parameters...));
template <class F>
auto signatureOf(const F&) -> decltype(signatureOf(&F::operator()));

template <class... Parameters>
Types<std::decay_t<Parameters>...> decayed(Types<Parameters...>);
template <class F>
auto parametersOf(const F& function) -> decltype(decayed(signatureOf(function)));

template <class T, class... Parameters>
constexpr bool hasAt(Types<Parameters...>, [[maybe_unused]] std::size_t position)
{
    return ((position-- == 0 && std::is_same_v<Parameters, T>) || ...);
}

/// Returns whether the parameter at `position` is a copy of the state T, so that a change to it would be lost.
/// A copy of a pointer is as good as the pointer, and the parameters of a generic lambda cannot be deduced.
template <class F, class T>
constexpr bool takesCopy([[maybe_unused]] std::size_t position)
{
    constexpr bool isPointer = std::is_pointer_v<T> || requires(T & state)
    {
        state.operator->();
    };
    if constexpr (!isPointer && !std::is_empty_v<T> && requires(F & function) { signatureOf(function); })
        return hasAt<T>(decltype(signatureOf(std::declval<F&>())){}, position);
    else
        return false;
}

template <class SourceForm, class Source>
constexpr bool givesGenerator()
{
    if constexpr (Generator<Source> || !SourceForm::exists)
        return Generator<Source>;
    else
        return Generator<decltype(SourceForm::invoke(std::declval<Source&>(), std::declval<State&>()))>;
}

/// `source` is a generator, or a function of the state in the form `SourceForm` that returns one.
template <class SourceForm, class Source>
auto drawFrom(Source& source, State& state)
{
    if constexpr (Generator<Source>)
        return source.draw(*state.draws);
    else
        return SourceForm::invoke(source, state).draw(*state.draws);
}

template <class SourceForm, class Source>
using DrawnFrom = typename decltype(drawFrom<SourceForm>(std::declval<Source&>(), std::declval<State&>()))::value_type;

template <class SourceForm, class Source>
void addArgument(std::vector<ArgumentDefinition>& arguments, std::string_view name, Source source)
{
    using T = DrawnFrom<SourceForm, Source>;
    ArgumentDefinition& argument = arguments.emplace_back();
    argument.name = name;
    argument.show = &showSlot<T>;
    argument.type = spellType<T>();
    argument.draw.set([held = std::move(source)](State& state, Slot& slot) mutable {
        auto value = drawFrom<SourceForm>(held, state);
        if (value)
            slot.fill<T>([&]() -> T&& { return std::move(*value); });
        return value.has_value();
    });
}

} // namespace whittle::detail
