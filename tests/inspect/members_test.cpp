// What debug information shows of each kind of member, whichever compiler wrote it.
#include "cli/shell.hpp"
#include "inspect/states.hpp"
#include "support/text.hpp"

#include <QTest>

using namespace whittle::testing;

namespace {

const std::string pluginFlags = R"( -std=c++20 -shared -fPIC -I "$SOURCE/engine/include" -o plugin.so )";
const std::string sources = R"("$SOURCE/tests/inspect/plugins/")";

} // namespace

class MembersTest : public QObject {
    Q_OBJECT

    std::optional<Shell> shell;
    Outcome last;

    QStringList lastSut() const
    {
        return fieldLines(shell->report("report.json").tests.at(0).failures.at(0).shrunk.frames.back().sut);
    }

private slots:
    void init() { shell.emplace(); }

    void eachKindOfMemberShows_data()
    {
        QTest::addColumn<QString>("compiler");
        for (const char* compiler : {"g++ -g -O0", "g++ -g -O2", "clang++ -g -O0", "clang++ -g -O2"})
            QTest::newRow(compiler) << compiler;
    }

    void eachKindOfMemberShows()
    {
        QFETCH(QString, compiler);
        // The path of the C library is one that gdb's command line would split.
        RUN(0, "mkdir 'a lib' && gcc -g -O2 -shared -fPIC -o 'a lib/ring.so' " + sources + "ring.c");
        RUN(0, compiler.toStdString() + pluginFlags + sources + "members.cpp " + sources +
                   R"(parts.cpp "$PWD/a lib/ring.so")");
        RUN(1, "whittle run plugin.so --report report.json");
        const QStringList expected{
            "inherited_: 7",
            "big_: -9000000000",
            "byte_: 200",
            R"(letter_: "x")",
            "third_: 0.25",
            "infinite_: inf",
            "precise_: 1.5",
            "mode_: Busy",
            "flags_: {low: 5, negative: -2, on: true}",
            R"(name_: "short")",
            R"(literal_: "literal")",
            R"(text_: "a text too long to lie inside the string")",
            R"(bytes_: "\xFF")",
            R"(wide_: "é")",
            R"(view_: "text")",
            "grid_: [[1, 2], [3, 4]]",
            "array_: [5, 6]",
            R"(vector_: ["a", "b"])",
            "bits_: [true, false, true]",
            "bitset_: {0, 2}",
            "deque_: [0, 1, 2]",
            "list_: [1, 2]",
            "forward_: [3, 4]",
            "set_: {1, 2, 3}",
            R"(map_: {"k": [1], "l": []})",
            R"(multimap_: {"a": 1.0, "a": 2.0})",
            "hashSet_: {9}",
            R"(hashMap_: {1: "one"})",
            "queue_: [1, 2]",
            "numbers_: [1, 2]",
            R"(pair_: (1, "b"))",
            R"(tuple_: (1, "b", true))",
            R"(full_: "full")",
            "empty_: null",
            R"(variant_: "second")",
            "atomic_: 3",
            "duration_: 60",
            "function_: <function>",
            "pointerToFunction_: twice",
            "second_: -> list_[1]",
            "end_: end",
            R"(entry_: -> map_["k"])",
            "element_: -> vector_[1]",
            "reference_: -> inherited_",
            R"(shape_: {name: "disc", id: 1, radius: 0.5})",
            "owned_: [0, 0, 0]",
            "shared_: 5",
            "sharedAgain_: -> shared_",
            "weak_: -> shared_",
            "expired_: expired",
            "diamond_: {shared: 1, side: 2, Right::side: 3}",
            "tail_: -> head_[2]",
            "head_: [{value: 10}, {value: 11}, {value: 12, next: -> head_[0]}]",
            "pool_: [{value: 0, next: -> pool_[1], previous: null}, {value: 0, next: null, previous: null}]",
            "tree_: {key: 2, parent: null, left: {key: 1, parent: -> tree_, left: null, right: null}, right: null}",
            "grown_: [8, <3 uninitialised>]",
            R"(pimpl_: {impl_: {name: "V8", revolutions: 900}})",
            R"(handle_: {values: [4, <2 uninitialised>], capacity: 3, count: 1, label: {length: 4, text: "ring"}})",
            "untyped_: -> the whole state",
            "whole_: 1",
            "half_: 1"};
        QCOMPARE(lastSut(), expected);
    }

    void librariesShowAndOnlyTheUsersOwnInitFileIsRead()
    {
        const std::string printer = R"(python
class MoneyPrinter:
    def __init__(self, value): self.value = value
    def to_string(self): return "EUR %.2f" % (int(self.value["cents_"]) / 100)
gdb.pretty_printers.append(lambda value: MoneyPrinter(value) if str(value.type).endswith("Money") else None)
end
set auto-load safe-path /
)";
        RUN(0, "mkdir home && g++ -g" + pluginFlags + sources + "libraries.cpp $QT -lsqlite3");
        shell->write("home/.gdbinit", printer);
        shell->write(".gdbinit", "shell touch was-read\n");
        RUN(1, R"(HOME="$PWD/home" whittle run plugin.so --report report.json)");
        const QStringList expected{
            R"(text_: "Grüße")",
            R"(bytes_: "abc")",
            "list_: [1, 2]",
            R"(queue_: ["first"])",
            R"(map_: {"a": 1, "b": 2})",
            "emptyMap_: {}",
            R"(hash_: {1: "one"})",
            "set_: {4}",
            "heap_: {q_: [5, 1]}",
            ("ring_: {m_buff: [3, <2 uninitialised>], m_end: end, m_first: -> ring_.m_buff[0], "
             "m_last: <uninitialised>, m_size: 1}"),
            "database_: <sqlite3: build its code with -g, or install its library's debug symbols>",
            "money_: EUR 2.50"};
        QCOMPARE(lastSut().first(expected.size()), expected);
        // The nodes of this heap are linked through a base.
        const std::string heap = lastSut().last().toStdString();
        for (const char* value : {"value: 7", "value: 8", "value: 9"})
            VERIFY_HAS(heap, value);
        QVERIFY2(!has(heap, "bad pointer"), heap.c_str());
        QVERIFY(!std::filesystem::exists(*shell / "was-read"));
    }

    void aPluginWithoutDebugInformationSaysSo()
    {
        RUN(0, "g++" + pluginFlags + R"("$SOURCE/tests/sdk/contract/private-state.cpp")");
        RUN(1, "whittle run plugin.so --seed 1");
        VERIFY_HAS(last.output, "  Model: {capacity: 3, items: [{key: ");
        VERIFY_HAS(last.output, "  SUT:   <Lru: build with -g to see its members>\n");
    }

    void aProgramThatChecksItselfShowsItsMembers()
    {
        shell->write("main.cpp", R"(#include <iostream>
#include <whittle/check.hpp>
class Bag {
public:
    Bag() : items_(new int[8]()) {}
    int add() { items_[size_] = 5; return ++size_; }
private:
    std::unique_ptr<int[]> items_;
    int capacity_ = 8;
    int size_ = 0;
};
int main(int count, char**)
{
    auto test = whittle::stateful<int, Bag>("bag");
    test.model([] { return 0; }).sut([] { return Bag(); });
    test.command("add").run([](int&, Bag& bag) { WHITTLE_CHECK(bag.add() < 2); });
    std::cout << test.check({.debugInfo = count == 1}).finalSut;
})");
        RUN(0, "compileWithEngine -g -no-pie main.cpp && ./a.out");
        QCOMPARE(last.output, "{items_: [5, 5, 0, 0, 0, 0, 0, 0], capacity_: 8, size_: 2}");
        RUN(0, "./a.out off");
        QCOMPARE(last.output, "<Bag: debug information was not read>");
    }
};

QTEST_GUILESS_MAIN(MembersTest)
#include "members_test.moc"
