#pragma once

#include "cli/subcommand.hpp"
#include "core/settings.hpp"

/// Functions that parse and store a command-line word, and the options that several subcommands share.
/// Each Take and Option refers to its target, which must outlive the parsing.
namespace whittle::cli {

std::uint64_t parseWhole(std::string_view word, std::uint64_t min, std::uint64_t max);
/// Parses a number that is finite and not negative.
double parseAmount(std::string_view word);
engine::Seconds parseSeconds(std::string_view word);

/// Stores the word in a string or a path, which may be a std::optional.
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

/// Returns the options that say how a case is run and shown, such as --step-timeout.
std::vector<Option> workerOptions(engine::Settings& settings);
/// Returns the command-line words that give those settings, leaving out the defaults.
std::vector<std::string> workerWords(const engine::Settings& settings);

Option jobsOption(engine::Settings& settings);
Option shrinkTimeOption(engine::Settings& settings);
Option specOption(engine::Subject& subject);

} // namespace whittle::cli
