#include "core/violation.hpp"

#include <algorithm>
#include <set>
#include <sstream>

namespace whittle::engine {

namespace {

std::set<std::string> wordsOf(const std::string& text)
{
    std::set<std::string> words;
    std::istringstream stream(text);
    for (std::string word; stream >> word;)
        words.insert(word);
    return words;
}

/// A compiler may merge two `throw` statements, and a helper may throw for many callers. Then only the messages tell
/// the bugs apart. They may hold data, so they count as different only on strong evidence.
bool messagesDiffer(const Origin& left, const Origin& right)
{
    if (left.literalMessage && right.literalMessage)
        return left.fixedText != right.fixedText;
    if (left.fixedText.empty() || right.fixedText.empty())
        return false;
    const std::set<std::string> words = wordsOf(left.fixedText);
    return std::ranges::none_of(wordsOf(right.fixedText),
                                [&](const std::string& word) { return words.contains(word); });
}

/// A compiler, an assertion and a sanitizer each spell a file's folder in their own way.
bool sameLine(const Place& left, const Place& right)
{
    const auto fileName = [](std::string_view path) { return path.substr(path.rfind('/') + 1); };
    return left.line == right.line && fileName(left.file) == fileName(right.file);
}

/// Compares two exceptions or two crashes that have the same cause.
bool sameOrigin(const Violation& left, const Violation& right)
{
    const Origin& one = left.origin;
    const Origin& other = right.origin;
    const bool sameCommand = left.where == right.where;
    if (messagesDiffer(one, other))
        return false;
    // Where a race ends in a crash depends on the timing.
    if (sameCommand && left.where == concurrentCalls && left.kind == ViolationKind::Crash)
        return true;
    // ThreadSanitizer stops at whichever of the two accesses came second.
    if (left.cause == dataRaceCause)
        return true;
    if (one.stackOverflow && other.stackOverflow)
        return sameCommand;

    const bool haveFrames = !one.library.empty() && !other.library.empty();
    if (!left.place.file.empty() && !right.place.file.empty())
        return sameLine(left.place, right.place) && (haveFrames || sameCommand);
    if (!haveFrames)
        return sameCommand;
    if (one.library == other.library && one.offset == other.offset)
        return true;
    // With no line numbers, two addresses in one command are two bugs. In two commands they may be copies of one.
    const bool sameFunction = !one.function.empty() && one.function == other.function;
    const bool sameText = !one.fixedText.empty() && one.fixedText == other.fixedText;
    return !sameCommand && (sameFunction || sameText);
}

} // namespace

bool sameFailure(const Violation& left, const Violation& right)
{
    // When a check fails on a thread of the SUT's, the step or invariant that is running then is a matter of timing.
    const bool bothChecks = left.kind <= ViolationKind::FinalCheck && right.kind <= ViolationKind::FinalCheck;
    if (bothChecks && (left.origin.otherThread || right.origin.otherThread))
        return left.place == right.place;
    if (left.kind != right.kind)
        return false;
    // Which call fits no order depends on the timing, not on the bug.
    if (left.kind == ViolationKind::NotLinearizable)
        return true;
    if (left.cause != right.cause || isTestCode(left.phase) != isTestCode(right.phase))
        return false;
    if (left.kind == ViolationKind::Exception || left.kind == ViolationKind::Crash)
        return sameOrigin(left, right);
    return left.where == right.where && left.place == right.place;
}

} // namespace whittle::engine
