// The linker's --wrap sends an instrumented module's comparisons of texts here.
#include "hooks/text_hooks.hpp"

using whittle::hooks::bytesAt;
using whittle::hooks::passTexts;

// NOLINTBEGIN(readability-identifier-naming): the linker's names
extern "C" {

int __real_memcmp(const void* left, const void* right, std::size_t size);
int __wrap_memcmp(const void* left, const void* right, std::size_t size)
{
    const int result = __real_memcmp(left, right, size);
    passTexts(WHITTLE_CALLER, bytesAt(left, size), bytesAt(right, size), result == 0);
    return result;
}

int __real_bcmp(const void* left, const void* right, std::size_t size);
int __wrap_bcmp(const void* left, const void* right, std::size_t size)
{
    const int result = __real_bcmp(left, right, size);
    passTexts(WHITTLE_CALLER, bytesAt(left, size), bytesAt(right, size), result == 0);
    return result;
}

int __real_strcmp(const char* left, const char* right);
int __wrap_strcmp(const char* left, const char* right)
{
    const int result = __real_strcmp(left, right);
    passTexts(WHITTLE_CALLER, {.data = left}, {.data = right}, result == 0);
    return result;
}

int __real_strcasecmp(const char* left, const char* right);
int __wrap_strcasecmp(const char* left, const char* right)
{
    const int result = __real_strcasecmp(left, right);
    passTexts(WHITTLE_CALLER, {.data = left}, {.data = right}, result == 0);
    return result;
}

int __real_strncmp(const char* left, const char* right, std::size_t size);
int __wrap_strncmp(const char* left, const char* right, std::size_t size)
{
    const int result = __real_strncmp(left, right, size);
    passTexts(WHITTLE_CALLER, {.data = left, .size = size}, {.data = right, .size = size}, result == 0);
    return result;
}

int __real_strncasecmp(const char* left, const char* right, std::size_t size);
int __wrap_strncasecmp(const char* left, const char* right, std::size_t size)
{
    const int result = __real_strncasecmp(left, right, size);
    passTexts(WHITTLE_CALLER, {.data = left, .size = size}, {.data = right, .size = size}, result == 0);
    return result;
}

char* __real_strstr(const char* text, const char* part);
char* __wrap_strstr(const char* text, const char* part)
{
    char* result = __real_strstr(text, part);
    passTexts(WHITTLE_CALLER, {.data = part}, {.data = text}, result != nullptr);
    return result;
}

void* __real_memmem(const void* text, std::size_t size, const void* part, std::size_t partSize);
void* __wrap_memmem(const void* text, std::size_t size, const void* part, std::size_t partSize)
{
    void* result = __real_memmem(text, size, part, partSize);
    passTexts(WHITTLE_CALLER, bytesAt(part, partSize), bytesAt(text, size), result != nullptr);
    return result;
}

} // extern "C"
// NOLINTEND(readability-identifier-naming)
