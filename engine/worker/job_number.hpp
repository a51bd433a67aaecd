#pragma once

#include <cstdint>
#include <mutex>
#include <set>

namespace whittle::engine {

/// Holds the lowest number from 1 that no other worker of this process has.
class JobNumber {
public:
    JobNumber()
    {
        const std::scoped_lock lock(taken().mutex);
        while (!taken().numbers.insert(number_).second)
            ++number_;
    }
    JobNumber(const JobNumber&) = delete;
    ~JobNumber()
    {
        const std::scoped_lock lock(taken().mutex);
        taken().numbers.erase(number_);
    }

    std::uint32_t get() const { return number_; }

private:
    struct Taken {
        std::mutex mutex;
        std::set<std::uint32_t> numbers;
    };

    static Taken& taken()
    {
        static Taken numbers;
        return numbers;
    }

    std::uint32_t number_ = 1;
};

} // namespace whittle::engine
