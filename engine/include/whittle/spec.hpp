// Registers the types, fields, methods and functions that a spec.yaml may name. See docs/spec.md.
#pragma once

#include "sdk/cells.hpp"
#include "whittle.hpp"

#include <functional>
#include <tuple>

namespace whittle {

namespace detail {

template <class... Parameters>
struct ParameterList {
};

// `parametersOf` deduces the parameters of anything callable.
// For a pointer to a member of T or of its base, the first parameter is the T.

template <class T, class R, class... Parameters>
ParameterList<Parameters...> parametersOf(R (*)(Parameters...));
template <class T, class R, class Owner, class... Parameters>
ParameterList<T&, Parameters...> parametersOf(R (Owner::*)(Parameters...));
template <class T, class R, class Owner, class... Parameters>
ParameterList<const T&, Parameters...> parametersOf(R (Owner::*)(Parameters...) const);
template <class T, class Member, class Owner, class = std::enable_if_t<!std::is_function_v<Member>>>
ParameterList<const T&> parametersOf(Member Owner::*);
template <class R, class... Parameters>
ParameterList<Parameters...> parametersOfFunction(const std::function<R(Parameters...)>&);
template <class T, class F, class = decltype(&F::operator())>
auto parametersOf(const F& lambda) -> decltype(parametersOfFunction(std::function(lambda)));

template <class Parameter>
inline constexpr bool isChanged =
    std::is_lvalue_reference_v<Parameter> && !std::is_const_v<std::remove_reference_t<Parameter>>;

/// How an argument is held during a call. An object is held by reference, unless the callee may move from it.
/// Anything else is constructed for the call.
template <class Parameter, class Plain = std::remove_cvref_t<Parameter>>
using Held = std::conditional_t<IsObject<Plain> && !std::is_rvalue_reference_v<Parameter>, Plain&, Plain>;

/// Returns whether the call has every member that a binding needs. If not, reports that where it can.
inline bool checkCallSize(const WhittleCall& call)
{
    if (!hasMember(call, &WhittleCall::host) || !isUsable(*call.host))
        return false;
    if (hasMember(call, &WhittleCall::put))
        return true;
    reportException(*call.host, "std::logic_error", "this host's WhittleCall lacks `put`; use a newer Whittle");
    return false;
}

/// Adapts a callable to WhittleBinding::call.
template <class F, class... Parameters>
struct Bound {
    static_assert(((!isChanged<Parameters> || IsObject<std::remove_cvref_t<Parameters>>)&&...),
                  "Whittle: a call from a spec can change only a registered object. Return the new value instead.");
    using Result = std::remove_cvref_t<std::invoke_result_t<F&, Held<Parameters>...>>;

    static int call(void* self, const WhittleCall* call)
    {
        if (!checkCallSize(*call))
            return WHITTLE_FAILED;
        attachHost(*call->host);
        const int status = guarded(*call->host, [&] {
            [[maybe_unused]] const WhittleCell* cell = call->arguments;
            // Braces read the cells from left to right.
            std::tuple<Held<Parameters>...> arguments{
                Held<Parameters>(Cells<std::remove_cvref_t<Parameters>>::read(cell))...};
            F& function = *static_cast<F*>(self);
            if constexpr (std::is_void_v<Result>)
                std::apply(function, std::move(arguments));
            else if constexpr (IsObject<Result>)
                putObject(*call, new Result(std::apply(function, std::move(arguments))));
            else
                Cells<Result>::write(std::apply(function, std::move(arguments)), *call);
            return WHITTLE_OK;
        });
        detachHost(*call->host);
        return status;
    }
};

} // namespace detail

template <class T>
class TypeBindings;

/// What a plugin offers to specs: `auto& bindings = suite.extension<whittle::Bindings>();`
class Bindings {
public:
    static constexpr std::string_view name = WHITTLE_BINDINGS_NAME;

    /// Registers a type. A fresh instance is `T()`, if T has a default constructor.
    template <class T>
    TypeBindings<T> type(std::string_view typeName)
    {
        if constexpr (std::is_default_constructible_v<T>)
            add<T>(WHITTLE_BINDING_CREATE, "", [] { return T(); });
        return declare<T>(typeName);
    }

    /// Registers a type. A fresh instance is what `make()` returns.
    template <class T, class Make>
    TypeBindings<T> type(std::string_view typeName, Make make)
    {
        add<T>(WHITTLE_BINDING_CREATE, "", [make]() -> T { return make(); });
        return declare<T>(typeName);
    }

    template <class F>
    Bindings& function(std::string_view functionName, F callable)
    {
        add<void>(WHITTLE_BINDING_FUNCTION, functionName, std::move(callable));
        return *this;
    }

    const void* table()
    {
        table_ = {sizeof(WhittleBindings), types_.data(), types_.size(), bindings_.data(), bindings_.size()};
        return &table_;
    }

private:
    template <class T>
    friend class TypeBindings;

    /// Stores `part` for as long as these bindings live, and returns its address.
    template <class Part>
    Part* keep(Part part)
    {
        const auto kept = std::make_shared<Part>(std::move(part));
        kept_.push_back(kept);
        return kept.get();
    }

    template <class T>
    TypeBindings<T> declare(std::string_view typeName)
    {
        static_assert(detail::IsObject<T>, "Whittle: a spec already has numbers, strings and lists; register a class.");
        const auto destroy = [](void* object) { detail::ignoringExceptions([&] { delete static_cast<T*>(object); }); };
        types_.push_back(keep(WhittleBoundType{.size = sizeof(WhittleBoundType),
                                               .name = detail::abiText(*keep(std::string(typeName))),
                                               .shape = &detail::Cells<T>::shape,
                                               .destroy = destroy}));
        if constexpr (std::is_copy_constructible_v<T>)
            add<T>(WHITTLE_BINDING_COPY, "", [](const T& object) { return object; });
        if constexpr (std::equality_comparable<T>)
            add<T>(WHITTLE_BINDING_EQUAL, "", [](const T& left, const T& right) -> bool { return left == right; });
        return TypeBindings<T>(*this);
    }

    template <class T, class F>
    void add(std::uint32_t role, std::string_view bindingName, F callable)
    {
        static_assert(
            requires { detail::parametersOf<T>(callable); },
            "Whittle: register a member, a function, or a lambda whose parameters have types and not auto.");
        add(role, &detail::Cells<T>::shape, bindingName, std::move(callable),
            decltype(detail::parametersOf<T>(callable))());
    }

    template <class F, class... Parameters>
    void add(std::uint32_t role, const WhittleShape* owner, std::string_view bindingName, F callable,
             detail::ParameterList<Parameters...>)
    {
        using Bound = detail::Bound<F, Parameters...>;
        static constexpr const WhittleShape* shapes[] = {&detail::Cells<std::remove_cvref_t<Parameters>>::shape...,
                                                         nullptr};
        std::uint64_t changes = 0;
        [[maybe_unused]] unsigned position = 0;
        ((changes |= std::uint64_t{detail::isChanged<Parameters>} << position++), ...);
        bindings_.push_back(keep(WhittleBinding{.size = sizeof(WhittleBinding),
                                                .role = role,
                                                .owner = owner,
                                                .name = detail::abiText(*keep(std::string(bindingName))),
                                                .parameters = shapes,
                                                .parameterCount = sizeof...(Parameters),
                                                .changes = changes,
                                                .result = &detail::Cells<typename Bound::Result>::shape,
                                                .self = static_cast<void*>(keep(std::move(callable))),
                                                .call = &Bound::call}));
    }

    std::vector<std::shared_ptr<void>> kept_;
    std::vector<const WhittleBoundType*> types_;
    std::vector<const WhittleBinding*> bindings_;
    WhittleBindings table_{};
};

/// A handle on one registered type. Each callable is a member of T, or takes a T as its first parameter.
template <class T>
class TypeBindings {
public:
    explicit TypeBindings(Bindings& bindings) : bindings_(&bindings) {}

    /// Registers a data member, which generators fill, or a getter, which they leave alone.
    template <class Get>
    TypeBindings field(std::string_view name, Get get) const
    {
        bindings_->add<T>(WHITTLE_BINDING_GET, name, get);
        if constexpr (std::is_member_object_pointer_v<Get>) {
            using Member = std::remove_reference_t<std::invoke_result_t<Get, T&>>;
            if constexpr (std::is_copy_assignable_v<Member>)
                bindings_->add<T>(WHITTLE_BINDING_SET, name,
                                  [get](T& object, Member&& value) { object.*get = std::move(value); });
        }
        return *this;
    }

    template <class Get, class Set>
    TypeBindings field(std::string_view name, Get get, Set set) const
    {
        bindings_->add<T>(WHITTLE_BINDING_GET, name, std::move(get));
        bindings_->add<T>(WHITTLE_BINDING_SET, name, std::move(set));
        return *this;
    }

    template <class F>
    TypeBindings method(std::string_view name, F callable) const
    {
        bindings_->add<T>(WHITTLE_BINDING_METHOD, name, std::move(callable));
        return *this;
    }

private:
    Bindings* bindings_;
};

} // namespace whittle
