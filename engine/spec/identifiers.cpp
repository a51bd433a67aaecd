#include "spec/identifiers.hpp"

namespace whittle::engine::spec {

namespace {

bool isLower(char c)
{
    return c >= 'a' && c <= 'z';
}

bool isUpper(char c)
{
    return c >= 'A' && c <= 'Z';
}

bool isSeparator(char c)
{
    return static_cast<unsigned char>(c) < 0x80 && !isLower(c) && !isUpper(c) && (c < '0' || c > '9');
}

} // namespace

std::string snakeCase(std::string_view name)
{
    std::string out;
    char previous = '_';
    for (const char c : name) {
        if (!isSeparator(c)) {
            if (!out.empty() && (isSeparator(previous) || (isUpper(c) && isLower(previous))))
                out += '_';
            out += isUpper(c) ? static_cast<char>(c - 'A' + 'a') : c;
        }
        previous = c;
    }
    return out;
}

std::string pascalCase(std::string_view name)
{
    std::string out;
    bool startsWord = true;
    for (const char c : name) {
        if (!isSeparator(c))
            out += startsWord && isLower(c) ? static_cast<char>(c - 'a' + 'A') : c;
        startsWord = isSeparator(c);
    }
    return out;
}

std::string normalizedName(std::string_view name)
{
    std::string out = snakeCase(name);
    std::erase(out, '_');
    return out;
}

} // namespace whittle::engine::spec
