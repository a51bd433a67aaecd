// Says in one sentence which compiler option is wrong. Each SDK header that includes no other includes this one.
// After an #error the compiler would go on to hundreds of further errors, but a missing file stops it at once.
#pragma once

#if __cplusplus < 202002L
#include "Whittle: these headers need C++20, so compile with -std=c++20 or later"
#elif !defined(__cpp_exceptions)
#include "Whittle: these headers need exceptions, so compile without -fno-exceptions"
#endif
