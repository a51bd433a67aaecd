// Boost's lock-free queue, which is correct, and so must give no alarm.
#include <whittle/whittle.hpp>

#include <boost/lockfree/queue.hpp>
#include <deque>
#include <optional>

WHITTLE_PLUGIN(suite)
{
    using Model = std::deque<int>;
    using Queue = boost::lockfree::queue<int>;
    auto test = suite.stateful<Model, Queue>("boost::lockfree::queue");
    test.model([] { return Model(); }).sut([] { return Queue(2); });
    test.command("push")
        .forall("value", whittle::gen::integer(0, 99))
        .exec([](int value, Queue& queue) { queue.push(value); })
        .next([](int value, Model& model) { model.push_back(value); });
    test.command("pop")
        .exec([](Queue& queue) {
            int value = 0;
            return queue.pop(value) ? std::optional(value) : std::nullopt;
        })
        .expect([](const Model& model) { return model.empty() ? std::nullopt : std::optional(model.front()); })
        .next([](Model& model) {
            if (!model.empty())
                model.pop_front();
        });
}
