#pragma once

#include "core/trace.hpp"

/// How values, steps and faults read, the same in the window, the terminal and every export.
/// All results are `printable`: one line of valid UTF-8.
namespace whittle::engine {

/// `[1, "a", {file1: 2}]`. Past about `maxLength` bytes the rest is "...".
std::string valueText(const Value& value, const RefNames& names = {}, std::size_t maxLength = 200);

/// Step `number`, from 1, with no result: `push(text="AAAAA")`, or `file1 = open()`. Step 0 is `start(level=90)`.
std::string stepText(const Trace& trace, std::size_t number, const RefNames& names);

/// "stack.cpp:58", or empty.
std::string placeText(const Place& place);

/// What failed, in a sentence with no place: `clear: left == 0U: expected 0, got 2`.
std::string violationText(const Violation& violation);

/// `std::vector<...>::at(unsigned long)`. The arguments can run to pages, and hide the name that matters.
std::string withoutTemplateArguments(const std::string& function);

} // namespace whittle::engine
