#pragma once

#include "core/trace.hpp"

/// These functions word values, steps and violations, so that the window, the terminal and every export agree.
/// Every result is one line of valid UTF-8, as printable() makes it.
namespace whittle::engine {

/// Returns text such as `[1, "a", {file1: 2}]`. After about `maxLength` bytes, "..." replaces the rest.
std::string valueText(const Value& value, const RefNames& names = {}, std::size_t maxLength = 200);

/// Returns step `number`, counted from 1, without its result: `push(text="AAAAA")` or `file1 = open()`.
/// Step 0 reads like `start(level=90)`.
std::string stepText(const Trace& trace, std::size_t number, const RefNames& names);

/// Returns text such as "stack.cpp:58", or an empty string if the place is unknown.
std::string placeText(const Place& place);

/// Says what failed, without the place in the source: `clear: left == 0U: expected 0, got 2`.
std::string violationText(const Violation& violation);

/// Shortens a function's name to the form `std::vector<...>::at(unsigned long)`.
/// Template arguments can run to pages, and hide the name that matters.
std::string withoutTemplateArguments(const std::string& function);

} // namespace whittle::engine
