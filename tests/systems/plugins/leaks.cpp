// A list that leaks a node when its last of several is removed. It is built with AddressSanitizer.
#include <whittle/whittle.hpp>

namespace {

struct Node {
    Node* next;
};

class List {
public:
    List() = default;
    List(const List&) = delete;
    ~List()
    {
        while (head_)
            delete std::exchange(head_, head_->next);
    }

    void push() { head_ = new Node{head_}; }
    void truncate()
    {
        if (head_ && head_->next && !head_->next->next)
            head_->next = nullptr;
    }

private:
    Node* head_ = nullptr;
};

/// This leaks while the tests load, which must fail no run.
const bool leakedAtStart = new Node{} != nullptr;

} // namespace

WHITTLE_TESTS(suite)
{
    const auto define = [&](const char* name) {
        auto test = suite.stateful<List>(name);
        test.sut([] { return List(); }).command("push").run([](List& list) { list.push(); });
        return test;
    };
    const auto truncate = [](List& list) { list.truncate(); };
    define("leaks").checkLeaks().command("truncate").run(truncate);
    define("unasked").command("truncate").run(truncate);
    define("tidy").checkLeaks();
}
