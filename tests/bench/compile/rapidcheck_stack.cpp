// tests/sdk/contract/stack.cpp as a user of RapidCheck would write it.
#include <rapidcheck.h>
#include <rapidcheck/state.h>

#include <string>
#include <vector>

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
    void clear() { items_.erase(items_.begin(), items_.size() > 2 ? items_.begin() + 1 : items_.end()); }
    const Words& items() const { return items_; }

private:
    Words items_;
};

using Command = rc::state::Command<Words, TextStack>;

void checkItems(const Words& model, const TextStack& stack)
{
    RC_ASSERT(model == stack.items());
}

struct Push : Command {
    std::string text = *rc::gen::container<std::string>(
        5, rc::gen::oneOf(rc::gen::inRange<char>('A', 'Z' + 1), rc::gen::inRange<char>('a', 'z' + 1)));

    void apply(Words& model) const override { model.push_back(text); }
    void run(const Words& model, TextStack& stack) const override
    {
        stack.push(text);
        checkItems(nextState(model), stack);
    }
    void show(std::ostream& out) const override { out << "push(" << text << ')'; }
};

struct Pop : Command {
    void checkPreconditions(const Words& model) const override { RC_PRE(!model.empty()); }
    void apply(Words& model) const override { model.pop_back(); }
    void run(const Words& model, TextStack& stack) const override
    {
        RC_ASSERT(stack.pop() == model.back());
        checkItems(nextState(model), stack);
    }
};

struct Clear : Command {
    void apply(Words& model) const override { model.clear(); }
    void run(const Words& model, TextStack& stack) const override
    {
        stack.clear();
        RC_ASSERT(stack.items().empty());
        checkItems(nextState(model), stack);
    }
};

} // namespace

int main()
{
    const bool passed = rc::check([] {
        TextStack stack;
        rc::state::check(Words{}, stack, rc::state::gen::execOneOfWithArgs<Push, Push, Pop, Clear>());
    });
    return passed ? 0 : 1;
}
