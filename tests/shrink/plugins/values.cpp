// Failures whose simplest form needs several values to change at once.
#include <whittle/whittle.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gen = whittle::gen;

namespace {

using Ints = std::vector<int>;

bool isHigh(int number)
{
    return number >= 900 && number < 950;
}

bool hasNoLowAfterHigh(const Ints& numbers)
{
    return std::none_of(std::ranges::find_if(numbers, isHigh), numbers.end(),
                        [](int number) { return number >= 300 && number < 350; });
}

Ints drawLoop(whittle::Draw draw, int turns)
{
    Ints numbers(static_cast<std::size_t>(turns));
    for (int& number : numbers)
        number = draw(gen::integer(0, 1000));
    return numbers;
}

void addLoops(whittle::Suite& suite)
{
    const auto counted = gen::custom([](whittle::Draw draw) { return drawLoop(draw, draw(gen::integer(1, 100))); });
    suite.property("one").forall("v", counted).holds([](const Ints& numbers) {
        return std::ranges::none_of(numbers, isHigh);
    });
    suite.property("two").forall("v", counted).holds(&hasNoLowAfterHigh);
    const auto wide = gen::custom([](whittle::Draw draw) {
        Ints numbers;
        for (int turns = draw(gen::integer(1, 50)); turns > 0; --turns)
            numbers.push_back(drawLoop(draw, 3)[1]);
        return numbers;
    });
    suite.property("three draws a turn").forall("v", wide).holds(&hasNoLowAfterHigh);
    const auto twice = gen::custom([](whittle::Draw draw) {
        const int turns = draw(gen::integer(1, 50));
        drawLoop(draw, turns);
        return drawLoop(draw, turns);
    });
    suite.property("two loops").forall("v", twice).holds(&hasNoLowAfterHigh);
    const auto sized = gen::integer<std::size_t>(1, 100).flatMap(
        [](std::size_t size) { return gen::vectorOf(gen::integer(0, 1000)).length(size); });
    suite.property("flatMap").forall("v", sized).holds(&hasNoLowAfterHigh);
}

void addPositions(whittle::Suite& suite)
{
    suite.property("index")
        .forall("v", gen::vectorOf(gen::integer(0, 1000)).length(0, 60))
        .forall("i", gen::integer<std::size_t>(0, 59))
        .holds([](const Ints& numbers, std::size_t index) {
            return index < 1 || index >= numbers.size() || !isHigh(numbers[index]);
        });
    auto editor = suite.stateful<std::string>("later step").sut([] { return std::string(); });
    editor.command("load")
        .forall("text", gen::string().lower().length(0, 60))
        .run([](const std::string& text, std::string& held) { held = text; });
    editor.command("cut")
        .forall("from", gen::integer<std::size_t>(0, 60))
        .forall("to", gen::integer<std::size_t>(0, 60))
        .run([](std::size_t from, std::size_t to, std::string& held) {
            WHITTLE_CHECK(!(from < to && to < held.size() && held[from] == 'q' && held[to] == 'x'));
        });
}

struct Total {
    double sum = 0;
};

void addReals(whittle::Suite& suite)
{
    const auto unit = gen::real(0.0, 1.0);
    const auto any = gen::real<double>();
    suite.property("plainly wrong").forall("x", unit).holds([](double x) { return std::abs(3 * x - x) < 1e-12; });
    suite.property("tiny").forall("x", unit).holds([](double x) { return x == 0 || x > 1e-12; });
    suite.property("huge").forall("x", any).holds([](double x) { return std::isfinite(x * x); });
    suite.property("huge float").forall("x", gen::real<float>()).holds([](float x) { return std::isfinite(x * x); });
    suite.property("narrow").forall("x", gen::real(0.0, 100.0)).holds([](double x) { return x <= 41.3 || x >= 41.9; });
    suite.property("associative")
        .forall("a", any)
        .forall("b", any)
        .forall("c", any)
        .holds([](double first, double second, double third) {
            return (first + second) + third == first + (second + third);
        });
    using Reals = std::vector<double>;
    suite.stateful<Reals, Total>("total")
        .model([] { return Reals{}; })
        .sut([] { return Total{}; })
        .command("add")
        .forall("x", gen::real(0.0, 1000.0))
        .run([](double x, Reals& model, Total& total) {
            model.push_back(x);
            total.sum += x;
        })
        .command("undo")
        .pre([](const Reals& model) { return !model.empty(); })
        .run([](Reals& model, Total& total) {
            total.sum -= model.back();
            model.pop_back();
            WHITTLE_CHECK(std::accumulate(model.begin(), model.end(), 0.0) == total.sum);
        });
    suite.stateful<double, Total>("nan cell")
        .model([] { return 0.0; })
        .sut([] { return Total{}; })
        .command("set")
        .forall("x", any.withNaN())
        .exec([](double x, Total& total) { total.sum = x; })
        .next([](double x, double& model) { model = x; })
        .command("get")
        .exec([](Total& total) { return total.sum; })
        .expect([](const double& model) { return model; });
}

} // namespace

WHITTLE_PLUGIN(suite)
{
    addLoops(suite);
    addPositions(suite);
    addReals(suite);
}
