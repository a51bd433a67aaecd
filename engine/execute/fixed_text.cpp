#include "execute/fixed_text.hpp"

#include "core/display/text.hpp"

#include <algorithm>
#include <link.h>
#include <span>

namespace whittle::engine {

namespace {

using Segments = std::vector<std::string_view>;

struct SegmentSearch {
    std::uintptr_t code;
    const std::vector<StackFrame>& stack;
    Segments constants;
};

int collectConstants(dl_phdr_info* library, std::size_t, void* data)
{
    SegmentSearch& search = *static_cast<SegmentSearch*>(data);
    const std::span headers(library->dlpi_phdr, library->dlpi_phnum);
    const bool holdsCode = std::ranges::any_of(headers, [&](const auto& header) {
        return header.p_type == PT_LOAD && search.code - (library->dlpi_addr + header.p_vaddr) < header.p_memsz;
    });
    if (!holdsCode && (search.stack.empty() || search.stack.front().module != library->dlpi_name))
        return 0;
    for (const auto& header : headers) {
        if (header.p_type != PT_LOAD || header.p_flags != PF_R)
            continue;
        // NOLINTNEXTLINE(performance-no-int-to-ptr): the loader gives addresses as integers
        search.constants.emplace_back(reinterpret_cast<const char*>(library->dlpi_addr + header.p_vaddr),
                                      header.p_filesz);
    }
    return 0;
}

/// It reads the padding between constants too, so it calls nothing that AddressSanitizer would check.
[[gnu::no_sanitize_address]] bool segmentHas(const char* segment, std::size_t size, const char* text,
                                             std::size_t length)
{
    for (std::size_t start = 0; start + length <= size; ++start) {
        std::size_t matched = 0;
        while (matched < length && segment[start + matched] == text[matched])
            ++matched;
        if (matched == length)
            return true;
    }
    return false;
}

bool isConstant(const Segments& constants, std::string_view text)
{
    return std::ranges::any_of(constants, [text](std::string_view segment) {
        return segmentHas(segment.data(), segment.size(), text.data(), text.size());
    });
}

bool isAsciiLetter(char character)
{
    return (character >= 'a' && character <= 'z') || (character >= 'A' && character <= 'Z');
}

/// Returns the runs of letters that stand outside double quotes.
std::vector<std::string> unquotedWords(std::string_view message)
{
    std::vector<std::string> words(1);
    bool quoted = false;
    for (const char character : message) {
        quoted = quoted != (character == '"');
        if (isAsciiLetter(character) && !quoted)
            words.back() += character;
        else if (!words.back().empty())
            words.emplace_back();
    }
    std::erase(words, "");
    return words;
}

} // namespace

void findFixedText(Origin& origin, std::string_view message, const void* code, const std::vector<StackFrame>& stack)
{
    // Shorter text is among the constants by chance.
    constexpr std::size_t shortest = 4;
    constexpr std::size_t mostWords = 8;
    // Shrinking meets one message thousands of times, with only its numbers changing.
    thread_local struct {
        const void* code = nullptr;
        std::vector<std::string> words;
        std::string fixedText;
        bool literalMessage = false;
    } last;

    std::vector<std::string> words = unquotedWords(message);
    if (last.code != code || last.words != words) {
        last = {.code = code, .words = words, .fixedText = {}};
        SegmentSearch search{.code = reinterpret_cast<std::uintptr_t>(code), .stack = stack, .constants = {}};
        dl_iterate_phdr(&collectConstants, &search);
        last.literalMessage = message.size() >= shortest && isConstant(search.constants, std::string(message) + '\0');
        if (!last.literalMessage) {
            std::erase_if(words, [](const std::string& word) { return word.size() < shortest; });
            words.resize(std::min(words.size(), mostWords));
            std::erase_if(words, [&](const std::string& word) { return !isConstant(search.constants, word); });
        }
        last.fixedText = joined(words, " ");
    }
    origin.fixedText = last.fixedText;
    origin.literalMessage = last.literalMessage;
}

} // namespace whittle::engine
