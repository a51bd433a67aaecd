#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <string>

namespace bench {

/// Reads values from a fuzzer's input. A number keeps its bytes as they are, so that the fuzzer can find it there.
class FuzzInput {
public:
    FuzzInput(const std::uint8_t* data, std::size_t size) : next_(data), end_(data + size) {}

    bool empty() const { return next_ == end_; }

    template <class Number>
    Number take()
    {
        Number number = 0;
        if (left() < sizeof number) {
            next_ = end_;
            return number;
        }
        std::memcpy(&number, next_, sizeof number);
        next_ += sizeof number;
        return number;
    }

    unsigned below(unsigned count) { return take<std::uint8_t>() % count; }

    std::string text()
    {
        const std::size_t wanted = below(16);
        std::string text(next_, next_ + std::min(wanted, left()));
        next_ += text.size();
        return text;
    }

private:
    std::size_t left() const { return static_cast<std::size_t>(end_ - next_); }

    const std::uint8_t* next_;
    const std::uint8_t* end_;
};

} // namespace bench
