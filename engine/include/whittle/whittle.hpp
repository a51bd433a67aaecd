// All that a plugin needs. See docs/api.md and docs/generators.md.
#pragma once

#ifdef WHITTLE_MARKS_ARE_INERT
#error "Include <whittle/whittle.hpp> before <whittle/marks.hpp>, or compile with -DWHITTLE_MARKS."
#endif
#ifndef WHITTLE_MARKS
#define WHITTLE_MARKS
#endif

#include "gen/combinators.hpp"
#include "gen/containers.hpp"
#include "gen/numbers.hpp"
#include "gen/picks.hpp"
#include "gen/text.hpp"
#include "marks.hpp"
#include "sdk/suite.hpp"

/// Defines the plugin's tests: `WHITTLE_PLUGIN(suite) { suite.stateful<Model, Sut>("name")...; }`
// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a parameter's name
#define WHITTLE_PLUGIN(suite)                                                                                          \
    static void whittleDefine(::whittle::Suite&);                                                                      \
    extern "C" [[gnu::visibility("default")]] const WhittlePlugin whittlePlugin{                                       \
        WHITTLE_ABI_VERSION, sizeof(WhittlePlugin), &::whittle::Suite::load<&whittleDefine>};                          \
    static void whittleDefine([[maybe_unused]] ::whittle::Suite& suite)
// NOLINTEND(bugprone-macro-parentheses)
