#include "peers.hpp"

#include "core/random.hpp"

#include <deque>
#include <rapidcheck.h>
#include <rapidcheck/detail/TestListenerAdapter.h>
#include <rapidcheck/state.h>

namespace bench {
namespace {

using Model = std::vector<int>;

struct Counted {
    std::deque<int> queue;
    std::uint64_t& commands;
};

struct Push : rc::state::Command<Model, Counted> {
    int value = *rc::gen::arbitrary<int>();
    void apply(Model& model) const override { model.push_back(value); }
    void run(const Model& model, Counted& sut) const override
    {
        ++sut.commands;
        sut.queue.push_back(value);
        RC_ASSERT(sut.queue.size() == model.size() + 1);
    }
};

struct Pop : rc::state::Command<Model, Counted> {
    void checkPreconditions(const Model& model) const override { RC_PRE(!model.empty()); }
    void apply(Model& model) const override { model.erase(model.begin()); }
    void run(const Model& model, Counted& sut) const override
    {
        ++sut.commands;
        RC_ASSERT(sut.queue.front() == model.front());
        sut.queue.pop_front();
    }
};

struct Size : rc::state::Command<Model, Counted> {
    void run(const Model& model, Counted& sut) const override
    {
        ++sut.commands;
        RC_ASSERT(sut.queue.size() == model.size());
    }
};

} // namespace

std::uint64_t queueInBareLoop(int runs)
{
    whittle::engine::Random random(1);
    std::uint64_t commands = 0;
    for (int run = 0; run < runs; ++run) {
        Model model;
        std::deque<int> queue;
        for (std::uint64_t left = random.oneIn(2) ? 100 : random.upTo(100); left > 0;) {
            const std::uint64_t command = random.below(3);
            if (command == 1 && model.empty())
                continue;
            if (command == 0) {
                queue.push_back(model.emplace_back(static_cast<int>(random.next())));
            } else if (command == 1) {
                if (queue.front() != model.front())
                    std::abort();
                queue.pop_front();
                model.erase(model.begin());
            }
            if (command != 1 && queue.size() != model.size())
                std::abort();
            --left;
            ++commands;
        }
    }
    return commands;
}

std::uint64_t queueInRapidCheck(int runs)
{
    std::uint64_t commands = 0;
    rc::detail::TestParams params;
    params.maxSuccess = runs;
    rc::detail::TestListenerAdapter silent;
    rc::detail::checkTestable(
        [&] {
            Counted sut{{}, commands};
            rc::state::check(Model{}, sut, rc::state::gen::execOneOfWithArgs<Push, Pop, Size>());
        },
        rc::detail::TestMetadata{}, params, silent);
    return commands;
}

} // namespace bench
