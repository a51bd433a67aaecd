#pragma once

#include "cli/subcommand.hpp"
#include "core/settings.hpp"

/// Ways to take a word, and the options that several subcommands share. Each refers to its target, which must
/// outlive the parsing.
namespace whittle::cli {

std::uint64_t parseWhole(std::string_view word, std::uint64_t min, std::uint64_t max);
/// Finite, and not negative.
double parseAmount(std::string_view word);
engine::Seconds parseSeconds(std::string_view word);

/// A text or a path, optional or not.
template <class T>
Take into(T& target)
{
    return [&target](const std::string& word) { target = word; };
}

template <class T>
Take appendTo(std::vector<T>& target)
{
    return [&target](const std::string& word) { target.emplace_back(word); };
}

/// `Number` is the type of the target, without its std::optional.
template <class T, class Number>
Take wholeInto(T& target, Number min, Number max)
{
    return [&target, min, max](const std::string& word) { target = static_cast<Number>(parseWhole(word, min, max)); };
}

template <class T>
Take secondsInto(T& target)
{
    return [&target](const std::string& word) { target = parseSeconds(word); };
}

template <class T, class U>
Take setTo(T& target, U value)
{
    return [&target, value](const std::string&) { target = value; };
}

void append(std::vector<Option>& options, std::vector<Option> more);

/// --step-timeout, --memory-limit and --in-process.
std::vector<Option> workerOptions(engine::Settings& settings);
/// The words that give those settings, less the defaults.
std::vector<std::string> workerWords(const engine::Settings& settings);

Option shrinkTimeOption(engine::Settings& settings);
Option specOption(engine::Subject& subject);

} // namespace whittle::cli
