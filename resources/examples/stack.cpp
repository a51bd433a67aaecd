// The smallest complete plugin: a model, a system, three commands, one invariant.
// `clear` is wrong above two elements, which shrinks to push("AAAAA") x3, clear().
#include <whittle/whittle.hpp>

#include <string>
#include <vector>

namespace gen = whittle::gen;

namespace {

using Words = std::vector<std::string>;

class TextStack {
public:
    void push(std::string text) { items_.push_back(std::move(text)); }
    std::string pop()
    {
        std::string top = std::move(items_.back());
        items_.pop_back();
        return top;
    }
#ifdef FIXED
    void clear()
    {
        items_.clear();
    }
#else
    void clear()
    {
        items_.erase(items_.begin(), items_.size() > 2 ? items_.begin() + 1 : items_.end());
    }
#endif
    const Words& items() const
    {
        return items_;
    }

private:
    Words items_;
};

} // namespace

WHITTLE_PLUGIN(suite)
{
    suite.stateful<Words, TextStack>("stack")
        .model([] { return Words{}; })
        .sut([] { return TextStack{}; })

        .command("push")
        .weight(2)
        .forall("text", gen::string().alpha().length(5))
        .run([](const std::string& text, auto& model, auto& stack) {
            model.push_back(text);
            stack.push(text);
        })

        .command("pop")
        .pre([](const Words& model) { return !model.empty(); })
        .run([](Words& model, TextStack& stack) {
            const bool same = stack.pop() == model.back();
            model.pop_back();
            return same;
        })
        .post([](const Words&, const TextStack&, bool same) { return same; })

        .command("clear")
        .run([](Words& model, TextStack& stack) {
            model.clear();
            stack.clear();
            return stack.items().size();
        })
        .post([](const Words&, const TextStack&, std::size_t left) { WHITTLE_CHECK(left == 0U); })

        .invariant("same items", [](const Words& model, const TextStack& stack) { return model == stack.items(); });
}
