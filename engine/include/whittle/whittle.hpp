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

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names
#define WHITTLE_DETAIL_JOIN(first, second) first##second
#define WHITTLE_DETAIL_BLOCK(suite, number)                                                                            \
    static void WHITTLE_DETAIL_JOIN(whittleDefine, number)(::whittle::Suite&);                                         \
    static ::whittle::detail::TestBlock WHITTLE_DETAIL_JOIN(whittleBlock,                                              \
                                                            number)(&WHITTLE_DETAIL_JOIN(whittleDefine, number));      \
    static void WHITTLE_DETAIL_JOIN(whittleDefine, number)([[maybe_unused]] ::whittle::Suite & suite)
#define WHITTLE_DETAIL_TESTS(suite, number)                                                                            \
    [[gnu::section(WHITTLE_TESTS_SECTION), gnu::used, gnu::retain]] static WhittlePlugin WHITTLE_DETAIL_JOIN(          \
        whittleEntry, number){WHITTLE_ABI_VERSION, sizeof(WhittlePlugin),                                              \
                              &::whittle::Suite::load<&::whittle::detail::runTestBlocks>};                             \
    WHITTLE_DETAIL_BLOCK(suite, number)

/// Defines tests in a program or a plugin, which may have any number of these blocks in any of its files:
/// `WHITTLE_TESTS(suite) { suite.stateful<Model, Sut>("name")...; }`
#define WHITTLE_TESTS(suite) WHITTLE_DETAIL_TESTS(suite, __COUNTER__)

/// Defines tests in the same way. A plugin has at most one of these.
#define WHITTLE_PLUGIN(suite)                                                                                          \
    extern "C" [[gnu::visibility("default")]] const WhittlePlugin whittlePlugin{                                       \
        WHITTLE_ABI_VERSION, sizeof(WhittlePlugin), &::whittle::Suite::load<&::whittle::detail::runTestBlocks>};       \
    WHITTLE_DETAIL_BLOCK(suite, Plugin)
// NOLINTEND(bugprone-macro-parentheses)
