#pragma once

#include "core/random.hpp"
#include "threads/linearize.hpp"

#include <algorithm>

namespace whittle::testing {

/// Calls on a queue, made up with no threads.
struct History {
    struct Operation {
        bool pushes = false;
        /// Pushed, or popped; -1 from an empty queue.
        int value = 0;
    };
    std::vector<engine::TimedCall> calls;
    std::vector<Operation> operations;
};

class QueueModel : public engine::RewindableModel {
public:
    enum class Equality : std::uint8_t { Absent, Present };

    explicit QueueModel(const History& history, Equality equality = Equality::Present)
        : history_(history), equality_(equality)
    {
    }

    Saved save() override { return std::make_shared<std::vector<int>>(items_); }
    void load(const Saved& saved) override { items_ = *static_cast<std::vector<int>*>(saved.get()); }
    bool isAt(const Saved& saved) override
    {
        return compares() && items_ == *static_cast<std::vector<int>*>(saved.get());
    }
    bool compares() const override { return equality_ == Equality::Present; }
    bool acceptsEnd() override { return true; }
    std::string expected(std::size_t) override { return std::to_string(front()); }
    bool apply(std::size_t call) override
    {
        const History::Operation operation = history_.operations[call];
        if (operation.pushes)
            items_.push_back(operation.value);
        else if (operation.value != front())
            return false;
        else if (!items_.empty())
            items_.erase(items_.begin());
        return true;
    }
    int front() const { return items_.empty() ? -1 : items_.front(); }

private:
    const History& history_;
    Equality equality_;
    std::vector<int> items_;
};

/// Each call begins, takes effect and returns at random moments. One result in `wrongOneIn` is then made up.
inline History randomHistory(engine::Random& random, std::size_t threads, std::size_t length, std::uint64_t wrongOneIn)
{
    History history{std::vector<engine::TimedCall>(threads * length),
                    std::vector<History::Operation>(threads * length)};
    QueueModel model(history);
    std::vector<std::size_t> events(threads);
    for (std::uint32_t tick = 1; tick <= 3 * threads * length;) {
        const std::size_t thread = random.below(threads);
        if (events[thread] == 3 * length)
            continue;
        const std::size_t call = thread * length + events[thread] / 3;
        const std::size_t event = events[thread]++ % 3;
        history.calls[call].thread = static_cast<std::uint8_t>(thread + 1);
        if (event == 1) {
            const bool pushes = random.oneIn(2);
            history.operations[call] = {pushes, pushes ? static_cast<int>(random.below(4)) : model.front()};
            model.apply(call);
        } else {
            (event == 0 ? history.calls[call].began : history.calls[call].ended) = tick;
        }
        ++tick;
    }
    for (History::Operation& operation : history.operations)
        if (!operation.pushes && random.oneIn(wrongOneIn))
            operation.value = static_cast<int>(random.below(5)) - 1;
    return history;
}

} // namespace whittle::testing
