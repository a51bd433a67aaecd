// Shows the parts of a running test: its states and its drawn values.
#pragma once

#include "definition.hpp"

namespace whittle::detail {

/// Writes a note in place of a value whose code for showing throws, so as not to hide the failure that it would
/// explain.
template <class Body>
void showSafely(const WhittleHost& host, const WhittleWriter& writer, Body&& body)
{
    const std::uint32_t before = *host.phase;
    *host.phase = WHITTLE_PHASE_SHOW;
    const Writer out(writer);
    try {
        body(out);
    } catch (...) {
        ignoringExceptions(
            [&] { out.text(WHITTLE_VALUE_OPAQUE, "the test's own code threw while showing this: " + thrownText()); });
    }
    *host.phase = before;
}

inline void showAll(const std::vector<ArgumentDefinition>& arguments, const std::vector<Slot>& drawn, const Writer& out)
{
    out.open(WHITTLE_VALUE_TUPLE);
    for (std::size_t i = 0; i < arguments.size() && drawn[i].full(); ++i)
        arguments[i].show(drawn[i], out);
    out.close();
}

/// `what` is one of WHITTLE_SHOW_*. Writes nothing if that is no state, or if the state does not exist.
inline void showState(const TestDefinition& test, State& state, std::uint32_t what, const Writer& out)
{
    if (what == WHITTLE_SHOW_MODEL && state.model.full())
        test.showModel(state, out);
    else if (what == WHITTLE_SHOW_SUT && state.sut.full() && test.showSut)
        test.showSut(state, out);
    else if (what == WHITTLE_SHOW_MODEL_MEMBERS && state.model.full() && test.showModelMembers)
        test.showModelMembers(state.model, out);
    else if (what == WHITTLE_SHOW_SUT_MEMBERS && state.sut.full() && test.showSutMembers)
        test.showSutMembers(state.sut, out);
}

} // namespace whittle::detail
