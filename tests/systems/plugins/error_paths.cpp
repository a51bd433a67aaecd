// Small systems with one command each, which answer a fault in some right or wrong way.
#include <whittle/whittle.hpp>

#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <functional>
#include <list>
#include <memory>
#include <unistd.h>

namespace {

using whittle::Guarantee;

/// The two lists should always be equally long.
struct Lists {
    std::list<int> first;
    std::list<int> second;
};

using Add = std::function<void(Lists&)>;

auto addSystem(whittle::Suite& suite, const char* name, const Add& add)
{
    auto test = suite.stateful<std::size_t, Lists>(name).maxCommands(6);
    test.model([] { return std::size_t{0}; }).sut([] { return Lists(); });
    test.invariant("counted", [](const std::size_t& model, const Lists& lists) { return lists.first.size() == model; });
    return test.command("add").exec([add](Lists& lists) { add(lists); }).next([](std::size_t& model) { ++model; });
}

void addToBoth(Lists& lists)
{
    lists.first.push_back(1);
    lists.second.push_back(1);
}

void addAllocating(whittle::Suite& suite)
{
    addSystem(suite, "strong", [](Lists& lists) {
        whittle::label("a label that is too long to be stored in place");
        lists.second.push_back(1);
        lists.first.push_back(1);
    });
    addSystem(suite, "half done", addToBoth);
    addSystem(suite, "before or after", addToBoth).guarantee(Guarantee::BeforeOrAfter);
    addSystem(suite, "only invariants", addToBoth).guarantee(Guarantee::Invariants);
    addSystem(suite, "opted out", addToBoth).faults(whittle::Faults::None);
    addSystem(suite, "neither", [](Lists& lists) {
        lists.first.resize(lists.first.size() + 2);
        lists.second.push_back(1);
        lists.first.pop_back();
    }).guarantee(Guarantee::BeforeOrAfter);
    addSystem(suite, "needs no fault", [](Lists& lists) { lists.first.resize(1); });
    addSystem(suite, "first use", [](Lists& lists) {
        static const std::list<int> table(5);
        addToBoth(lists);
    });
    addSystem(suite, "gives up", [](Lists& lists) {
        void* block = std::malloc(8);
        if (!block)
            std::abort();
        std::free(block);
        lists.first.push_back(1);
    });
    addSystem(suite, "crashes", [](Lists& lists) {
        auto* number = static_cast<int*>(std::calloc(1, sizeof(int)));
        *number = 1;
        std::free(number);
        lists.first.push_back(1);
    });
    addSystem(suite, "leaks", [](Lists& lists) {
        const int* numbers = new int[4]{};
        lists.first.push_back(numbers[0]);
        delete[] numbers;
    }).checkLeaks();
}

/// `save` returns whether it believes that the text is in the file.
void addSaving(whittle::Suite& suite, const char* name,
               const std::function<bool(const char*, const std::string&)>& save)
{
    addSystem(suite, name, [save](Lists& lists) {
        const std::string text(10'000, 'a');
        const std::filesystem::path file = whittle::scratch() / std::to_string(lists.first.size());
        if (!save(file.c_str(), text))
            throw std::runtime_error("not saved");
        WHITTLE_CHECK(std::filesystem::file_size(file) == text.size());
        lists.first.push_back(1);
    });
}

void addFiles(whittle::Suite& suite)
{
    for (const bool checksClose : {true, false}) {
        addSaving(suite, checksClose ? "stdio" : "stdio, unchecked close",
                  [=](const char* path, const std::string& text) {
                      FILE* file = std::fopen(path, "w");
                      if (!file)
                          return false;
                      const bool written = std::fwrite(text.data(), 1, text.size(), file) == text.size();
                      return (std::fclose(file) == 0 || !checksClose) && written;
                  });
        addSaving(suite, checksClose ? "stream" : "stream, unchecked", [=](const char* path, const std::string& text) {
            std::ofstream file(path);
            const bool opened = file.is_open();
            file << text;
            file.close();
            return opened && (file.good() || !checksClose);
        });
    }
    addSystem(suite, "standard output", [](Lists& lists) {
        WHITTLE_CHECK(write(STDOUT_FILENO, "..", 2) == 2);
        lists.first.push_back(1);
    });
}

} // namespace

WHITTLE_PLUGIN(suite)
{
    addAllocating(suite);
    addFiles(suite);
    suite.stateful<Lists>("one phase").sut([] { return Lists(); }).command("add").run(addToBoth);
}
