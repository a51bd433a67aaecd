#pragma once

#include <algorithm>
#include <cstdio>
#include <set>
#include <string>
#include <vector>

namespace bench {

template <class Number>
Number median(std::vector<Number> numbers)
{
    std::ranges::sort(numbers);
    return numbers.empty() ? Number{} : numbers[numbers.size() / 2];
}

/// How one tester did on one machine, over the seeds.
struct Score {
    std::size_t shortest = 0;
    std::set<std::string> forms;
    /// One for each seed that found the bug.
    std::vector<std::uint64_t> steps;

    void add(const std::string& form, bool isShortest, std::uint64_t stepsShrinking)
    {
        forms.insert(form);
        shortest += isShortest ? 1 : 0;
        steps.push_back(stepsShrinking);
    }
    /// A line for tables.py.
    void print(const char* table, const char* tester, const std::string& machine) const
    {
        std::printf("%s\t%s\t%s\t%zu\t%zu\t%zu\t%lu\n", table, tester, machine.c_str(), steps.size(), shortest,
                    forms.size(), median(steps));
    }
};

} // namespace bench
