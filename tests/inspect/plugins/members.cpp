// One class with a private member of each kind. Its test fails in its first step.
#include "parts.hpp"

#include <array>
#include <atomic>
#include <bitset>
#include <chrono>
#include <cmath>
#include <cstring>
#include <deque>
#include <forward_list>
#include <functional>
#include <list>
#include <map>
#include <mutex>
#include <queue>
#include <set>
#include <unordered_map>
#include <unordered_set>
#include <variant>
#include <whittle/whittle.hpp>

namespace {

enum class Mode : std::uint8_t { Idle, Busy };

struct Shape {
    virtual ~Shape() = default;
    int id = 1;
};
struct Named {
    virtual ~Named() = default;
    std::string name = "disc";
};
struct Circle : Named, Shape {
    double radius = 0.5;
};

struct Root {
    int shared = 1;
};
struct Left : virtual Root {
    int side = 2;
};
struct Right : virtual Root {
    int side = 3;
};
struct Diamond : Left, Right {};

struct Node {
    int value = 0;
    Node* next = nullptr;
    Node* previous = nullptr;
};

struct Tree {
    int key = 0;
    Tree* parent = nullptr;
    std::unique_ptr<Tree> left{};
    std::unique_ptr<Tree> right{};
};

struct Flags {
    unsigned low : 3 = 5;
    int negative : 4 = -2;
    bool on : 1 = true;
};

struct Numbers : std::vector<int> {
    using vector::vector;
};

int twice(int value)
{
    return 2 * value;
}

class Base {
protected:
    int inherited_ = 7;
};

// NOLINTBEGIN(clang-diagnostic-unused-private-field, cppcoreguidelines-owning-memory): only a debugger reads them
class Everything : Base {
public:
    Everything()
    {
        pool_ = {std::make_unique<Node>(), std::make_unique<Node>()};
        pool_[0]->next = pool_[1].get();
        std::array<Node*, 3> chain{};
        for (std::size_t i = 0; i < chain.size(); ++i)
            chain[i] = new Node{static_cast<int>(i) + 10};
        chain[0]->next = chain[1];
        chain[1]->next = chain[2];
        chain[1]->previous = chain[0];
        chain[2]->previous = chain[1];
        chain[2]->next = chain[0];
        head_ = chain[0];
        tail_ = chain[2];
        tree_->left = std::make_unique<Tree>(Tree{1, tree_.get()});
        ringPush(handle_, 4);
        grown_[0] = 8;
        deque_.push_front(0);
    }
    Everything(const Everything&) = delete;
    ~Everything()
    {
        delete tail_->previous;
        delete tail_;
        delete head_;
        delete[] grown_;
        ringFree(handle_);
    }

private:
    std::mutex mutex_;
    std::allocator<int> allocator_;
    long long big_ = -9'000'000'000;
    unsigned char byte_ = 200;
    char letter_ = 'x';
    float third_ = 0.25F;
    double infinite_ = INFINITY;
    long double precise_ = 1.5L;
    Mode mode_ = Mode::Busy;
    Flags flags_;
    char name_[8] = "short";
    const char* literal_ = "literal";
    std::string text_ = "a text too long to lie inside the string";
    std::string bytes_ = "\xFF";
    std::u16string wide_ = u"é";
    std::string_view view_ = std::string_view(text_).substr(2, 4);
    int grid_[2][2] = {{1, 2}, {3, 4}};
    std::array<int, 2> array_{5, 6};
    std::vector<std::string> vector_{"a", "b"};
    std::vector<bool> bits_{true, false, true};
    std::bitset<8> bitset_{0b101};
    std::deque<int> deque_{1, 2};
    std::list<int> list_{1, 2};
    std::forward_list<int> forward_{3, 4};
    std::set<int> set_{2, 1, 3};
    std::map<std::string, std::vector<int>> map_{{"k", {1}}, {"l", {}}};
    std::multimap<char, double> multimap_{{'a', 1.0}, {'a', 2.0}};
    std::unordered_set<int> hashSet_{9};
    std::unordered_map<int, std::string> hashMap_{{1, "one"}};
    std::queue<int> queue_{std::deque{1, 2}};
    Numbers numbers_{1, 2};
    std::pair<int, std::string> pair_{1, "b"};
    std::tuple<int, std::string, bool> tuple_{1, "b", true};
    std::optional<std::string> full_ = "full";
    std::optional<int> empty_;
    std::variant<int, std::string> variant_ = "second";
    std::atomic<int> atomic_ = 3;
    std::chrono::seconds duration_{60};
    std::function<int(int)> function_ = twice;
    int (*pointerToFunction_)(int) = twice;
    std::list<int>::iterator second_ = std::next(list_.begin());
    std::list<int>::iterator end_ = list_.end();
    std::map<std::string, std::vector<int>>::iterator entry_ = map_.begin();
    std::string* element_ = &vector_[1];
    const int& reference_ = inherited_;
    std::unique_ptr<Shape> shape_ = std::make_unique<Circle>();
    std::unique_ptr<int[]> owned_ = std::make_unique<int[]>(3);
    std::shared_ptr<int> shared_ = std::make_shared<int>(5);
    std::shared_ptr<int> sharedAgain_ = shared_;
    std::weak_ptr<int> weak_ = shared_;
    std::weak_ptr<int> expired_ = std::make_shared<int>(6);
    Diamond diamond_;
    Node* tail_ = nullptr;
    Node* head_ = nullptr;
    std::array<std::unique_ptr<Node>, 2> pool_;
    std::unique_ptr<Tree> tree_ = std::make_unique<Tree>(Tree{2});
    int* grown_ = new int[4];
    Engine pimpl_;
    ring* handle_ = ringNew(3);
    void* untyped_ = this;
    union {
        int whole_ = 1;
        short half_;
    };
};
// NOLINTEND(clang-diagnostic-unused-private-field, cppcoreguidelines-owning-memory)

} // namespace

WHITTLE_PLUGIN(suite)
{
    suite.stateful<int, std::unique_ptr<Everything>>("everything")
        .model([] { return 0; })
        .sut([] { return std::make_unique<Everything>(); })
        .command("fail")
        .run([](int&, std::unique_ptr<Everything>&) { WHITTLE_CHECK(false); });
}
