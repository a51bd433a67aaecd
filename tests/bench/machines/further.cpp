#include <set>
#include <whittle/whittle.hpp>

namespace gen = whittle::gen;

namespace {

template <class T>
struct Pair {
    T model{};
    T sut{};
};

/// A string used again, in other commands and within one: renaming a file to its own name deletes it.
void addRename(whittle::Suite& suite)
{
    using Files = Pair<std::set<std::string>>;
    const auto name = gen::string().alpha().length(1, 12);
    auto test = suite.stateful<Files>("rename").sut([] { return Files{}; });
    test.command("create").forall("name", name).run([](const std::string& file, Files& files) {
        files.model.insert(file);
        files.sut.insert(file);
    });
    test.command("rename")
        .forall("from", name)
        .forall("to", name)
        .run([](const std::string& from, const std::string& to, Files& files) {
            if (files.model.erase(from) == 0)
                return;
            files.model.insert(to);
            files.sut.insert(to);
            files.sut.erase(from);
        });
    test.command("exists").forall("name", name).run([](const std::string& file, Files& files) {
        WHITTLE_CHECK(files.model.contains(file) == files.sut.contains(file));
    });
}

/// Neighbouring values: a number that joins two runs loses the one above it.
template <int Gap>
void addRuns(whittle::Suite& suite, const char* name)
{
    using Numbers = Pair<std::set<int>>;
    const auto number = gen::integer<int>(1000, 1'000'000'000);
    auto test = suite.stateful<Numbers>(name).sut([] { return Numbers{}; });
    test.command("add").forall("number", number).run([](int added, Numbers& numbers) {
        numbers.model.insert(added);
        if (numbers.sut.insert(added).second && numbers.sut.contains(added - Gap))
            numbers.sut.erase(added + Gap);
    });
    test.command("remove").forall("number", number).run([](int removed, Numbers& numbers) {
        numbers.model.erase(removed);
        numbers.sut.erase(removed);
    });
    test.command("contains").forall("number", number).run([](int wanted, Numbers& numbers) {
        WHITTLE_CHECK(numbers.model.contains(wanted) == numbers.sut.contains(wanted));
    });
}

/// A long fill and then a long drain: storage that grew past 24 breaks when it falls to 7 again.
void addDrain(whittle::Suite& suite)
{
    struct Vector {
        int size = 0;
        bool grown = false;
    };
    auto test = suite.stateful<Vector>("drain").sut([] { return Vector{}; });
    test.command("push").run([](Vector& vector) { vector.grown |= ++vector.size > 24; });
    test.command("pop").pre([](const Vector& vector) { return vector.size > 0; }).run([](Vector& vector) {
        --vector.size;
        WHITTLE_CHECK(!vector.grown || vector.size > 7);
    });
    test.command("peek").run([](Vector&) {});
}

/// An exact boundary: a write of exactly one page bypasses the buffer, and drops what is in it.
template <int Size>
void addPage(whittle::Suite& suite, const char* name)
{
    struct Writer {
        long written = 0;
        long buffered = 0;
        long stored = 0;
    };
    auto test = suite.stateful<Writer>(name).sut([] { return Writer{}; });
    test.command("write").forall("bytes", gen::integer<int>(0, 1'000'000)).run([](int bytes, Writer& writer) {
        writer.written += bytes;
        writer.buffered = bytes == Size ? bytes : writer.buffered + bytes;
    });
    test.command("flush").run([](Writer& writer) { writer.stored += std::exchange(writer.buffered, 0); });
    test.command("size").run([](Writer& writer) { WHITTLE_CHECK(writer.stored + writer.buffered == writer.written); });
}

/// A long protocol with no preconditions to guide the search: a message survives the abort of its transaction.
/// A command out of turn is ignored.
void addSession(whittle::Suite& suite)
{
    struct Session {
        int stage = 0;
        int sent = 0;
        int queued = 0;
    };
    constexpr int ready = 4;
    auto test = suite.stateful<Session>("session").sut([] { return Session{}; });
    for (int stage = 0; const char* name : {"connect", "hello", "login", "select", "begin"})
        test.command(name).run([from = stage++](Session& session) { session.stage += session.stage == from ? 1 : 0; });
    test.command("send").run([](Session& session) {
        if (session.stage > ready)
            session = {session.stage, session.sent + 1, session.queued + 1};
    });
    test.command("abort").run([](Session& session) { session = {std::min(session.stage, +ready), 0, session.queued}; });
    test.command("commit").run([](Session& session) {
        if (session.stage <= ready)
            return;
        WHITTLE_CHECK(session.queued == session.sent);
        session = {ready, 0, 0};
    });
    test.command("disconnect").run([](Session& session) { session = {}; });
}

} // namespace

void addFurtherMachines(whittle::Suite& suite)
{
    addRename(suite);
    addRuns<1>(suite, "runs");
    addDrain(suite);
    addPage<4096>(suite, "page");
    addSession(suite);
#ifdef WITH_OTHER_CONSTANTS
    // The blind search favours neighbours and powers of two. These show what it finds without that luck.
    addRuns<3>(suite, "runs 3");
    addRuns<10>(suite, "runs 10");
    addPage<1500>(suite, "page 1500");
    addPage<4000>(suite, "page 4000");
#endif
}
