#include "execute/check_record.hpp"

#include "execute/abi_struct.hpp"

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <sys/single_threaded.h>
#include <thread>

namespace whittle::engine {

namespace {

// This is global because a signal handler has no other way to reach it.
std::array<char, 2048> failedCheckNote{};
std::atomic_flag writingFailedCheckNote;

void storeText(CheckRecord::Text& stored, WhittleText text)
{
    stored.size = static_cast<std::uint32_t>(std::min(text.size, stored.bytes.size()));
    std::copy_n(text.data, stored.size, stored.bytes.data());
}

WhittleText loadText(const CheckRecord::Text& stored)
{
    return {stored.bytes.data(), std::min<std::size_t>(stored.size, stored.bytes.size())};
}

void writeFailedCheckNote(const WhittleFault& fault)
{
    constexpr std::size_t longestPart = 900;
    const auto length = [](WhittleText text) {
        return static_cast<int>(std::min(text.size, std::size_t{longestPart}));
    };
    if (writingFailedCheckNote.test_and_set())
        return;
    std::snprintf(failedCheckNote.data(), failedCheckNote.size(),
                  "Whittle: before that, a check failed at %.*s:%u: %.*s\n", length(fault.place.file),
                  fault.place.file.data, fault.place.line, length(fault.message), fault.message.data);
    writingFailedCheckNote.clear();
}

} // namespace

void CheckRecord::write(const WhittleFault& fault, Position at, Source from) noexcept
{
    if (from == Source::OtherThread)
        failedOnOtherThread = 1;
    if (State empty = State::Empty; !state.compare_exchange_strong(empty, State::Writing)) {
        // The caller's exception may end the process, which must wait until the first check is complete.
        constexpr int mostWaits = 1000;
        for (int waits = 0; state == State::Writing && waits < mostWaits; ++waits)
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
        return;
    }
    const WhittleFault whole = sizedCopy(&fault);
    source = from;
    multithreaded = __libc_single_threaded == 0 ? 1 : 0;
    position = at;
    line = whole.place.line;
    storeText(file, whole.place.file);
    storeText(message, whole.message);
    storeText(expected, whole.expected);
    storeText(actual, whole.actual);
    writeFailedCheckNote(read());
    state = State::Pending;
}

WhittleFault CheckRecord::read() const
{
    return {.size = sizeof(WhittleFault),
            .exception = {},
            .message = loadText(message),
            .expected = loadText(expected),
            .actual = loadText(actual),
            .place = {loadText(file), line}};
}

const char* lastFailedCheckNote()
{
    return failedCheckNote.data();
}

void clearLastFailedCheckNote()
{
    if (writingFailedCheckNote.test_and_set())
        return;
    failedCheckNote[0] = '\0';
    writingFailedCheckNote.clear();
}

} // namespace whittle::engine
