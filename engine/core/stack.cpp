#include "core/stack.hpp"

#include "core/display/wording.hpp"

#include <algorithm>
#include <array>

namespace whittle::engine {

namespace {

bool isSdkHeader(std::string_view file)
{
    return file.find("include/whittle/") != std::string_view::npos;
}

bool isStandardHeader(std::string_view file)
{
    return file.find("/include/c++/") != std::string_view::npos || file.find("/bits/") != std::string_view::npos;
}

bool isSdk(const StackFrame& frame)
{
    // The engine's frames are in a stack only if it is linked into the same program as the tests.
    if (frame.function.starts_with("whittle::engine::"))
        return true;
    for (const std::string_view hook : {"whittle::hooks::", "__wrap_", "__tsan_"})
        if (frame.place.file.empty() && frame.function.find(hook) != std::string::npos)
            return true;
    if (!frame.place.file.empty())
        return isSdkHeader(frame.place.file);
    return frame.function.starts_with("whittle::detail::Instance") ||
           frame.function.starts_with("whittle::detail::thunk");
}

/// Templates of the standard library are compiled into the user's own libraries.
bool isStandardLibrary(const StackFrame& frame)
{
    if (!frame.place.file.empty())
        return isStandardHeader(frame.place.file);
    // A user's lambda is often inlined into the template that calls it, as in std::thread and std::function.
    if (frame.function.find("{lambda") != std::string::npos || frame.function.find("::$_") != std::string::npos)
        return false;
    // A function template's name starts with its return type.
    const std::string brief = withoutTemplateArguments(frame.function);
    std::string_view name = std::string_view(brief).substr(0, brief.find('('));
    name = name.substr(0, name.find("::operator"));
    name.remove_prefix(name.rfind(' ') + 1);
    return name.starts_with("std::") || name.starts_with("__gnu_cxx::");
}

} // namespace

bool isSanitizerRuntime(std::string_view library)
{
    constexpr std::array<std::string_view, 6> starts{"libasan.so", "libtsan.so",   "libubsan.so",
                                                     "liblsan.so", "libhwasan.so", "libclang_rt."};
    const std::string_view name = library.substr(library.rfind('/') + 1);
    return std::ranges::any_of(starts, [name](std::string_view start) { return name.starts_with(start); });
}

bool isRuntime(std::string_view library)
{
    const std::string_view name = library.substr(library.rfind('/') + 1);
    return name.starts_with("libc.") || name.starts_with("libstdc++.") || name.starts_with("libgcc_s.") ||
           isSanitizerRuntime(name);
}

bool isSupportHeader(std::string_view file)
{
    return isSdkHeader(file) || isStandardHeader(file);
}

bool isUsersSource(std::string_view file)
{
    constexpr std::array<std::string_view, 6> folders{"/include/gtest/", "/include/gmock/", "/include/catch2/",
                                                      "/QtTest/",        "/lib/gcc/",       "/lib/clang/"};
    return !isSupportHeader(file) &&
           std::ranges::none_of(folders, [file](std::string_view folder) { return file.find(folder) != file.npos; });
}

bool isUsersFrame(const StackFrame& frame)
{
    return !isRuntime(frame.module) && !isSdk(frame) && !isStandardLibrary(frame);
}

std::vector<StackPart> foldStack(const std::vector<StackFrame>& stack)
{
    const bool folds = std::ranges::any_of(stack, isUsersFrame);
    std::vector<StackPart> parts;
    for (std::size_t i = 0; i < stack.size(); ++i) {
        const bool folded = folds && !isUsersFrame(stack[i]);
        if (folded && !parts.empty() && parts.back().folded)
            ++parts.back().count;
        else
            parts.push_back({.first = i, .count = 1, .folded = folded});
    }
    return parts;
}

} // namespace whittle::engine
