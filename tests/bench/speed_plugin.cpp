#include <deque>
#include <vector>
#include <whittle/whittle.hpp>

namespace gen = whittle::gen;

namespace {

using Queue = std::deque<int>;

template <class Model>
auto addQueue(whittle::Suite& suite, const char* name)
{
    auto test = suite.stateful<Model, Queue>(name);
    test.model([] { return Model{}; }).sut([] { return Queue{}; });
    test.command("push").forall("value", gen::integer<int>()).run([](int value, Model& model, Queue& queue) {
        model.push_back(value);
        queue.push_back(value);
        WHITTLE_CHECK(queue.size() == model.size());
    });
    test.command("pop").pre([](const Model& model) { return !model.empty(); }).run([](Model& model, Queue& queue) {
        WHITTLE_CHECK(queue.front() == model.front());
        queue.pop_front();
        model.erase(model.begin());
    });
    test.command("size").run([](Model& model, Queue& queue) { WHITTLE_CHECK(queue.size() == model.size()); });
    return test;
}

} // namespace

WHITTLE_PLUGIN(suite)
{
    addQueue<std::vector<int>>(suite, "queue");
    // A vector's own cost grows with its length.
    addQueue<Queue>(suite, "constant");
    addQueue<Queue>(suite, "thousand").invariant("below 1,000", [](const Queue&, const Queue& queue) {
        return queue.size() < 1000;
    });
}
