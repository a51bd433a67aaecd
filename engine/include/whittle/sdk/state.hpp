// The running case, as callbacks and generators see it.
#pragma once

#include "active_host.hpp"
#include "ref.hpp"

#include <optional>
#include <stdexcept>
#include <vector>

namespace whittle {

namespace detail {

struct State {
    const WhittleHost* host = nullptr;
    /// The host's draws for the current step, with every member present.
    const WhittleDraws* draws = nullptr;
    Slot model;
    Slot sut;
    /// The values that Refs stand for, indexed by the position of the step that made each.
    std::vector<Slot> results;
    /// For a result whose elements have Refs of their own, the address of each element.
    std::vector<std::vector<void*>> resultParts;
    void (*copyModel)(const Slot& from, Slot& to) = nullptr;

    void enter(std::uint32_t phase) const { *host->phase = phase; }
};

/// The state of this thread's running test. It is null while tests are being defined.
[[gnu::visibility("hidden")]] inline thread_local const State* running = nullptr;

// `resolve` turns an argument into what the SUT receives, by putting real values in place of Refs.

template <class T>
const T& resolve(const State&, const T& argument)
{
    return argument;
}

template <class T>
T& resolve(const State& state, const Ref<T>& ref)
{
    const std::uint32_t position = RefAccess::position(ref);
    if (position >= state.results.size() || !state.results[position].full())
        throw std::logic_error("this Ref was not made by a step of this case");
    const std::uint32_t part = RefAccess::part(ref);
    return part == 0 ? state.results[position].as<T>() : *static_cast<T*>(state.resultParts[position][part - 1]);
}

template <class T>
std::optional<T> resolve(const State& state, const std::optional<Ref<T>>& ref)
{
    return ref ? std::optional<T>(resolve(state, *ref)) : std::nullopt;
}

template <class T>
std::vector<T> resolve(const State& state, const std::vector<Ref<T>>& refs)
{
    std::vector<T> values;
    values.reserve(refs.size());
    for (const Ref<T>& ref : refs)
        values.push_back(resolve(state, ref));
    return values;
}

template <class T>
using Resolved = decltype(resolve(std::declval<const State&>(), std::declval<const T&>()));

} // namespace detail

/// Labels the current run, from any callback. The statistics show the share of runs that have each label.
inline void label(std::string_view name)
{
    const WhittleHost* host = detail::threadHost;
    if (host && detail::hasMember(*host, &WhittleHost::label))
        host->label(host->self, detail::abiText(name));
}

} // namespace whittle
