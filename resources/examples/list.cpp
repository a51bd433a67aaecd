// No model, and a generated start: the invariant alone says what is right. `remove` takes out every copy of a number
// and subtracts only one, which shrinks to the start [1, 1] and remove(1).
#include <whittle/whittle.hpp>

#include <numeric>
#include <vector>

namespace gen = whittle::gen;

namespace {

using Numbers = std::vector<int>;

/// Keeps its sum up to date.
class SummedList {
public:
    explicit SummedList(const Numbers& numbers)
    {
        for (const int number : numbers)
            append(number);
    }
    void append(int number)
    {
        numbers_.push_back(number);
        sum_ += number;
    }
    void remove(int number)
    {
        const auto copies = static_cast<int>(std::erase(numbers_, number));
#ifdef FIXED
        sum_ -= copies * number;
#else
        sum_ -= copies > 0 ? number : 0;
#endif
    }
    const Numbers& numbers() const
    {
        return numbers_;
    }
    int sum() const
    {
        return sum_;
    }

private:
    Numbers numbers_;
    int sum_ = 0;
};

} // namespace

WHITTLE_PLUGIN(suite)
{
    const auto anyNumber = gen::integer(-1000, 1000);

    suite.stateful<SummedList>("list")
        .given("numbers", gen::vectorOf(anyNumber))
        .sut([](const Numbers& numbers) { return SummedList(numbers); })

        .command("append")
        .forall("number", anyNumber)
        .run([](int number, SummedList& list) { list.append(number); })
        .post([](int number, const SummedList& list) { return list.numbers().back() == number; })

        .command("remove")
        .forall("number", [](const SummedList& list) { return gen::elementOf(list.numbers()); })
        .run([](int number, SummedList& list) { list.remove(number); })

        .invariant("the sum is up to date", [](const SummedList& list) {
            WHITTLE_CHECK(list.sum() == std::accumulate(list.numbers().begin(), list.numbers().end(), 0));
        });
}
